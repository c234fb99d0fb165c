"""Rows of a certificate that a company holds, which a list repeats under each of its ships."""

from typing import Any

from exchange.importing import last_surveys
from exchange.importing.carried_over import is_exported
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch
from exchange.importing.record_columns import Row, folded
from exchange.importing.ship_plan import ShipPlan
from regulations.certificates.table import TYPES
from ships.models import Ship
from surveys.due.rewrite import batches

_IDENTITY = ("number", "issued_on", "expires_on", "extended_until", "term")


def gathered(groups: Batch, column: str) -> Batch:
    """Move a company's rows to the first of its ships, so that no batch depends on another.

    `column` holds the kind of certificate.
    """
    kinds = {kind for kind, each in TYPES.items() if each.of_company}
    listing = [pk for pk, rows in groups if any(e.values.get(column) in kinds for e in rows)]
    companies: dict[int, int | None] = {}
    for batch in batches(listing):
        companies.update(Ship.objects.filter(pk__in=batch).values_list("pk", "company"))
    first: dict[int, list[Entry]] = {}
    for pk, rows in groups:
        if (company := companies.get(pk)) and first.setdefault(company, rows) is not rows:
            moved = [entry for entry in rows if entry.values.get(column) in kinds]
            rows[:] = [entry for entry in rows if entry.values.get(column) not in kinds]
            for entry in moved:
                entry.values.pop("name", None)
            first[company] += moved
    return [(pk, rows) for pk, rows in groups if rows]


def merged(work: ShipPlan, entries: list[Entry]) -> list[Entry]:
    """Make one row of those that give the same certificate, each with more or fewer details."""
    kept: list[Entry] = []
    for entry in entries:
        same = next((each for each in kept if _agree(each.values, entry.values)), None)
        if same is None:
            kept.append(entry)
            continue
        for name, value in entry.values.items():
            known = same.values.setdefault(name, value)
            if name in last_surveys.COLUMNS:
                same.values[name] = max(known, value)
        work.importer.report.count("repeated", entry.place, f"The same as {same.place}")
    return kept


def _agree(one: Row, other: Row) -> bool:
    if is_exported(one) or is_exported(other):
        return one == other
    shared: list[Any] = [name for name in _IDENTITY if name in one and name in other]
    return bool(shared) and all(folded(one[name]) == folded(other[name]) for name in shared)
