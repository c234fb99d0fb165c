"""Checks the tallies against the records, and puts them right."""

from collections import Counter
from datetime import date
from itertools import chain

from django.db import connection, transaction

from reports.dashboards.compaction import as_of
from reports.dashboards.tallies import Amounts, outdated_shares, retally, write
from reports.models import Share, Tally
from reports.models.tallies import TALLY_KEY
from ships.models import Ship
from surveys.due.rewrite import batches


def miscounted_ships(ship_ids: list[int]) -> list[int]:
    """Return those of a few hundred ships whose stored share differs from their records."""
    return [ship_id for ship_id, _old, _new in outdated_shares(ship_ids)]


def shortfall(today: date) -> Amounts:
    """Return what the tallies lack to equal the ships' shares. Call it within one snapshot."""
    shares = Share.objects.values_list("entries", flat=True).iterator(500)
    lacking = as_of(today, chain.from_iterable(shares))
    tallies = Tally.objects.values_list(*TALLY_KEY, "amount").iterator(5000)
    as_of(today, ((*row[:-1], -row[-1]) for row in tallies), lacking)
    return Counter({key: amount for key, amount in lacking.items() if amount})


def recount(today: date) -> None:
    """Count everything afresh. The office may keep working, but run only one at a time."""
    for batch in batches(Ship.objects.order_by("pk").values_list("pk", flat=True)):
        with transaction.atomic():
            locked = Ship.objects.filter(pk__in=batch).order_by("pk").select_for_update()
            retally(list(locked.values_list("pk", flat=True)), today)
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost and connection.vendor == "postgresql":
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        write(shortfall(today))
