"""Checking derived data, certificate numbers and documents against the records."""

import hashlib
import re
from collections import Counter as Tally
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from django.core.files.storage import default_storage
from django.db.models import Max, Min

from certificates.documents.content import FORMS
from certificates.models import Certificate, Counter, Document
from operations.records import snapshot, stored_files
from reports.dashboards.recounting import miscounted_ships, shortfall
from ships.changes import describe, differences
from ships.models import HistoryEntry, Ship
from surveys import certificate_review, efficiency_review
from surveys.due.records import load
from surveys.due.rewrite import batches, compare_all
from surveys.models import DueItem, Gap, Standing


@dataclass(frozen=True)
class Problem:
    # "due", "dashboard", "document" or "number"
    check: str
    subject: str
    detail: str


class Audit:
    def __init__(self, today: date) -> None:
        self.today = today
        self.checked = {"ships": 0, "documents": 0, "numbers": 0}

    def problems(self) -> Iterator[Problem]:
        # A snapshot for each part: work that goes on meanwhile must not look like a difference.
        for batch in batches(Ship.objects.order_by("pk").values_list("pk", flat=True)):
            with snapshot():
                found = list(self._due(batch))
            yield from found
        with snapshot():
            if wrong := len(shortfall(self.today)):
                yield Problem("dashboard", "Totals", f"{wrong} differ from the ships' own counts")
            yield from self._numbers()
            yield from self._documents()

    def judged_otherwise(self) -> list[str]:
        """Describe the frozen records for which today's rules give another result."""
        with snapshot():
            reviews = (certificate_review, efficiency_review)
            return [line for review in reviews for line in review.judged_otherwise(self.today)]

    def _due(self, ship_ids: list[int]) -> Iterator[Problem]:
        ship_records = load(ship_ids)
        self.checked["ships"] += len(ship_records)
        names = {d.ship.pk: f"{d.ship.name} ({d.ship.identifier})" for d in ship_records}
        # Until the worker has seen to an expiry, her rows are those of her last day before it.
        ended = DueItem.objects.filter(ship__in=ship_ids, ends_on__lt=self.today).order_by()
        last_days = dict(ended.values_list("ship").annotate(Min("ends_on")))
        incomplete = Standing.objects.filter(ship__in=ship_ids, complete_until__lt=self.today)
        for pk, day in incomplete.values_list("ship", "complete_until"):
            last_days[pk] = min(day, last_days.get(pk, day))
        by_day, reported = defaultdict(list), set()
        for records in ship_records:
            by_day[last_days.get(records.ship.pk, self.today)].append(records)
        for difference in (d for day, some in by_day.items() for d in compare_all(some, day)):
            rows = [(row, "is not stored") for row in difference.missing if not _ended_since(row)]
            rows += [(row, _how_changed(row)) for row in difference.changed]
            rows += [(row, "is stored, but follows from no record") for row in difference.surplus]
            for row, what in rows:
                yield Problem("due", names[row.ship_id], f"{_name(row)} {what}")
                reported.add(row.ship_id)
        # Her counts follow from what is due, so where that is wrong they add nothing.
        for pk in miscounted_ships([pk for pk in ship_ids if pk not in reported]):
            yield Problem("dashboard", names[pk], "is not counted as her records say")

    def _numbers(self) -> Iterator[Problem]:
        counters = dict(Counter.objects.values_list("kind", "last"))
        for kind in FORMS:
            own = Certificate.objects.filter(kind=kind, recorded=False)
            used: Tally[int] = Tally()
            for number in own.values_list("number", flat=True).iterator():
                if (serial := _serial(kind, number)) is not None:
                    used[serial] += 1
                else:
                    yield Problem("number", number, "is not a number that Sextant gives")
            # The counter passes over these.
            others = Certificate.objects.filter(recorded=True, number__contains=f"{kind}-")
            numbers = others.values_list("number", flat=True).iterator()
            given = {*used, *(_serial(kind, number) for number in numbers)}
            self.checked["numbers"] += used.total()
            last, highest = counters.get(kind, 0), max(used, default=0)
            for serial_number in sorted(n for n in used if used[n] > 1):
                yield Problem("number", kind, f"{serial_number} is on more than one certificate")
            for absent, run in groupby(range(1, last + 1), lambda n: n not in given):  # noqa: B023
                if absent:
                    first, *rest = run
                    span = f"{first} to {rest[-1]}" if rest else f"{first}"
                    yield Problem("number", kind, f"no certificate has {span}")
            if highest > last:
                yield Problem("number", kind, f"{highest} is used, but the counter is at {last}")

    def _documents(self) -> Iterator[Problem]:
        for stored in stored_files():
            self.checked["documents"] += 1
            digest = hashlib.sha256()
            try:
                with default_storage.open(stored.name) as file:
                    for chunk in file.chunks():
                        digest.update(chunk)
            except OSError as error:
                missing = isinstance(error, FileNotFoundError)
                what = "is missing" if missing else f"cannot be read ({error.strerror})"
                yield Problem("document", stored.record, f"{stored.name} {what}")
                continue
            if stored.sha256 not in ("", digest.hexdigest()):
                yield Problem("document", stored.record, f"{stored.name} does not match its hash")
        for document in Document.objects.filter(sha256="").exclude(error="").iterator():
            yield Problem("document", str(document), f"could not be made: {document.error}")


def _serial(kind: str, number: str) -> int | None:
    """Return a certificate number's serial, ignoring the prefix, which the office may change."""
    found = re.search(rf"{kind}-(\d+)\Z", number)
    return int(found[1]) if found else None


def _ended_since(row: Any) -> bool:
    """Tell whether a row is a gap that ended on or after the day of the ship's last change.

    A lapse that ran into expiry by itself is stored only at her next change.
    """
    if not isinstance(row, Gap):
        return False
    changed_on = HistoryEntry.objects.filter(ship=row.ship_id).aggregate(day=Max("on"))["day"]
    return bool(changed_on and row.last_day >= changed_on)


def _name(row: Any) -> str:
    which = getattr(row, "key", None) or getattr(row, "first_day", None)
    return f"{row._meta.verbose_name} {which}" if which else str(row._meta.verbose_name)


def _how_changed(wanted: Any) -> str:
    stored = type(wanted)._base_manager.get(pk=wanted.pk)
    names = [field.attname for field in wanted._meta.concrete_fields]
    changes = differences(describe(stored, names), describe(wanted, names))
    return "differs: " + "; ".join(
        f"{label.lower()} is stored as {old or 'empty'} and should be {new or 'empty'}"
        for label, (old, new) in changes.items()
    )
