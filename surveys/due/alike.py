"""Ships without records that owe the same, so that an import works it out once for them all.

Ships are grouped by what the law is known to ask. Nothing rests on that knowledge being whole: a
group shares an answer only if its smallest, oldest extreme and its largest, newest both give it.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable
from copy import copy
from operator import attrgetter, itemgetter
from typing import Any

from regulations.certificates.scope import SURVEYED_FROM_GT
from regulations.dates import DAY
from regulations.efficiency.build_dates import NEW_SHIP
from regulations.efficiency.seemp import DEADLINES, FROM_TONNAGE
from ships.models import Ship
from surveys.due.records import RECORDS, ShipRecords

_BUILT = sorted([NEW_SHIP.contract, NEW_SHIP.keel, NEW_SHIP.delivery])
# Each measure, with the values at which a new group begins.
_STEPS: dict[str, list[Any]] = {
    "gross_tonnage": [SURVEYED_FROM_GT, FROM_TONNAGE],
    "deadweight": [],
    "contract_date": [NEW_SHIP.contract],
    "keel_date": _BUILT[1:],
    "delivery_date": [*_BUILT, min(DEADLINES.values()) + DAY],
}
# These name or describe her, and decide nothing. In every other field a group is the same.
_IDLE = {
    *("id", "name", "folded_name", "imo", "official_number", "call_sign", "port_of_registry"),
    *("flag", "company", "year_built", "declared_eedi", "revision"),
}
_facts = itemgetter(
    *(f.attname for f in Ship._meta.concrete_fields if f.name not in {*_IDLE, *_STEPS})
)
_records = attrgetter(*RECORDS)


def groups(ship_records: Iterable[ShipRecords]) -> list[list[ShipRecords]]:
    """Those of more than two ships, for which two answers are a saving."""
    found: dict[Hashable, list[ShipRecords]] = defaultdict(list)
    for records in ship_records:
        if not any(_records(records)):
            ship = vars(records.ship)
            bands = [
                None if ship[name] is None else bisect_right(steps, ship[name])
                for name, steps in _STEPS.items()
            ]
            found[_facts(ship), records.known_since, *bands].append(records)
    return [group for group in found.values() if len(group) > 2]


def extremes(group: list[ShipRecords]) -> list[ShipRecords]:
    """Two imagined ships, between which every measure of the group lies."""
    low, high = copy(group[0].ship), copy(group[-1].ship)
    for name in _STEPS:
        if getattr(low, name) is not None:
            values = [getattr(records.ship, name) for records in group]
            setattr(low, name, min(values))
            setattr(high, name, max(values))
    return [ShipRecords(ship, known_since=group[0].known_since) for ship in (low, high)]
