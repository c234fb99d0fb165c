"""The dashboards' running counts. Only `reports.dashboards.tallies` writes them."""

from django.db import models
from django.db.models import Q

from ships.models.base import VisibleQuerySet

# What a count is of. Rows that agree on all of these add up.
TALLY_KEY = ["measure", "month", "since", "group", "former", "flag", "ship_type"]


class Share(models.Model):
    """What one ship adds to the tallies, kept so that a change can take it away again."""

    ship = models.OneToOneField("ships.Ship", models.CASCADE, primary_key=True, related_name="+")
    # For each tally: the values of TALLY_KEY, then the amount.
    entries = models.JSONField(default=list)

    objects = VisibleQuerySet["Share"].as_manager()

    def __str__(self) -> str:
        return f"Share of ship {self.pk}"


class Tally(models.Model):
    """From the day `since`, `amount` counts for `group`, and no longer for `former`.

    So a ship's move from valid to lapsed is written down before it happens, and no scheduler is
    needed to make it count. A change only ever adds rows, so writers never wait for each other.
    """

    # Its name, and after a colon the kind of certificate if each is counted apart.
    measure = models.CharField(max_length=40)
    # The first of the month. It and `since` are `date.min` where they do not matter.
    month = models.DateField()
    since = models.DateField()
    group = models.CharField(max_length=80)
    former = models.CharField(max_length=80)
    flag = models.CharField(max_length=2)
    ship_type = models.CharField(max_length=30)
    amount = models.BigIntegerField()
    # The one row into which the others with its key are merged, to keep reading quick.
    settled = models.BooleanField(default=False)

    class Meta:
        indexes = [
            # Holds all that a dashboard reads, so that the table itself is not visited.
            models.Index(fields=[*TALLY_KEY, "amount"], name="tally_for_reading"),
            models.Index(fields=["id"], condition=Q(settled=False), name="unsettled_tally"),
            models.Index(fields=["id"], condition=Q(amount=0), name="empty_tally"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=TALLY_KEY, condition=Q(settled=True), name="one_settled_tally"
            )
        ]

    def __str__(self) -> str:
        return f"{self.measure} {self.group} {self.amount:+}"
