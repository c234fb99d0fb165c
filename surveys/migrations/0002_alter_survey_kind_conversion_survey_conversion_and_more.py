import django.core.serializers.json
import django.db.models.deletion
import django_fsm
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0002_initial"),
        ("ships", "0001_initial"),
        ("surveys", "0001_initial"),
    ]

    operations = [
        migrations.AlterField(
            model_name="survey",
            name="kind",
            field=models.CharField(
                choices=[
                    ("initial", "Initial survey"),
                    ("annual", "Annual survey"),
                    ("intermediate", "Intermediate survey"),
                    ("annual_or_intermediate", "Annual/intermediate survey"),
                    ("renewal", "Renewal survey"),
                    ("additional", "Additional survey"),
                    ("iee_initial", "Initial energy efficiency survey"),
                    ("conversion", "EEDI survey after conversion"),
                    ("rebuilt", "EEDI survey as newly built"),
                    ("eexi_conversion", "EEXI survey after conversion"),
                ],
                max_length=30,
                verbose_name="kind",
            ),
        ),
        migrations.CreateModel(
            name="Conversion",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("description", models.TextField(max_length=5000, verbose_name="description")),
                (
                    "contract_date",
                    models.DateField(blank=True, null=True, verbose_name="conversion contract"),
                ),
                ("started_on", models.DateField(verbose_name="work started on")),
                (
                    "newly_built",
                    models.BooleanField(default=False, verbose_name="treated as newly built"),
                ),
                (
                    "decision",
                    models.TextField(
                        blank=True, max_length=5000, verbose_name="the Administration's decision"
                    ),
                ),
                ("survey_kind", models.CharField(blank=True, max_length=30)),
                ("regulation", models.CharField(max_length=10)),
                ("consequence", models.TextField()),
                ("before", models.JSONField(editable=False)),
                ("after", models.JSONField(editable=False)),
                ("voided_on", models.DateField(blank=True, null=True)),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="conversions",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "major conversion",
                "ordering": ["id"],
            },
        ),
        migrations.AddField(
            model_name="survey",
            name="conversion",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="surveys",
                to="surveys.conversion",
            ),
        ),
        migrations.CreateModel(
            name="Waiver",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("granted_on", models.DateField(verbose_name="granted on")),
                ("reason", models.TextField(max_length=5000, verbose_name="reason")),
                ("ended_on", models.DateField(blank=True, null=True, verbose_name="ended on")),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="waivers",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "verbose_name": "waiver",
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="SeempVerification",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "part",
                    models.CharField(
                        choices=[
                            ("I", "Part I, management plan"),
                            ("II", "Part II, fuel data collection"),
                            ("III", "Part III, carbon intensity"),
                        ],
                        max_length=3,
                        verbose_name="part",
                    ),
                ),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("pending", "Pending"),
                            ("verified", "Verified"),
                            ("deficient", "Deficient"),
                            ("void", "Void"),
                        ],
                        default="pending",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("regulation", models.CharField(max_length=10)),
                ("raised_on", models.DateField()),
                (
                    "revision",
                    models.CharField(
                        blank=True, max_length=100, verbose_name="revision of the plan"
                    ),
                ),
                (
                    "first_year",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="first year covered"
                    ),
                ),
                (
                    "deficient_on",
                    models.DateField(blank=True, null=True, verbose_name="found deficient on"),
                ),
                (
                    "deficiency",
                    models.TextField(blank=True, max_length=5000, verbose_name="deficiency"),
                ),
                (
                    "verified_on",
                    models.DateField(blank=True, null=True, verbose_name="verified on"),
                ),
                (
                    "verified_by",
                    models.CharField(blank=True, max_length=400, verbose_name="verified by"),
                ),
                (
                    "confirmation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certificates.certificate",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ships.attachment",
                        verbose_name="plan",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="seemp_verifications",
                        to="ships.ship",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="seemp_verifications",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "verbose_name": "SEEMP verification",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ["pending", "deficient"])),
                        fields=("ship", "part"),
                        name="one_open_verification_per_part",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="TechnicalFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "index",
                    models.CharField(
                        choices=[("eedi", "EEDI"), ("eexi", "EEXI")],
                        max_length=4,
                        verbose_name="index",
                    ),
                ),
                ("number", models.CharField(max_length=60, verbose_name="file number")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("draft", "Not verified"),
                            ("verified", "Verified"),
                            ("superseded", "Superseded"),
                            ("void", "Void"),
                        ],
                        default="draft",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("entered_on", models.DateField()),
                ("design", models.JSONField(editable=False)),
                (
                    "verified_on",
                    models.DateField(blank=True, null=True, verbose_name="verified on"),
                ),
                (
                    "verified_by",
                    models.CharField(blank=True, max_length=400, verbose_name="verified by"),
                ),
                (
                    "result",
                    models.JSONField(
                        editable=False,
                        encoder=django.core.serializers.json.DjangoJSONEncoder,
                        null=True,
                    ),
                ),
                ("attained", models.FloatField(blank=True, null=True, verbose_name="attained")),
                ("required", models.FloatField(blank=True, null=True, verbose_name="required")),
                (
                    "phase",
                    models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="phase"),
                ),
                ("ship_type", models.CharField(blank=True, max_length=30)),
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
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="ships.attachment",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="technical_files",
                        to="ships.ship",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="technical_files",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "verbose_name": "technical file",
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("state__in", ["draft", "verified"])),
                        fields=("ship", "index", "state"),
                        name="one_draft_and_one_verified_file_per_index",
                    )
                ],
            },
        ),
    ]
