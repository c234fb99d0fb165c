"""When one attendance on board would clear the most, and the fewest that keep her valid."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from regulations.certificates.table import type_of
from regulations.certificates.visits import PlannedVisit, plan_visits
from regulations.dates import add_years
from surveys.due.kinds import ON_BOARD
from surveys.due.records import ShipRecords
from surveys.models import DueItem
from surveys.models.due import WINDOW_KINDS
from surveys.proposals import surveyed_series

YEARS_PLANNED = 2


@dataclass(frozen=True)
class Visit:
    first_day: date
    # None when nothing that it clears has a closing day.
    last_day: date | None
    clears: list[DueItem]
    # Items that close before this visit, and so need an earlier one.
    sooner: list[DueItem]
    # A window has been missed, so every day of waiting is a day without a valid certificate.
    urgent: bool


def planned_visits(records: ShipRecords, today: date) -> list[PlannedVisit]:
    """Plan the fewest visits that keep her certificates valid. It makes no query."""
    held = [] if records.withdrawn_by(today) else surveyed_series(records, today)
    certificates = [series.in_law[-1] for series in held]
    return plan_visits(certificates, today, add_years(today, YEARS_PLANNED))


def needs_a_visit(item: DueItem, today: date) -> bool:
    """Say whether an outstanding item takes a surveyor on board."""
    type = type_of(item.certificate_kind or "IAPP")
    ashore = type.of_company or (item.kind in WINDOW_KINDS and not type.is_surveyed)
    return item.kind in ON_BOARD and not (ashore or item.unconfirmed) and item.ends_on >= today


def best_visit(items: Sequence[DueItem], today: date) -> Visit | None:
    """The earliest of the ranges that clear the most items."""
    items = [item for item in items if needs_a_visit(item, today)]
    if not items:
        return None
    urgent = any(item.kind in WINDOW_KINDS and _closes(item, today) is None for item in items)
    # The count can rise only on a day when something opens.
    openings = {item.opens for item in items if item.opens and item.opens > today}
    starts = [today] if urgent else sorted({today, *openings})
    first_day = max(starts, key=lambda day: len(_cleared(items, day, today)))
    clears = _cleared(items, first_day, today)
    closings = [day for item in clears if (day := _closes(item, today))]
    sooner = [item for item in items if (_closes(item, today) or date.max) < first_day]
    return Visit(first_day, min(closings, default=None), clears, sooner, urgent)


def _closes(item: DueItem, today: date) -> date | None:
    """What is overdue can be cleared on any day."""
    return item.closes if item.closes and item.closes >= today else None


def _cleared(items: Sequence[DueItem], day: date, today: date) -> list[DueItem]:
    return [i for i in items if (i.opens or day) <= day <= (_closes(i, today) or day)]
