import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0002_initial"),
        ("ships", "0002_emissionrecord_engine_installation"),
    ]

    operations = [
        migrations.AlterField(
            model_name="certificate",
            name="kind",
            field=models.CharField(
                choices=[
                    ("IAPP", "IAPP"),
                    ("IEE", "IEE"),
                    ("SEEMP2", "SEEMP Part II confirmation"),
                    ("SEEMP3", "SEEMP Part III confirmation"),
                ],
                max_length=10,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="DocumentSettings",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(
                        default=1, editable=False, primary_key=True, serialize=False
                    ),
                ),
                ("address", models.TextField(blank=True, max_length=300, verbose_name="address")),
                (
                    "signatory",
                    models.CharField(
                        blank=True,
                        help_text="Left empty, each document names the person who issued it.",
                        max_length=100,
                        verbose_name="signatory",
                    ),
                ),
                (
                    "signatory_title",
                    models.CharField(blank=True, max_length=100, verbose_name="signatory's title"),
                ),
                ("language", models.CharField(default="en", max_length=3, verbose_name="language")),
                (
                    "second_language",
                    models.CharField(blank=True, max_length=3, verbose_name="second language"),
                ),
                ("seal", models.BinaryField(blank=True, default=b"")),
            ],
            options={
                "verbose_name": "document settings",
                "verbose_name_plural": "document settings",
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("id", 1)), name="one_document_settings"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "form",
                    models.CharField(
                        choices=[
                            ("iapp", "IAPP certificate"),
                            ("iee", "IEE certificate"),
                            ("seemp", "SEEMP confirmation"),
                            ("survey_report", "Survey report"),
                        ],
                        max_length=20,
                    ),
                ),
                ("number", models.CharField(max_length=60)),
                ("version", models.PositiveSmallIntegerField(default=1)),
                ("occasion", models.TextField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "content",
                    models.JSONField(encoder=django.core.serializers.json.DjangoJSONEncoder),
                ),
                ("file", models.FileField(blank=True, max_length=200, upload_to="")),
                ("sha256", models.CharField(blank=True, db_index=True, max_length=64)),
                ("size", models.PositiveIntegerField(default=0)),
                ("signed_at", models.DateTimeField(blank=True, null=True)),
                ("signer", models.TextField(blank=True)),
                ("self_signed", models.BooleanField(default=False)),
                ("error", models.TextField(blank=True)),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("form", "number", "version"), name="one_version"
                    )
                ],
            },
        ),
    ]
