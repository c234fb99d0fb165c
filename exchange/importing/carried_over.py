"""Rows that are carried over from another installation.

Such a record passed the checks of its own day, which today's particulars, flag and certificates
might not let it pass again. It is taken as it stood, on a certifier's word, and only for a ship
that this office has not yet surveyed or certified. Any other row is checked as if typed in today.
"""

from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from certificates.models import Certificate
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer
from regulations.reasons import Refusal
from ships.roles import Role
from surveys.models import Conversion, Survey

_MARK = "carried_over"
_EVERY_ROW = {"kind", _MARK, "occurrence_number", "namesake_number"}


def admit(importer: Importer, batch: Batch) -> None:
    """Set each row's carried-over mark: True if honoured, False if not, absent if not claimed."""
    marked: dict[int, list[Entry]] = {}
    for pk, entries in batch:
        for entry in entries:
            if entry.values.pop(_MARK, False):
                marked.setdefault(pk, []).append(entry)
    trusted = set(marked) if importer.actor.has_role(Role.CERTIFIER) else set()
    closed = (Survey.State.COMPLETED, Survey.State.FAILED)
    for records in (Certificate.objects.all(), Survey.objects.filter(state__in=closed)):
        trusted -= set(
            records.filter(ship__in=trusted, recorded=False).values_list("ship", flat=True)
        )
    for pk, entries in marked.items():
        for entry in entries:
            entry.values[_MARK] = pk in trusted


def is_carried(row: Mapping[str, Any]) -> bool:
    return bool(row.get(_MARK))


def is_exported(row: Mapping[str, Any]) -> bool:
    return _MARK in row


def keep_only(
    importer: Importer,
    entry: Entry,
    title: str,
    columns: Collection[str],
    if_carried: Collection[str] = (),
) -> None:
    """Leave out, with a warning, the values for which a new record has no place."""
    row = entry.values
    if is_exported(row) and not is_carried(row):
        cause = (
            "Only a certifier carries a record over, and only for a ship that this office has not "
            "surveyed or certified. The row is checked as a new one."
        )
        importer.source.warn(Entry(entry.place, {_MARK: True}), cause, _MARK)
    for name in sorted(row.keys() - _EVERY_ROW - set(columns)):
        if name not in if_carried:
            cause = f"Her {title} has no such value. It is left out."
        elif not is_carried(row):
            cause = "This is taken only from a row that is carried over. It is left out."
        else:
            continue
        if row[name] is not False:
            importer.source.warn(entry, cause, name)
        del row[name]


def conversion_named(
    row: Mapping[str, Any], conversions: list[Conversion], day: date
) -> Conversion | None:
    """Find the conversion that a row follows: by default, the last one begun by `day`."""
    begun = sum(conversion.started_on <= day for conversion in conversions)
    number = row.get("after_conversion_number", begun)
    if number > len(conversions):
        raise Refusal(
            "No such conversion is on record. It comes with the certificates: import those first.",
            field="after_conversion_number",
        )
    return conversions[number - 1] if number else None


def conversion_number(conversion_id: int | None, conversions: list[Conversion]) -> int | None:
    """Return a conversion's number: 0 for the ship as built, and None if it is void."""
    ids = [None, *(conversion.pk for conversion in conversions)]
    return ids.index(conversion_id) if conversion_id in ids else None
