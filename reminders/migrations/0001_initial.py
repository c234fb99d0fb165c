import uuid

import django.utils.timezone
from django.db import migrations, models

import reminders.models.outbox


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Ladder",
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
                        editable=False, max_length=30, unique=True, verbose_name="kind of item"
                    ),
                ),
            ],
            options={
                "verbose_name": "reminder ladder",
                "verbose_name_plural": "reminder ladders",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Mail",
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
                            ("digest", "Reminder"),
                            ("summary", "Weekly summary"),
                            ("test", "Test"),
                        ],
                        default="digest",
                        max_length=10,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("draft", "Being written"),
                            ("queued", "Not sent yet"),
                            ("sending", "Being sent"),
                            ("sent", "Sent"),
                            ("failed", "Failed"),
                            ("dismissed", "Failed, set aside"),
                            ("merged", "Not sent: joined a later mail"),
                            ("cancelled", "Not sent: no longer needed"),
                        ],
                        default="draft",
                        max_length=10,
                    ),
                ),
                ("address", models.CharField(max_length=254)),
                ("uuid", models.UUIDField(default=uuid.uuid4)),
                (
                    "token",
                    models.CharField(
                        default=reminders.models.outbox.new_token, max_length=32, unique=True
                    ),
                ),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("subject", models.TextField(default="")),
                ("text", models.TextField(default="")),
                ("html", models.TextField(default="")),
                ("written_at", models.DateTimeField(null=True)),
                ("written_for", models.DateField(null=True)),
                ("count", models.PositiveIntegerField(default=0)),
                ("due_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("claimed_by", models.CharField(default="", max_length=120)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("failing_since", models.DateTimeField(null=True)),
                ("error", models.TextField(default="")),
                ("in_doubt", models.BooleanField(default=False)),
                ("sent_at", models.DateTimeField(null=True)),
            ],
            options={
                "verbose_name": "mail",
                "verbose_name_plural": "outbox",
            },
        ),
    ]
