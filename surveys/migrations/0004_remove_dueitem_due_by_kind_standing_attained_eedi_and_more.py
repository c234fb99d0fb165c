from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0003_alter_certificate_kind_documentsettings_document"),
        ("ships", "0002_emissionrecord_engine_installation"),
        ("surveys", "0003_stabilitycheck_stabilityduty"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="dueitem",
            name="due_by_kind",
        ),
        migrations.AddField(
            model_name="standing",
            name="attained_eedi",
            field=models.FloatField(null=True),
        ),
        migrations.AddField(
            model_name="standing",
            name="eedi_phase",
            field=models.PositiveSmallIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="standing",
            name="required_eedi",
            field=models.FloatField(null=True),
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
        migrations.AddIndex(
            model_name="survey",
            index=models.Index(
                condition=models.Q(("state__in", ["requested", "scheduled", "in_progress"])),
                fields=["surveyor", "scheduled_for", "id"],
                name="unfinished_by_surveyor",
            ),
        ),
    ]
