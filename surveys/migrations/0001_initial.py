import datetime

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
            ],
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
            index=models.Index(fields=["kind", "closes"], name="due_by_kind"),
        ),
        migrations.AddConstraint(
            model_name="dueitem",
            constraint=models.UniqueConstraint(fields=("ship", "key"), name="one_item_per_duty"),
        ),
    ]
