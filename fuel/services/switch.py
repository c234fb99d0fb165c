"""Turning fuel reports on and off for the office."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from regulations.reasons import Refusal
from ships.changes import update_derived
from ships.models import Office, Ship
from ships.roles import Actor, Role, require
from surveys.due.rewrite import batches


def follow_fuel(on: bool, *, actor: Actor, today: date, since: date | None = None) -> None:
    """Begin with the next report to fall due, or stop. The records stay either way.

    `since` is the day on which an office that has moved here by an export began.
    """
    require(actor, Role.ADMINISTRATOR)
    with transaction.atomic():
        office = Office.current()
        if bool(office.fuel_since) == on:
            return
        office.fuel_since = (since or today) if on else None
        office.save()
        locked = Ship.objects.select_for_update().order_by("pk")
        for batch in batches(locked.values_list("pk", flat=True)):
            update_derived(batch, today)


def check_on() -> Office:
    """Return the office, or refuse if it does not follow fuel reports."""
    office = Office.current()
    if not office.fuel_since:
        raise Refusal(_("Fuel reports are off. An administrator turns them on in the settings."))
    return office
