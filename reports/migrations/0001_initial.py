from django.db import migrations, models

import reports.models.search


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="SearchTerm",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("term", reports.models.search.BytewiseField(max_length=60)),
                ("source", models.CharField(blank=True, max_length=200)),
            ],
        ),
    ]
