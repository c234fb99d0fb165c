import django.utils.timezone
from django.db import migrations, models

import exchange.models.uploads


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                ("digest", models.CharField(editable=False, max_length=64, unique=True)),
                ("prefix", models.CharField(editable=False, max_length=12)),
                ("read_only", models.BooleanField(default=False, verbose_name="read-only")),
                ("made_on", models.DateField()),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("last_used_on", models.DateField(blank=True, null=True)),
                ("revoked_on", models.DateField(blank=True, null=True)),
                ("revoked_by", models.TextField(blank=True)),
            ],
            options={
                "verbose_name": "API token",
            },
        ),
        migrations.CreateModel(
            name="Upload",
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
                            ("ships", "Ships"),
                            ("certificates", "Certificates"),
                            ("surveys", "Surveys"),
                        ],
                        max_length=20,
                    ),
                ),
                ("file", models.FileField(upload_to=exchange.models.uploads.upload_path)),
                ("name", models.TextField()),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Running"),
                            ("checked", "Not imported yet"),
                            ("imported", "Imported"),
                        ],
                        default="waiting",
                        max_length=20,
                    ),
                ),
                ("run", models.PositiveIntegerField(default=0)),
                ("started_at", models.DateTimeField(null=True)),
                ("options", models.JSONField(default=dict)),
                ("layout", models.JSONField(default=dict)),
                ("outcome", models.JSONField(default=dict)),
                ("failure", models.TextField(blank=True)),
                ("failed_option", models.CharField(blank=True, max_length=20)),
                (
                    "refused_rows",
                    models.FileField(blank=True, upload_to=exchange.models.uploads.upload_path),
                ),
                (
                    "problems",
                    models.FileField(blank=True, upload_to=exchange.models.uploads.upload_path),
                ),
            ],
            options={
                "verbose_name": "import",
                "ordering": ["-id"],
            },
        ),
    ]
