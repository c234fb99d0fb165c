import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("certificates", "0003_alter_certificate_kind_documentsettings_document"),
    ]

    operations = [
        migrations.RemoveField(
            model_name="document",
            name="created_at",
        ),
        migrations.AddField(
            model_name="document",
            name="dated",
            field=models.DateField(default=django.utils.timezone.localdate),
        ),
    ]
