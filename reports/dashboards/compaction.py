"""Housekeeping for the tallies. The dashboards are right without it, only slower."""

from collections import Counter
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from reports.dashboards.measures import ALWAYS, IAPP, OWED, STANDINGS, VERDICT
from reports.dashboards.tallies import Amounts, add_up, write
from reports.models import Tally
from reports.models.tallies import TALLY_KEY
from surveys.due.rewrite import batches

# Small, because on SQLite everybody else waits while a batch is written.
BATCH = 5000
# Moves are kept this long after their day, for a host whose clock or time zone is behind.
GRACE = timedelta(days=2)


def compact(today: date) -> None:
    """Merge the rows that changes have added, and those whose day has passed."""
    horizon = today - GRACE
    passed = Tally.objects.filter(
        measure__in=[IAPP.name, OWED.name, STANDINGS.name, VERDICT.name],
        month=date.min,
        since__gt=date.min,
        since__lte=horizon,
    )
    for rows in (Tally.objects.filter(settled=False), passed):
        while _merge(rows, horizon) == BATCH:
            pass
    with transaction.atomic():
        empty = Tally.objects.filter(amount=0).select_for_update(skip_locked=True)
        _delete(list(empty.values_list("pk", flat=True)))


def as_of(day: date, rows: Any, onto: Amounts | None = None) -> Amounts:
    """Add up tallies, with the moves that had happened by `day` carried out."""
    amounts: Amounts = Counter() if onto is None else onto
    passed = day.isoformat()
    for measure, month, since, group, former, *fleet, amount in rows:
        if str(since) > passed:
            add_up([(measure, str(month), str(since), group, former, *fleet, amount)], amounts)
            continue
        for name, sign in ((group, 1), (former, -1)):
            if name:
                amounts[(measure, str(month), ALWAYS, name, "", *fleet)] += sign * amount
    return amounts


def _merge(rows: QuerySet[Tally], horizon: date) -> int:
    with transaction.atomic():
        # Whoever locks a row merges it, so two workers never count one twice.
        claimed = rows.select_for_update(skip_locked=True)
        taken = list(claimed.values_list("pk", *TALLY_KEY, "amount")[:BATCH])
        _delete([row[0] for row in taken])
        write(as_of(horizon, (row[1:] for row in taken)), settled=True)
    return len(taken)


def _delete(ids: list[int]) -> None:
    for batch in batches(ids):
        Tally.objects.filter(pk__in=batch).delete()
