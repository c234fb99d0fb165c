"""A ship's last change of flag in her row of an export, so that it can be voided in the copy."""

from collections.abc import Mapping
from typing import Any

from exchange.importing import values
from exchange.importing.fields import Field
from regulations.reasons import Refusal
from ships.changes import validate
from ships.models import Ship
from surveys.models import FlagChange

# By the attribute of `FlagChange` that each holds. Its day is the ship's `flag_since`.
FIELDS = {
    "flag_id": Field("flag_change_to", values.flag, "For a new ship: her last change of flag."),
    "reason": Field("flag_change_reason", values.paragraphs, "The reason for that change."),
    "former_flag_id": Field("flag_change_from", values.flag, "Her flag before it."),
    "former_flag_since": Field("flag_change_old_since", values.day, "The change before it."),
    "former_port_of_registry": Field("flag_change_old_port", values.text, "Her port before it."),
    "former_official_number": Field(
        "flag_change_old_official_number", values.text, "Her official number before it."
    ),
    "former_call_sign": Field(
        "flag_change_old_call_sign", values.call_sign, "Her call sign before it."
    ),
}
COLUMNS = frozenset(field.name for field in FIELDS.values())


def cells(changes: list[FlagChange]) -> dict[str, Any]:
    """Give the cells of the last of `changes`."""
    return {f.name: getattr(last, name) for last in changes[-1:] for name, f in FIELDS.items()}


def new_flag_changes(ship: Ship, row: Mapping[str, Any]) -> list[FlagChange]:
    """Build the unsaved record that the row of a new ship gives, if it gives one."""
    if COLUMNS.isdisjoint(row):
        return []
    for column in ("flag_since", "flag_change_to"):
        if column not in row:
            raise Refusal("Her change of flag needs this.", field=column)
    given = {name: row[field.name] for name, field in FIELDS.items() if field.name in row}
    change = FlagChange(ship=ship, changed_on=row["flag_since"], **given)
    if change.former_flag_since and change.former_flag_since > change.changed_on:
        raise Refusal("This is after her last change of flag.", field="flag_change_old_since")
    try:
        validate(change)
    except Refusal as refusal:
        raise Refusal(str(refusal), field=FIELDS[refusal.field].name) from None
    return [change]
