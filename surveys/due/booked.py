"""The booking of a due item, and whether it is in time.

A booking is in time if its day is today or later and lies inside the window. A renewal survey may
also be held before its window (regulation 9.2.3).
"""

from datetime import date

from django.db.models import F, Q

from surveys.models import DueItem, DueKind, Survey


def book(item: DueItem, survey: Survey | None) -> DueItem:
    """Note the unfinished survey that would meet the item."""
    if survey or item.survey_id:
        item.survey, item.booked_for = survey, survey.scheduled_for if survey else None
    return item


def is_booked_in_time(item: DueItem, today: date) -> bool:
    """Say whether the item is booked in time."""
    day = item.booked_for
    if day is None:
        return False
    not_early = item.opens is None or day >= item.opens or item.kind == DueKind.RENEWAL
    not_late = item.closes is None or day <= item.closes
    return day >= today and not_early and not_late


def booked_in_time(today: date) -> Q:
    """Return `is_booked_in_time` as a condition on due items. It may be negated."""
    not_early = Q(opens=None) | Q(booked_for__gte=F("opens")) | Q(kind=DueKind.RENEWAL)
    not_late = Q(closes=None) | Q(booked_for__lte=F("closes"))
    return Q(booked_for__gte=today) & not_early & not_late
