"""Marks the ships whose reminders must be planned again."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q
from django.utils import timezone

from common.bulk import store_columns
from reminders.models import Watch


def mark_changed(ship_ids: Collection[int], today: date | None = None) -> None:
    """Mark ships as changed, without sending anything.

    The next sweep plans their reminders again, and the sender checks the mark before it sends.
    """
    ships = sorted(set(ship_ids))
    marks = {"next_on": date.min, "changed_at": timezone.now(), "edition": 0, "untold": False}
    alike = {name: [value] * len(ships) for name, value in marks.items()}
    store_columns(Watch, {"ship": ships, **alike}, update=["next_on", "changed_at"])


def needs_check(day: date, edition: int, prefix: str = "") -> Q:
    """Return the condition on `Watch` rows for ships to be planned again on `day`."""
    return Q(**{f"{prefix}next_on__lte": day}) | Q(**{f"{prefix}edition__lt": edition})
