"""Rebuilding the data that is derived from the records. The records are never changed."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from ships.changes import update_derived
from ships.models import Ship
from surveys.due.rewrite import batches
from surveys.models import DueItem, Standing


def derive_afresh(ships: QuerySet[Ship], today: date) -> None:
    for batch in batches(ships.order_by("pk").values_list("pk", flat=True)):
        with transaction.atomic():
            locked = Ship.objects.filter(pk__in=batch).select_for_update().order_by("pk")
            update_derived(list(locked.values_list("pk", flat=True)), today)


def newly_expired(today: date) -> QuerySet[Ship]:
    """Find the ships whose certificate, or year, has ended since their due items were written.

    Expiry ends her windows by their own dates, but also moves the duties that joined them.
    """
    expired = DueItem.objects.filter(ends_on__lt=today).values("ship")
    incomplete = Standing.objects.filter(complete_until__lt=today).values("ship")
    return Ship.objects.filter(pk__in=expired.union(incomplete))
