import datetime
import uuid

import django.core.validators
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("reminders", "0001_initial"),
        ("ships", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Preference",
            fields=[
                (
                    "user",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="mail_preference",
                        serialize=False,
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "weekly_summary",
                    models.BooleanField(
                        default=False, verbose_name="Send me a weekly summary of the fleet"
                    ),
                ),
                ("summarised_week", models.DateField(default=datetime.date(1, 1, 1))),
                ("calendar_token", models.CharField(db_index=True, default="", max_length=32)),
                (
                    "calendar_scope",
                    models.CharField(
                        choices=[
                            ("fleet", "Every ship that I can see"),
                            ("mine", "Only the surveys assigned to me, and their windows"),
                        ],
                        default="fleet",
                        max_length=10,
                        verbose_name="The calendar shows",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="mail",
            name="company",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="ships.company",
            ),
        ),
        migrations.CreateModel(
            name="Pulse",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(default=1, primary_key=True, serialize=False),
                ),
                ("installation", models.UUIDField(default=uuid.uuid4)),
                ("installed_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("swept_at", models.DateTimeField(null=True)),
                ("swept_for", models.DateField(null=True)),
                ("claimed_by", models.CharField(default="", max_length=120)),
                ("claimed_until", models.DateTimeField(null=True)),
                ("edition", models.PositiveIntegerField(default=0)),
                ("fingerprint", models.CharField(default="", max_length=64)),
                ("last_contact", models.BigIntegerField(default=0)),
                ("server_error", models.TextField(default="")),
                ("server_failures", models.PositiveIntegerField(default=0)),
                ("server_retry_at", models.DateTimeField(null=True)),
            ],
            options={
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_pulse")
                ],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("item_id", models.BigIntegerField()),
                ("kind", models.CharField(max_length=30)),
                ("closes", models.DateField()),
                ("rung", models.CharField(max_length=80)),
                ("day", models.DateField()),
                ("address", models.CharField(max_length=254)),
                (
                    "audience",
                    models.CharField(
                        choices=[
                            ("company", "Company contact"),
                            ("surveyor", "Assigned surveyor"),
                            ("certifiers", "Certifier"),
                            ("coordinators", "Coordinator"),
                        ],
                        max_length=20,
                    ),
                ),
                ("queued_on", models.DateField()),
                ("cancelled_at", models.DateTimeField(null=True)),
                ("acknowledged_at", models.DateTimeField(null=True)),
                (
                    "mail",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="reminders",
                        to="reminders.mail",
                    ),
                ),
                (
                    "ship",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="reminders",
                        to="ships.ship",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Rung",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "count",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="number",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        choices=[("days", "days"), ("months", "months")],
                        default="days",
                        max_length=10,
                        verbose_name="unit",
                    ),
                ),
                (
                    "when",
                    models.CharField(
                        choices=[
                            ("before_opening", "before it opens"),
                            ("after_opening", "after it opens"),
                            ("before_closing", "before it closes"),
                            ("after_closing", "after it closes"),
                            ("after_booking", "after the booked day"),
                        ],
                        max_length=20,
                        verbose_name="when",
                    ),
                ),
                (
                    "every",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(
                                2, "Nobody reads the same mail every day: choose 2 or more."
                            ),
                            django.core.validators.MaxValueValidator(1000),
                        ],
                        verbose_name="repeat (days)",
                    ),
                ),
                ("to_company", models.BooleanField(default=False, verbose_name="company")),
                ("to_surveyor", models.BooleanField(default=False, verbose_name="surveyor")),
                ("to_certifiers", models.BooleanField(default=False, verbose_name="certifiers")),
                (
                    "to_coordinators",
                    models.BooleanField(default=False, verbose_name="coordinators"),
                ),
                (
                    "ladder",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rungs",
                        to="reminders.ladder",
                    ),
                ),
            ],
            options={
                "verbose_name": "rung",
                "verbose_name_plural": "rungs",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Watch",
            fields=[
                (
                    "ship",
                    models.OneToOneField(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        primary_key=True,
                        related_name="watch",
                        serialize=False,
                        to="ships.ship",
                    ),
                ),
                ("next_on", models.DateField(db_index=True, default=datetime.date(1, 1, 1))),
                ("edition", models.PositiveIntegerField(db_index=True, default=0)),
                ("changed_at", models.DateTimeField(null=True)),
                ("untold", models.BooleanField(default=False)),
            ],
            options={
                "indexes": [
                    models.Index(
                        condition=models.Q(("untold", True)), fields=["ship"], name="untold_ships"
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="mail",
            index=models.Index(fields=["state", "due_at"], name="mail_by_state"),
        ),
        migrations.AddConstraint(
            model_name="mail",
            constraint=models.UniqueConstraint(
                condition=models.Q(("state", "draft")),
                fields=("address",),
                name="one_draft_per_address",
            ),
        ),
        migrations.AddConstraint(
            model_name="reminder",
            constraint=models.UniqueConstraint(
                condition=models.Q(("cancelled_at", None)),
                fields=("item_id", "day", "closes", "address"),
                name="one_reminder_per_rung_and_address",
            ),
        ),
    ]
