import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ships", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="EmissionRecord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "fuel_outside_eca",
                    models.BooleanField(
                        default=True, verbose_name="0.50% fuel outside control areas"
                    ),
                ),
                (
                    "equivalent_outside_eca",
                    models.BooleanField(
                        default=False, verbose_name="an equivalent outside control areas"
                    ),
                ),
                (
                    "fuel_inside_eca",
                    models.BooleanField(
                        default=True, verbose_name="0.10% fuel inside control areas"
                    ),
                ),
                (
                    "equivalent_inside_eca",
                    models.BooleanField(
                        default=False, verbose_name="an equivalent inside control areas"
                    ),
                ),
                (
                    "sampling_points",
                    models.BooleanField(default=False, verbose_name="fuel oil sampling points"),
                ),
                (
                    "low_flashpoint",
                    models.BooleanField(default=False, verbose_name="a low-flashpoint fuel system"),
                ),
                (
                    "vapour_collection",
                    models.BooleanField(
                        default=False, verbose_name="an approved vapour collection system"
                    ),
                ),
                (
                    "voc_plan_reference",
                    models.CharField(
                        blank=True,
                        help_text="Crude oil tankers only.",
                        max_length=100,
                        verbose_name="approval of the VOC management plan",
                    ),
                ),
                (
                    "length",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(600),
                        ],
                        verbose_name="length, m",
                    ),
                ),
                (
                    "ship",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="emission_record",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "record of fuel and vapours",
            },
        ),
        migrations.CreateModel(
            name="Engine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("model", models.CharField(max_length=100, verbose_name="manufacturer and model")),
                ("serial_number", models.CharField(max_length=40, verbose_name="serial number")),
                (
                    "use",
                    models.CharField(
                        help_text="For example: Main, E3.",
                        max_length=60,
                        verbose_name="use and test cycle",
                    ),
                ),
                (
                    "power_kw",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(150000),
                        ],
                        verbose_name="rated power, kW",
                    ),
                ),
                (
                    "speed_rpm",
                    models.FloatField(
                        validators=[
                            django.core.validators.MinValueValidator(10),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="rated speed, rpm",
                    ),
                ),
                (
                    "tier",
                    models.CharField(
                        choices=[
                            ("none", "None: no tier applies to it"),
                            ("1", "Tier I"),
                            ("2", "Tier II"),
                            ("3", "Tier III"),
                            ("2+3", "Tier II and Tier III"),
                        ],
                        max_length=4,
                        verbose_name="NOx tier",
                    ),
                ),
                (
                    "eiapp_number",
                    models.CharField(blank=True, max_length=60, verbose_name="EIAPP certificate"),
                ),
                (
                    "identical_installed_on",
                    models.DateField(
                        blank=True, null=True, verbose_name="installed as an identical replacement"
                    ),
                ),
                (
                    "converted_on",
                    models.DateField(blank=True, null=True, verbose_name="major conversion"),
                ),
                (
                    "approved_method",
                    models.BooleanField(
                        default=False, verbose_name="approved method installed (13.7)"
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="engines",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "engine",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Installation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("hcfc", "System with HCFCs"),
                            ("ozone", "System with another ozone-depleting substance"),
                            ("incinerator", "Incinerator"),
                            ("equivalent", "Equivalent"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("system", models.CharField(max_length=100, verbose_name="system or equipment")),
                (
                    "location",
                    models.CharField(blank=True, max_length=100, verbose_name="location on board"),
                ),
                (
                    "substance",
                    models.CharField(blank=True, max_length=60, verbose_name="substance"),
                ),
                (
                    "installed_on",
                    models.DateField(blank=True, null=True, verbose_name="installed on"),
                ),
                (
                    "standard",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("MEPC.59(33)", "MEPC.59(33)"),
                            ("MEPC.76(40)", "MEPC.76(40)"),
                            ("MEPC.244(66)", "MEPC.244(66)"),
                        ],
                        max_length=20,
                        verbose_name="approved to resolution",
                    ),
                ),
                (
                    "equivalent",
                    models.CharField(blank=True, max_length=200, verbose_name="equivalent used"),
                ),
                (
                    "approval",
                    models.CharField(blank=True, max_length=100, verbose_name="approval reference"),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="installations",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "installation",
                "ordering": ["id"],
            },
        ),
    ]
