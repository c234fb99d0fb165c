import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ships", "0001_initial"),
        ("surveys", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="FlagChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("changed_on", models.DateField(verbose_name="changed on")),
                ("reason", models.TextField(blank=True, verbose_name="reason")),
                ("former_flag_since", models.DateField(blank=True, null=True)),
                ("former_port_of_registry", models.CharField(blank=True, max_length=100)),
                ("former_official_number", models.CharField(blank=True, max_length=40)),
                ("former_call_sign", models.CharField(blank=True, max_length=20)),
                ("voided_on", models.DateField(blank=True, null=True)),
                (
                    "cancelled_surveys",
                    models.ManyToManyField(blank=True, related_name="+", to="surveys.survey"),
                ),
                (
                    "flag",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ships.flag",
                    ),
                ),
                (
                    "former_flag",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ships.flag",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="flag_changes",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "change of flag",
                "verbose_name_plural": "changes of flag",
                "ordering": ["changed_on", "id"],
            },
        ),
    ]
