"""When one attendance on board would clear the most of what a ship owes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from surveys.due.kinds import ON_BOARD
from surveys.models import DueItem
from surveys.models.due import WINDOW_KINDS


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


def best_visit(items: Sequence[DueItem], today: date) -> Visit | None:
    """The earliest of the ranges that clear the most items."""
    items = [i for i in items if i.kind in ON_BOARD and not i.unconfirmed and i.ends_on >= today]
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
