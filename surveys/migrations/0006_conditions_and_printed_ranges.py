import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("surveys", "0005_other_certificates"),
    ]

    operations = [
        migrations.AddField(
            model_name="dueitem",
            name="printed_closes",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="dueitem",
            name="printed_opens",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="finding",
            name="certificate_kind",
            field=models.CharField(default="IAPP", max_length=20, verbose_name="certificate"),
        ),
        migrations.AlterField(
            model_name="finding",
            name="regulation",
            field=models.CharField(blank=True, max_length=60, verbose_name="regulation"),
        ),
        migrations.AlterField(
            model_name="finding",
            name="severity",
            field=models.CharField(
                choices=[
                    ("minor", "Minor"),
                    ("major", "Major"),
                    ("condition", "Condition"),
                    ("memorandum", "Memorandum"),
                ],
                max_length=10,
                verbose_name="severity",
            ),
        ),
        migrations.AlterField(
            model_name="finding",
            name="survey",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="findings",
                to="surveys.survey",
            ),
        ),
    ]
