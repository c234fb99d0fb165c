from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ships", "0002_emissionrecord_engine_installation"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="ship",
            index=models.Index(fields=["imo"], name="ship_by_imo"),
        ),
    ]
