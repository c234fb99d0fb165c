"""Marks the ships whose reminders must be thought through again."""

from collections.abc import Collection
from datetime import date

from django.db.models import Q
from django.utils import timezone

from reminders.models import Watch


def wake(ship_ids: Collection[int], today: date | None = None) -> None:
    """Follows every change. It only leaves a mark, so that it is cheap and sends nothing.

    The sweep re-aims a marked ship's reminders, and the sender checks the mark before it sends.
    """
    now = timezone.now()
    Watch.objects.bulk_create(
        [Watch(ship_id=pk, changed_at=now) for pk in sorted(set(ship_ids))],
        update_conflicts=True,
        unique_fields=["ship"],
        update_fields=["next_on", "changed_at"],
        batch_size=2000,
    )


def awake(day: date, edition: int, prefix: str = "") -> Q:
    return Q(**{f"{prefix}next_on__lte": day}) | Q(**{f"{prefix}edition__lt": edition})
