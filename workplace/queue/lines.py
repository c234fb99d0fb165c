"""A queue's records gathered into lines: what one ship owes by one day is one visit."""

from collections.abc import Hashable, Iterable
from datetime import date
from typing import Any

from django.db.models import Case, OuterRef, Q, QuerySet, Subquery, When

from reports.same_visit import BOOKING_FIELDS, booking_key, company_kinds
from ships.models import Ship
from surveys.models import DueKind, Survey
from surveys.models.due import WINDOW_KINDS

# Beside the windows, the kinds that a ship may owe once for each of her certificates.
FOR_EACH_CERTIFICATE = (DueKind.INITIAL, DueKind.NEXT_CERTIFICATE, DueKind.CONFIRM_RECORD)
_WINDOWS = frozenset(WINDOW_KINDS)

# The ids of a line's records. The first is the earliest in the queue's order.
Line = list[int]


def read_lines(records: QuerySet[Any], wanted: int, whole: slice) -> list[Line]:
    """Read at most `wanted` lines. Only those at `whole` are sure to have all their records.

    The records are read in their index's order, and only as far as is needed: grouping them in SQL
    would sort the whole queue.
    """
    limit = wanted
    while True:
        read = _keyed(records[:limit])
        lines: dict[Hashable, Line] = {}
        for pk, _ship, key in read:
            if key not in lines or _can_grow(key):
                lines.setdefault(key, []).append(pk)
        if len(lines) >= wanted or len(read) < limit:
            break
        # As many as the lines so far suggest, and a quarter more so that one more read is enough.
        limit = limit * wanted * 5 // (4 * len(lines))
    if len(read) == limit:
        _complete(lines, list(lines)[whole], read, records)
    return list(lines.values())[:wanted]


def _complete(
    lines: dict[Hashable, Line], keys: list[Hashable], read: Iterable[Any], records: QuerySet[Any]
) -> None:
    """Add to these lines their records that lie beyond those that were read."""
    chosen = set(keys)
    ships = {ship for _pk, ship, key in read if key in chosen and _can_grow(key)}
    for pk, _ship, key in _keyed(records.filter(ship__in=ships).order_by()):
        if key in chosen and _can_grow(key) and pk not in lines[key]:
            lines[key].append(pk)


def _can_grow(key: Hashable) -> bool:
    """Tell whether a line takes further records. A company's item is the same on every ship."""
    return isinstance(key, tuple) and key[0] != "company"


def _keyed(records: QuerySet[Any]) -> list[tuple[int, int, Hashable]]:
    """Read each record's id and ship, and what it shares with the others of its line."""
    if records.model is Survey:
        return [(row[0], row[1], booking_key(*row)) for row in records.values_list(*BOOKING_FIELDS)]
    company = Subquery(Ship.objects.filter(pk=OuterRef("ship")).values("company"))
    its_own = Q(certificate_kind__in=company_kinds()) & ~Q(kind=DueKind.FINDING)
    rows = records.values_list("pk", "ship", "kind", "closes", "key", Case(When(its_own, company)))
    return [(row[0], row[1], _item_key(*row)) for row in rows]


def _item_key(
    pk: int, ship: int, kind: str, closes: date | None, key: str, company: int | None
) -> Hashable:
    if company:
        return "company", company, key
    if kind in _WINDOWS:
        return ship, closes
    return (ship, closes, kind) if kind in FOR_EACH_CERTIFICATE else pk
