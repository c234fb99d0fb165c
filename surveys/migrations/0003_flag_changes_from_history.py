"""Gives each earlier change of flag its record, from the ship's history, so that it can be voided.

The history names a flag in words. A change whose flags cannot be told from those gets no record.
"""

import re
from datetime import date
from typing import Any

from django.db import migrations

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
LABELS = {
    "port_of_registry": "Port of registry",
    "official_number": "Official number",
    "call_sign": "Call sign",
}


def record_earlier_changes(apps: Any, schema_editor: Any) -> None:
    history = apps.get_model("ships", "HistoryEntry").objects
    changed = history.filter(event="ship.change_flag").values("ship")
    ships = apps.get_model("ships", "Ship").objects.filter(pk__in=changed, flag_changes=None)
    for ship in list(ships):
        _record_changes(apps, ship, list(history.filter(ship=ship).order_by("pk")))


def _record_changes(apps: Any, ship: Any, entries: list[Any]) -> None:
    codes = _flag_codes(apps, ship)
    # An import may have brought the day of a change before these.
    since = _last_day_in(entries[0].changes.get("Flag since", ["", ""])[1])
    for at, entry in enumerate(entries):
        if entry.event != "ship.change_flag":
            continue
        later = entries[at + 1 :]
        together = [each for each in later if each.revision == entry.revision]
        former_since, since = since, _last_day_in(entry.summary)
        old, new = _first_change(together, "Flag") or ("", "")
        if not since or new not in codes or (old and old not in codes):
            continue
        former = {
            f"former_{name}": (_first_change(later, label) or [getattr(ship, name)])[0]
            for name, label in LABELS.items()
        }
        record = apps.get_model("surveys", "FlagChange").objects.create(
            ship=ship,
            changed_on=since,
            flag_id=codes[new],
            reason=entry.reason,
            former_flag_id=codes.get(old),
            former_flag_since=former_since,
            **former,
        )
        summaries = {each.summary for each in together}
        cancelled = ship.surveys.filter(state="cancelled", closed_on=entry.on).order_by("pk")
        latest = {f"{survey.get_kind_display()} cancelled": survey for survey in cancelled}
        record.cancelled_surveys.set([latest[summary] for summary in summaries & latest.keys()])


def _flag_codes(apps: Any, ship: Any) -> dict[str, str]:
    """Map names to codes. An administrator may have renamed a flag since."""
    from django_countries import countries

    codes = {str(name): code for code, name in countries}
    codes |= dict(apps.get_model("ships", "Flag").objects.values_list("name", "code"))
    certificates = apps.get_model("certificates", "Certificate").objects.filter(ship=ship)
    for shown in certificates.values_list("particulars", flat=True):
        if shown.get("flag") and shown.get("flag_name"):
            codes[shown["flag_name"]] = shown["flag"]
    return codes


def _first_change(entries: list[Any], label: str) -> list[str] | None:
    updates = (each.changes for each in entries if each.event == "ship.update")
    return next((changes[label] for changes in updates if label in changes), None)


def _last_day_in(text: str) -> date | None:
    found = re.search(rf"(\d+) ({'|'.join(MONTHS)}) (\d+)\Z", text)
    return date(int(found[3]), MONTHS.index(found[2]) + 1, int(found[1])) if found else None


class Migration(migrations.Migration):
    dependencies = [("certificates", "0002_initial"), ("surveys", "0002_flag_change")]

    operations = [migrations.RunPython(record_earlier_changes, migrations.RunPython.noop)]
