import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("reports", "0001_initial"),
        ("ships", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Share",
            fields=[
                (
                    "ship",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="ships.ship",
                    ),
                ),
                ("entries", models.JSONField(default=list)),
            ],
        ),
        migrations.AddField(
            model_name="searchterm",
            name="ship",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="search_terms",
                to="ships.ship",
            ),
        ),
        migrations.CreateModel(
            name="Tally",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("measure", models.CharField(max_length=20)),
                ("month", models.DateField()),
                ("since", models.DateField()),
                ("group", models.CharField(max_length=80)),
                ("former", models.CharField(max_length=80)),
                ("flag", models.CharField(max_length=2)),
                ("ship_type", models.CharField(max_length=30)),
                ("amount", models.BigIntegerField()),
                ("settled", models.BooleanField(default=False)),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=[
                            "measure",
                            "month",
                            "since",
                            "group",
                            "former",
                            "flag",
                            "ship_type",
                            "amount",
                        ],
                        name="tally_for_reading",
                    ),
                    models.Index(
                        condition=models.Q(("settled", False)),
                        fields=["id"],
                        name="unsettled_tally",
                    ),
                    models.Index(
                        condition=models.Q(("amount", 0)), fields=["id"], name="empty_tally"
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("settled", True)),
                        fields=(
                            "measure",
                            "month",
                            "since",
                            "group",
                            "former",
                            "flag",
                            "ship_type",
                        ),
                        name="one_settled_tally",
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="searchterm",
            index=models.Index(fields=["term", "ship"], name="search_by_term"),
        ),
    ]
