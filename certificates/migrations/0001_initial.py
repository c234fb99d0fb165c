import django.core.serializers.json
import django.utils.timezone
import django_fsm
from django.db import migrations, models

import certificates.models.certificate


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Certificate",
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
                            ("IAPP", "IAPP"),
                            ("IEE", "IEE"),
                            ("SEEMP2", "SEEMP Part II confirmation"),
                            ("SEEMP3", "SEEMP Part III confirmation"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.CharField(max_length=60, verbose_name="number")),
                (
                    "tracking_number",
                    models.CharField(
                        default=certificates.models.certificate.new_tracking_number,
                        max_length=20,
                        unique=True,
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("issued", "Issued"),
                            ("superseded", "Superseded"),
                            ("withdrawn", "Withdrawn"),
                            ("ceased", "Ceased"),
                            ("void", "Void"),
                        ],
                        default="issued",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("issued_on", models.DateField(verbose_name="issued on")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("expires_on", models.DateField(blank=True, null=True, verbose_name="expires on")),
                ("short_term", models.BooleanField(default=False, verbose_name="short-term")),
                (
                    "surveyed_on",
                    models.DateField(blank=True, null=True, verbose_name="survey completed on"),
                ),
                ("full_survey_on", models.DateField(blank=True, null=True)),
                ("longest_term", models.DateField(blank=True, null=True)),
                ("term_paragraph", models.CharField(blank=True, max_length=10)),
                ("term_reason", models.TextField(blank=True)),
                ("issuer", models.CharField(blank=True, max_length=200, verbose_name="issued by")),
                (
                    "place",
                    models.CharField(blank=True, max_length=100, verbose_name="place of issue"),
                ),
                ("signed_by", models.TextField(blank=True)),
                (
                    "on_behalf_of",
                    models.CharField(blank=True, max_length=200, verbose_name="at the request of"),
                ),
                (
                    "particulars",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        encoder=django.core.serializers.json.DjangoJSONEncoder,
                    ),
                ),
                ("recorded", models.BooleanField(default=False)),
                ("taken_over_on", models.DateField(blank=True, null=True)),
                ("complete_history", models.BooleanField(default=False)),
                ("missed_through", models.DateField(blank=True, null=True)),
                ("first_issued_on", models.DateField(blank=True, null=True)),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="ended on")),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("change_of_flag", "change of flag"),
                            ("out_of_service", "the ship was withdrawn from service"),
                            ("no_corrective_action", "withdrawn, corrective action not taken"),
                            ("unapproved_changes", "changes were made without approval"),
                        ],
                        max_length=30,
                        verbose_name="ground",
                    ),
                ),
            ],
            options={
                "verbose_name": "certificate",
                "verbose_name_plural": "certificates",
            },
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("kind", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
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
                ("dated", models.DateField(default=django.utils.timezone.localdate)),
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
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "ordering": ["id"],
            },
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
            },
        ),
        migrations.CreateModel(
            name="Endorsement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("place", models.CharField(blank=True, max_length=100, verbose_name="place")),
                ("signed_by", models.TextField(blank=True)),
                ("voided_on", models.DateField(blank=True, null=True)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("annual", "Annual"),
                            ("intermediate", "Intermediate"),
                            ("annual_or_intermediate", "Annual/intermediate"),
                        ],
                        max_length=30,
                    ),
                ),
                ("completed_on", models.DateField()),
                ("new_anniversary", models.DateField(blank=True, null=True)),
                ("revalidation_reason", models.TextField(blank=True)),
                ("recorded", models.BooleanField(default=False)),
            ],
            options={
                "verbose_name": "endorsement",
                "ordering": ["completed_on", "id"],
            },
        ),
        migrations.CreateModel(
            name="Extension",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("place", models.CharField(blank=True, max_length=100, verbose_name="place")),
                ("signed_by", models.TextField(blank=True)),
                ("voided_on", models.DateField(blank=True, null=True)),
                (
                    "paragraph",
                    models.CharField(
                        choices=[
                            ("9.3", "Issued for under five years"),
                            ("9.4", "Renewal done, new certificate not yet on board"),
                            ("9.5", "To reach the port of survey"),
                            ("9.6", "Short voyages"),
                        ],
                        max_length=5,
                    ),
                ),
                ("granted_on", models.DateField()),
                ("until", models.DateField()),
                (
                    "port",
                    models.CharField(blank=True, max_length=100, verbose_name="port of survey"),
                ),
                ("reason", models.TextField(blank=True)),
            ],
            options={
                "verbose_name": "extension",
                "ordering": ["granted_on", "id"],
            },
        ),
    ]
