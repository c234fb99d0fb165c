from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0004_other_certificates"),
        ("ships", "0004_attachment_company"),
    ]

    operations = [
        migrations.AddField(
            model_name="certificate",
            name="printed_ranges",
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name="certificate",
            name="scans",
            field=models.ManyToManyField(blank=True, related_name="+", to="ships.attachment"),
        ),
    ]
