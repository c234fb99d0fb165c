"""The order of a digest, in Python and in SQL."""

from datetime import date, timedelta
from enum import IntEnum
from typing import Any

from django.db.models import Case, Q, When

from reminders.grouping import Dated
from surveys.due.kinds import VERIFICATION_KINDS
from surveys.models import DueItem

URGENT = timedelta(days=14)


class Group(IntEnum):
    OVERDUE = 0
    URGENT = 1
    # These void no certificate, and may be years old: they must not bury a closing window.
    OVERDUE_VERIFICATION = 2
    LATER = 3
    UNDATED = 4


def next_last_day(item: Dated, today: date) -> date | None:
    """Return the day to count down to: an earlier printed one until it passes, then the law's."""
    return item.remind_by if item.remind_by and today <= item.remind_by else item.closes


def group_of(item: DueItem, today: date) -> Group:
    closes = next_last_day(item, today)
    if closes is None:
        return Group.UNDATED
    if closes < today:
        return Group.OVERDUE_VERIFICATION if item.kind in VERIFICATION_KINDS else Group.OVERDUE
    return Group.URGENT if closes <= today + URGENT else Group.LATER


def place_of(item: DueItem, today: date) -> tuple[Group, date, int]:
    """Return an item's sort key. What one ship must do by one day shares a key."""
    return group_of(item, today), next_last_day(item, today) or date.max, item.ship_id


def in_order(items: list[DueItem], today: date) -> list[DueItem]:
    return sorted(
        items, key=lambda item: (place_of(item, today), not item.is_annex_vi, item.pk or 0)
    )


def places(today: date) -> list[Any]:
    """Return `place_of` as an ordering of reminders, or of items that have a last day.

    It knows no printed days, and so only chooses what a long digest shows.
    """
    group = Case(
        When(
            Q(closes__lt=today, kind__in=VERIFICATION_KINDS), then=Group.OVERDUE_VERIFICATION.value
        ),
        When(closes__lt=today, then=Group.OVERDUE.value),
        When(closes__lte=today + URGENT, then=Group.URGENT.value),
        default=Group.LATER.value,
    )
    return [group, "closes", "ship_id"]
