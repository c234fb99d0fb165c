"""Numbering a ship's records that differ only in their order, such as two identical findings."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

from exchange.importing.entries import Entry
from exchange.importing.importer import Importer

T = TypeVar("T")
Identity = Callable[[Any], Hashable]
_COLUMN = "occurrence_number"


def occurrence(row: Mapping[str, Any]) -> int:
    number: int = row.get(_COLUMN, 1)
    return number


def numbered(identity: Identity) -> Callable[[Entry], Hashable]:
    """Return a key function under which only rows of the same occurrence are repeats."""
    return lambda entry: (identity(entry.values), occurrence(entry.values))


def in_sequence(importer: Importer, entries: list[Entry], identity: Identity) -> list[Entry]:
    """Refuse a second without its first: every import would take it for a new one."""
    if not any(_COLUMN in entry.values for entry in entries):
        return entries
    present, kept = set(map(numbered(identity), entries)), []
    for entry in entries:
        key, number = identity(entry.values), occurrence(entry.values)
        if all((key, earlier) in present for earlier in range(1, number)):
            kept.append(entry)
        else:
            cause = "The file lacks a like row with a lower number. Add that, or renumber this."
            importer.source.refuse(entry, cause, _COLUMN)
    return kept


def nth(alike: list[T], number: int) -> T | None:
    return alike[number - 1] if 0 < number <= len(alike) else None


def number_occurrences(rows: list[dict[str, Any]], identity: Identity) -> None:
    """Number identical rows from the second on, so that an import does not drop them as repeats."""
    if len(rows) < 2:
        return
    seen: Counter[Hashable] = Counter()
    for row in rows:
        seen[key := identity(row)] += 1
        if seen[key] > 1:
            row[_COLUMN] = seen[key]
