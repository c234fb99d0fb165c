from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("surveys", "0004_remove_dueitem_due_by_kind_standing_attained_eedi_and_more"),
    ]

    operations = [
        migrations.AddField(
            model_name="technicalfile",
            name="underpowered",
            field=models.BooleanField(default=False),
        ),
    ]
