from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [
        ("reminders", "0002_initial"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="ladder",
            options={
                "ordering": ["pk"],
                "verbose_name": "reminder schedule",
                "verbose_name_plural": "reminder schedules",
            },
        ),
        migrations.AlterModelOptions(
            name="rung",
            options={"ordering": ["pk"], "verbose_name": "step", "verbose_name_plural": "steps"},
        ),
    ]
