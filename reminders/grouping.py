"""Verifications that are held at an IAPP survey, and so are reminded of together with it."""

from collections.abc import Iterable
from datetime import date
from typing import Protocol, TypeVar

from surveys.due.kinds import VERIFICATION_KINDS
from surveys.models.due import WINDOW_KINDS


class Dated(Protocol):
    """A due item, or a reminder of one."""

    @property
    def ship_id(self) -> int: ...

    @property
    def kind(self) -> str: ...

    @property
    def closes(self) -> date | None: ...


D = TypeVar("D", bound=Dated)


def group_by_visit(items: Iterable[D]) -> list[tuple[D, list[D]]]:
    """Pair each item with the verifications held at it: those that close with its window."""
    groups: list[tuple[D, list[D]]] = [(item, []) for item in items]
    windows = {(item.ship_id, item.closes): on for item, on in groups if item.kind in WINDOW_KINDS}
    kept = []
    for item, verifications in groups:
        if item.kind in VERIFICATION_KINDS and (item.ship_id, item.closes) in windows:
            windows[item.ship_id, item.closes].append(item)
        else:
            kept.append((item, verifications))
    return kept
