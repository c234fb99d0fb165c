import django.db.models.deletion
from django.db import migrations, models

import reports.models.search


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("ships", "0002_emissionrecord_engine_installation"),
    ]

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
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="search_terms",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["term", "ship"], name="search_by_term")],
            },
        ),
    ]
