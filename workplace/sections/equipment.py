"""The ship page's card of engines and equipment."""

from datetime import date

from django.http import HttpRequest
from django.template.loader import render_to_string

from ships import equipment
from ships.models import EmissionRecord, Engine, Installation, Ship
from surveys.due.records import ShipRecords
from ui.pages import user_of


def engines_of(ship: Ship) -> list[Engine]:
    return list(ship.engines.all())


def installations_of(ship: Ship) -> list[Installation]:
    return list(ship.installations.all())


def emission_records_of(ship: Ship) -> list[EmissionRecord]:
    return list(EmissionRecord.objects.filter(ship=ship))


def section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    ship = records.ship
    engines = engines_of(ship)
    installations = installations_of(ship)
    record = next(iter(emission_records_of(ship)), None)
    keeps = user_of(request).has_role(*equipment.KEEPERS)
    if not (engines or installations or record or keeps):
        return ""
    held = records.iapps[-1] if records.iapps else None
    printed = held.particulars.get("equipment") if held and held.state == "issued" else None
    outdated = printed and printed != equipment.as_supplement(engines, installations, record)
    boxes = [EmissionRecord._meta.get_field(name) for name in equipment.editable(EmissionRecord)]
    context = {
        "ship": ship,
        "engines": engines,
        "installations": installations,
        "record": record,
        "ticked": [box.verbose_name for box in boxes if getattr(record, box.name, None) is True],  # type: ignore[union-attr]
        "outdated": held if outdated else None,
        "keeps": keeps,
    }
    return render_to_string("workplace/sections/equipment.html", context, request)
