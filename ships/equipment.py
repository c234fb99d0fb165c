"""Keeping a ship's engines and equipment, and reading them as the IAPP supplement."""

from datetime import date
from math import isfinite
from typing import Any, TypeVar

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from regulations.dates import add_years, spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, describe, differences, label_of, required, validate
from ships.models import EmissionRecord, Engine, Installation, Ship
from ships.roles import WORKERS, Actor, Role

Item = TypeVar("Item", Engine, Installation, EmissionRecord)

KEEPERS = (*WORKERS, Role.ADMINISTRATOR)
Kind = Installation.Kind
# The fields of each kind of installation, all of which the supplement needs.
NEEDED: dict[str, tuple[str, ...]] = {
    Kind.HCFC: ("system", "location", "substance", "installed_on"),
    Kind.OZONE: ("system", "location", "substance", "installed_on"),
    Kind.INCINERATOR: ("system", "installed_on", "standard"),
    Kind.EQUIVALENT: ("system", "equivalent", "approval"),
}
# The supplement lists only systems installed before these days (its items 2.1.1 and 2.1.2).
INSTALLED_BEFORE = {Kind.OZONE.value: date(2005, 5, 19), Kind.HCFC.value: date(2020, 1, 1)}
NEW_INCINERATORS = date(2000, 1, 1)


def editable(model: type[Item]) -> list[str]:
    return [f.name for f in model._meta.concrete_fields if f.name not in ("id", "ship")]


def add(ship: Ship, model: type[Item], /, *, actor: Actor, today: date, **values: Any) -> Item:
    """Add an Engine or an Installation."""
    with changing(ship.pk, *KEEPERS, actor=actor, today=today) as change:
        return _save(change, model(ship=change.ship), values)


def update(item: Item, *, actor: Actor, today: date, **values: Any) -> Item:
    with changing(item.ship_id, *KEEPERS, actor=actor, today=today) as change:
        return _save(change, _still_there(item), values)


def remove(item: Item, *, actor: Actor, today: date, reason: str) -> None:
    """Its particulars stay in the history, and on the certificates that showed it."""
    with changing(item.ship_id, *KEEPERS, actor=actor, today=today) as change:
        item = _still_there(item)
        held = describe(item, editable(type(item)))
        change.record(
            "equipment.remove",
            _("Removed from her equipment: %(item)s") % {"item": item},
            reason=required(reason),
            changes=differences(held, dict.fromkeys(held, "")),
        )
        item.delete()


def record_emissions(ship: Ship, *, actor: Actor, today: date, **values: Any) -> EmissionRecord:
    with changing(ship.pk, *KEEPERS, actor=actor, today=today) as change:
        record = EmissionRecord.objects.filter(ship=ship).first()
        return _save(change, record or EmissionRecord(ship=change.ship), values)


def supplement(ship: Ship) -> dict[str, Any]:
    """The register as the supplement shows it, in plain JSON values."""
    return as_supplement(
        list(Engine.objects.filter(ship=ship)),
        list(Installation.objects.filter(ship=ship)),
        EmissionRecord.objects.filter(ship=ship).first(),
    )


def as_supplement(
    engines: list[Engine], installations: list[Installation], record: EmissionRecord | None
) -> dict[str, Any]:
    """Without a record, nothing says that the lists are complete, so no box reads "no"."""

    def listed(kind: str) -> list[dict[str, Any]]:
        shown = [name for name in NEEDED[kind] if name != "installed_on"]
        return [_values(item, shown) for item in installations if item.kind == kind]

    def incinerators(*, new: bool) -> list[str] | None:
        standards = [
            item.standard
            for item in installations
            if item.kind == Kind.INCINERATOR
            and item.installed_on
            and (item.installed_on >= NEW_INCINERATORS) == new
        ]
        return standards if standards or record else None

    boxes = {}
    if record:
        boxes = _values(record, editable(EmissionRecord))
        boxes["fuel_carried"] = not (record.equivalent_outside_eca or record.equivalent_inside_eca)
        boxes["voc_plan"] = bool(record.voc_plan_reference)
    on_form = [name for name in editable(Engine) if name not in ("tier", "eiapp_number")]
    return {
        "recorded": record is not None,
        "engines": [
            _values(engine, on_form) | {f"tier_{n}": n in engine.tier for n in "123"}
            for engine in engines
        ],
        "ozone_systems": listed(Kind.OZONE),
        "hcfc_systems": listed(Kind.HCFC),
        "equivalents": listed(Kind.EQUIVALENT),
        "incinerators_from_2000": incinerators(new=True),
        "incinerators_before_2000": incinerators(new=False),
        **boxes,
    }


def _values(item: Any, names: list[str]) -> dict[str, Any]:
    values = {name: getattr(item, name) for name in names}
    return {k: v.isoformat() if isinstance(v, date) else v for k, v in values.items()}


def _still_there(item: Item) -> Item:
    found = type(item).objects.filter(pk=item.pk).first()
    if found is None:
        raise Refusal(_("%(item)s has been removed.") % {"item": item})
    return found


def _save(change: Change, item: Item, values: dict[str, Any]) -> Item:
    names = editable(type(item))
    if unknown := sorted(set(values) - set(names)):
        raise Refusal(_("There is no such field: %(names)s.") % {"names": ", ".join(unknown)})
    before = describe(item, names) if item.pk else {}
    for name, value in values.items():
        setattr(item, name, value)
    validate(item)
    _check_values(item, names, change.today)
    if isinstance(item, Installation):
        _check_installation(item)
    item.save()
    if changes := differences(before, describe(item, names)):
        summary = _("%(item)s changed") if before else _("%(item)s entered")
        event = "equipment.update" if before else "equipment.add"
        change.record(event, capfirst(summary % {"item": item}), changes=changes)
    return item


def _check_values(item: Any, names: list[str], today: date) -> None:
    for name in names:
        value = getattr(item, name)
        if isinstance(value, float) and not isfinite(value):
            raise Refusal(_("%s must be a number.") % label_of(item, name), field=name)
        if isinstance(value, date) and not date(1900, 1, 1) <= value <= add_years(today, 5):
            raise Refusal(_("%s is not plausible: check the year.") % spell(value), field=name)


def _check_installation(item: Installation) -> None:
    for name in NEEDED[item.kind]:
        if not getattr(item, name):
            raise Refusal(_("The supplement needs “%s”.") % label_of(item, name), field=name)
    installed_on, limit = item.installed_on or date.min, INSTALLED_BEFORE.get(item.kind)
    if limit and installed_on >= limit:
        raise Refusal(
            _("The supplement admits such a system only if installed before %s.") % spell(limit),
            paragraph="12.3",
            field="installed_on",
        )
    no_box = Installation.STANDARDS[0 if installed_on >= NEW_INCINERATORS else -1]
    if item.kind == Kind.INCINERATOR and item.standard == no_box:
        raise Refusal(
            _("The supplement has no box for %(standard)s with an installation in %(year)s.")
            % {"standard": item.standard, "year": installed_on.year},
            field="standard",
        )
