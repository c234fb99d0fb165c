import datetime

import django.core.serializers.json
import django.db.models.deletion
import django_fsm
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("certificates", "0001_initial"),
        ("ships", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Standing",
            fields=[
                (
                    "ship",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="standing",
                        serialize=False,
                        to="ships.ship",
                    ),
                ),
                ("iapp", models.CharField(max_length=20)),
                ("valid_until", models.DateField(null=True)),
                ("lapses_after", models.DateField(null=True)),
                ("unconfirmed_after", models.DateField(null=True)),
                ("exempt_until", models.DateField(null=True)),
                ("iee", models.CharField(default="none", max_length=20)),
                ("eedi_phase", models.PositiveSmallIntegerField(null=True)),
                ("required_eedi", models.FloatField(null=True)),
                ("attained_eedi", models.FloatField(null=True)),
            ],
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
        migrations.CreateModel(
            name="Gap",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("status", models.CharField(max_length=20)),
                ("first_day", models.DateField(db_index=True)),
                ("last_day", models.DateField()),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="gaps",
                        to="ships.ship",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Incident",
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
                            ("accident", "Accident"),
                            ("defect", "Defect"),
                            ("repair", "Important repair or renewal"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("occurred_on", models.DateField(verbose_name="date")),
                ("description", models.TextField(max_length=5000, verbose_name="description")),
                ("latitude", models.FloatField(blank=True, null=True, verbose_name="latitude")),
                ("longitude", models.FloatField(blank=True, null=True, verbose_name="longitude")),
                ("reported_by", models.TextField()),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incidents",
                        to="ships.ship",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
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
            name="Survey",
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
                ("partial", models.BooleanField(default=False, verbose_name="partial")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("requested", "Requested"),
                            ("scheduled", "Scheduled"),
                            ("in_progress", "In progress"),
                            ("completed", "Completed"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                            ("void", "Void"),
                        ],
                        default="requested",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("requested_on", models.DateField(verbose_name="requested on")),
                ("note", models.TextField(blank=True, max_length=5000, verbose_name="note")),
                (
                    "scheduled_for",
                    models.DateField(blank=True, null=True, verbose_name="booked for"),
                ),
                ("place", models.CharField(blank=True, max_length=100, verbose_name="place")),
                ("started_on", models.DateField(blank=True, null=True, verbose_name="started on")),
                (
                    "completed_on",
                    models.DateField(blank=True, null=True, verbose_name="completed on"),
                ),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                ("remarks", models.TextField(blank=True, max_length=5000, verbose_name="remarks")),
                (
                    "timing",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("in_window", "Inside its window"),
                            ("early", "Before its window"),
                            ("late", "After its window"),
                        ],
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("recorded", models.BooleanField(default=False)),
                (
                    "attachments",
                    models.ManyToManyField(blank=True, related_name="+", to="ships.attachment"),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="certificates.certificate",
                        verbose_name="certificate",
                    ),
                ),
                (
                    "conversion",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.conversion",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.incident",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="ships.ship",
                    ),
                ),
                (
                    "surveyor",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="surveyor",
                    ),
                ),
            ],
            options={
                "verbose_name": "survey",
                "verbose_name_plural": "surveys",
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
            },
        ),
        migrations.CreateModel(
            name="Finding",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("regulation", models.CharField(max_length=10, verbose_name="regulation")),
                (
                    "severity",
                    models.CharField(
                        choices=[("minor", "Minor"), ("major", "Major")],
                        max_length=10,
                        verbose_name="severity",
                    ),
                ),
                ("description", models.TextField(max_length=5000, verbose_name="description")),
                (
                    "state",
                    django_fsm.FSMField(
                        choices=[
                            ("open", "Open"),
                            ("rectified", "Reported as rectified"),
                            ("not_corrected", "Corrective action not taken"),
                            ("closed", "Closed"),
                            ("void", "Void"),
                        ],
                        default="open",
                        max_length=50,
                        protected=True,
                        verbose_name="state",
                    ),
                ),
                ("raised_on", models.DateField(verbose_name="raised on")),
                ("due_on", models.DateField(verbose_name="to be corrected by")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="ships.ship",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="findings",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "verbose_name": "finding",
                "verbose_name_plural": "findings",
            },
        ),
        migrations.CreateModel(
            name="DueItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=60)),
                ("kind", models.CharField(max_length=30)),
                ("opens", models.DateField(null=True)),
                ("due", models.DateField(null=True)),
                ("closes", models.DateField(null=True)),
                ("ends_on", models.DateField(default=datetime.date(9999, 12, 31))),
                ("regulation", models.CharField(max_length=10)),
                ("reason", models.TextField()),
                ("unconfirmed", models.BooleanField(default=False)),
                ("booked_for", models.DateField(null=True)),
                ("subject_id", models.BigIntegerField(null=True)),
                (
                    "ship",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="due",
                        to="ships.ship",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "verbose_name": "item due",
                "verbose_name_plural": "items due",
            },
        ),
        migrations.CreateModel(
            name="ChecklistItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("regulation", models.CharField(max_length=10)),
                ("title", models.CharField(max_length=100)),
                ("look_at", models.TextField()),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("satisfactory", "Satisfactory"),
                            ("deficient", "Deficient"),
                            ("not_applicable", "Not applicable"),
                        ],
                        max_length=20,
                        verbose_name="result",
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=1000, verbose_name="note")),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="checklist",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Task",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("kind", models.CharField(max_length=30)),
                ("regulation", models.CharField(max_length=10)),
                ("reason", models.TextField()),
                ("raised_on", models.DateField()),
                ("due_on", models.DateField(blank=True, null=True)),
                ("done_on", models.DateField(blank=True, null=True, verbose_name="done on")),
                ("note", models.TextField(blank=True, max_length=5000, verbose_name="note")),
                (
                    "ship",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tasks",
                        to="ships.ship",
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tasks",
                        to="surveys.survey",
                    ),
                ),
            ],
            options={
                "verbose_name": "task",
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
                ("underpowered", models.BooleanField(default=False)),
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
            },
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
        migrations.AddIndex(
            model_name="survey",
            index=models.Index(fields=["completed_on"], name="survey_by_completion"),
        ),
        migrations.AddIndex(
            model_name="survey",
            index=models.Index(
                condition=models.Q(("state__in", ["requested", "scheduled", "in_progress"])),
                fields=["scheduled_for"],
                name="unfinished_survey_by_day",
            ),
        ),
        migrations.AddIndex(
            model_name="survey",
            index=models.Index(
                condition=models.Q(("state__in", ["requested", "scheduled", "in_progress"])),
                fields=["surveyor", "scheduled_for", "id"],
                name="unfinished_by_surveyor",
            ),
        ),
        migrations.AddConstraint(
            model_name="survey",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("state", "completed"), _negated=True),
                    ("completed_on__isnull", False),
                    _connector="OR",
                ),
                name="completed_survey_has_its_day",
            ),
        ),
        migrations.AddConstraint(
            model_name="seempverification",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["pending", "deficient"])),
                fields=("ship", "part"),
                name="one_open_verification_per_part",
            ),
        ),
        migrations.AddIndex(
            model_name="finding",
            index=models.Index(fields=["state", "due_on"], name="finding_by_state"),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(fields=["closes", "id"], name="due_by_closing"),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(
                condition=models.Q(("subject_id__isnull", False)),
                fields=["kind", "closes", "id"],
                name="due_in_hand",
            ),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(fields=["due"], name="due_by_day"),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(fields=["kind", "closes", "id"], name="due_by_kind"),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(
                condition=models.Q(
                    ("kind__in", ["annual", "intermediate", "annual_or_intermediate", "renewal"]),
                    ("unconfirmed", False),
                ),
                fields=["closes", "id"],
                name="window_by_closing",
            ),
        ),
        migrations.AddIndex(
            model_name="dueitem",
            index=models.Index(
                condition=models.Q(
                    ("kind__in", ["annual", "intermediate", "annual_or_intermediate", "renewal"]),
                    ("unconfirmed", False),
                ),
                fields=["opens", "id"],
                name="window_by_opening",
            ),
        ),
        migrations.AddConstraint(
            model_name="dueitem",
            constraint=models.UniqueConstraint(fields=("ship", "key"), name="one_item_per_duty"),
        ),
        migrations.AddConstraint(
            model_name="technicalfile",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state__in", ["draft", "verified"])),
                fields=("ship", "index", "state"),
                name="one_draft_and_one_verified_file_per_index",
            ),
        ),
    ]
