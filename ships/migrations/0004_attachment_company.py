import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ships", "0003_other_certificates"),
    ]

    operations = [
        migrations.AddField(
            model_name="attachment",
            name="company",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="ships.company",
            ),
        ),
    ]
