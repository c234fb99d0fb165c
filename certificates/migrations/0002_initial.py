import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("certificates", "0001_initial"),
        ("ships", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="certificate",
            name="ship",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="certificates",
                to="ships.ship",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="certificate",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="documents",
                to="certificates.certificate",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="ship",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="documents",
                to="ships.ship",
            ),
        ),
        migrations.AddConstraint(
            model_name="documentsettings",
            constraint=models.CheckConstraint(
                condition=models.Q(("id", 1)), name="one_document_settings"
            ),
        ),
        migrations.AddField(
            model_name="endorsement",
            name="certificate",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="endorsements",
                to="certificates.certificate",
            ),
        ),
        migrations.AddField(
            model_name="extension",
            name="certificate",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="extensions",
                to="certificates.certificate",
            ),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["number"], name="certificate_by_number"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["issued_on"], name="certificate_by_issue"),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(
                condition=models.Q(("recorded", False)),
                fields=("number",),
                name="one_certificate_per_number",
            ),
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("kind", "IAPP"), _negated=True),
                    ("expires_on__isnull", False),
                    _connector="OR",
                ),
                name="iapp_expires",
            ),
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(
                fields=("form", "number", "version"), name="one_version"
            ),
        ),
    ]
