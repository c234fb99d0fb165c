"""The default reminder schedules (`Ladder`), and the days on which their steps (`Rung`) fall."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from django.db import transaction

from regulations.dates import add_months
from reminders.grouping import only_expires
from reminders.models import Ladder, Rung
from reminders.urgency import next_last_day
from surveys.due.kinds import KINDS, Kind, Told, Work
from surveys.models import DueItem, DueKind

When = Rung.When
# An item with a last day but no first is treated as opening this long before, like a renewal.
LEAD_MONTHS = 3


def default_rungs(kind: str) -> list[Rung]:
    """Return the steps, unsaved, of the default schedule for a kind of item."""
    row = KINDS.get(kind, Kind(Told.COMPANY, Work.OTHER))
    early: dict[str, Any] = {"to_company": True, "to_surveyor": True}
    if row.told != Told.COMPANY:
        early = {"to_coordinators": True, "to_certifiers": row.told == Told.CERTIFIERS}
    late = early | {"to_coordinators": True}
    rungs = [
        Rung(count=0, when=When.AFTER_OPENING, every=30, **early),
        Rung(count=30, when=When.BEFORE_CLOSING, **early),
        Rung(count=14, when=When.BEFORE_CLOSING, **late),
        Rung(count=7, when=When.BEFORE_CLOSING, **late),
        Rung(count=1, when=When.AFTER_CLOSING, every=7, **late),
    ]
    # Findings and the office's own tasks arise without notice, and are not booked.
    if row.told != Told.COMPANY or row.queue == Work.FINDINGS:
        return rungs
    rungs.insert(0, Rung(count=30, when=When.BEFORE_OPENING, **early))
    if count := row.early_months:
        rungs.insert(0, Rung(count=count, unit=Rung.Unit.MONTHS, when=When.BEFORE_CLOSING, **early))
    return [*rungs, Rung(count=1, when=When.AFTER_BOOKING, to_surveyor=True, to_coordinators=True)]


class Ladders(dict[str, list[Rung]]):
    """The steps of each kind of item. A kind with no stored schedule gets the default."""

    @classmethod
    def load(cls) -> "Ladders":
        rungs = defaultdict(list)
        for rung in Rung.objects.all():
            rungs[rung.ladder_id].append(rung)
        return cls({ladder.kind: rungs[ladder.pk] for ladder in Ladder.objects.all()})

    def __missing__(self, kind: str) -> list[Rung]:
        return self.setdefault(kind, default_rungs(kind))


def add_missing_ladders() -> None:
    known = set(Ladder.objects.values_list("kind", flat=True))
    for kind in DueKind.values:
        if kind not in known:
            with transaction.atomic():
                ladder, created = Ladder.objects.get_or_create(kind=kind)
                if created:
                    restore_default(ladder)


@transaction.atomic
def restore_default(ladder: Ladder) -> None:
    ladder.rungs.all().delete()
    rungs = default_rungs(ladder.kind)
    for rung in rungs:
        rung.ladder = ladder
    Rung.objects.bulk_create(rungs)


def falls(rung: Rung, item: DueItem, today: date, since: date) -> tuple[date | None, date]:
    """Return a step's latest day up to `today` (or None), and its next day (or date.max).

    An item with no dates at all counts as open `since` its first reminder.
    """
    every = rung.every
    if rung.when == When.AFTER_BOOKING:
        anchor = item.booked_for
    elif rung.when == When.AFTER_CLOSING:
        anchor = item.closes
    elif rung.when == When.BEFORE_CLOSING:
        anchor = next_last_day(item, today)
    elif item.remind_by:
        # The closing steps take over, so an opening step repeats only where there are none.
        anchor, every = item.opens or add_months(item.remind_by, -LEAD_MONTHS), None
    else:
        anchor = item.opens or since
    if anchor is None:
        return None, date.max
    count = -rung.count if rung.when.startswith("before") else rung.count
    in_months = rung.unit == Rung.Unit.MONTHS
    first = add_months(anchor, count) if in_months else anchor + timedelta(count)
    if first > today:
        return None, first
    if not every:
        return first, date.max
    if only_expires(item):
        # Her certificates run out on any weekday. Repeats that start on a Monday share a mail.
        monday = first + timedelta(every)
        monday += timedelta(-monday.weekday() % 7)
        if today < monday:
            return first, monday
        first = monday
    latest = today - timedelta((today - first).days % every)
    return latest, latest + timedelta(every)


def earliest_day(item: DueItem, valid_from: date | None) -> date:
    """Return the day before which a renewal beyond Annex VI is not reminded of.

    One schedule serves a five-year certificate and a six-month one, so its steps wait for half
    of the certificate's life. Where no survey has to be arranged, they wait for the opening too.
    """
    if item.kind != DueKind.RENEWAL or item.is_annex_vi or not item.remind_by:
        return date.min
    halfway = valid_from + (item.remind_by - valid_from) / 2 if valid_from else date.min
    opening = add_months(item.remind_by, -LEAD_MONTHS) if only_expires(item) else date.min
    return min(max(halfway, opening), item.remind_by)
