"""Which surveys the work queue and the calendar show as one."""

from collections.abc import Hashable
from typing import Any

from regulations.certificates.table import TYPES
from ships.models import Company
from surveys.models import DueItem, DueKind

# About as many surveys as share a day on a ship with all of her certificates.
SURVEYS_A_VISIT = 8
BOOKING_FIELDS = (
    "pk",
    "ship_id",
    "company_id",
    "visit_id",
    "scheduled_for",
    "place",
    "surveyor_id",
)


def booking_key(pk: int, ship: int, company: int | None, visit: int | None, *how: Any) -> Hashable:
    """Return what the surveys of one attendance share, given a survey's `BOOKING_FIELDS`."""
    if visit:
        return "visit", visit
    # Requests with no day yet are not known to be one attendance, and each has its own note.
    day = how[0]
    return (ship, *how) if day and not company else pk


def company_kinds() -> list[str]:
    return [kind for kind, each in TYPES.items() if each.of_company]


def is_of_company(item: DueItem) -> bool:
    """Tell whether the item is a company's own, and so is stored on each of its ships."""
    return item.certificate_kind in company_kinds() and item.kind != DueKind.FINDING


def company_of(item: DueItem) -> Company | None:
    return item.ship.company if is_of_company(item) else None
