import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ships", "0002_emissionrecord_engine_installation"),
        ("surveys", "0002_alter_survey_kind_conversion_survey_conversion_and_more"),
    ]

    operations = [
        migrations.CreateModel(
            name="StabilityCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("checked_on", models.DateField()),
                ("checked_by", models.TextField()),
                (
                    "reference",
                    models.CharField(max_length=200, verbose_name="source of the curves"),
                ),
                ("scope", models.TextField()),
                ("loading", models.JSONField()),
                ("result", models.JSONField()),
                ("procedures", models.JSONField(blank=True, null=True)),
                ("passed", models.BooleanField()),
                ("voided_on", models.DateField(blank=True, null=True)),
                (
                    "void_reason",
                    models.TextField(blank=True, max_length=5000, verbose_name="reason"),
                ),
                (
                    "conversion",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.conversion",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stability_checks",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "stability check",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="StabilityDuty",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "conversion",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.conversion",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stability_duties",
                        to="ships.ship",
                    ),
                ),
                (
                    "task",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="surveys.task",
                    ),
                ),
            ],
        ),
    ]
