"""Dates in cells. One order of day and month holds for a whole file, and it is never guessed."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache

from common.reading.cells import Cell, as_text, clean
from common.reading.errors import ReadingError
from common.spellings import DateOrder, date_readings, parse_typed_date, spell_date

ORDER_NAMES = {
    DateOrder.DMY: "day first",
    DateOrder.MDY: "month first",
    DateOrder.YMD: "year first",
}
# Day 0 of a spreadsheet, for every date after February 1900.
_EPOCH = date(1899, 12, 30)
_FROM_1904 = date(1904, 1, 1) - _EPOCH
# Five digits, so that no year is taken for one: 1927 to 2099.
_SERIAL = re.compile(r"([1-6][0-9]{4}|7[0-2][0-9]{3})(?:[.,](?:[0-9]{1,2}|[0-9]{4,}))?")
_DATE_LIKE = re.compile(r"\d\D+\d|^\s*(?:\d{5}|\d{8})\s*$")


@lru_cache(maxsize=32768)
def _readings(cell: Cell, year_first: bool = False) -> Mapping[DateOrder, date]:
    if isinstance(cell, date):
        if cell.year < 1910:
            # 2010 typed into a cell that is formatted as a date shows as 2 July 1905.
            raise ValueError("This is a year or a small number in a cell formatted as a date.")
        return date_readings(cell.isoformat())
    text = as_text(cell).removesuffix(".0")
    if serial := _SERIAL.fullmatch(text):
        return dict.fromkeys(DateOrder, _EPOCH + timedelta(days=int(serial[1])))
    return date_readings(text, year_first=year_first)


@lru_cache(maxsize=32768)
def possible_dates(cell: Cell) -> frozenset[date]:
    """Give what the cell could mean as a date, under any order."""
    if isinstance(cell, str) and not _DATE_LIKE.search(cell):
        return frozenset()
    try:
        return frozenset(_readings(clean(cell)).values())
    except ValueError:
        return frozenset()


def is_date(cell: Cell) -> bool:
    return bool(possible_dates(cell))


def parse_date(cell: Cell, order: DateOrder | None = None, *, from_1904: bool = False) -> date:
    """Parse a cell as a date. Raises ValueError, also for 03/04/2027 without an order."""
    if from_1904 and _SERIAL.fullmatch(as_text(cell)):
        return parse_date(cell) + _FROM_1904
    readings = _readings(cell, order == DateOrder.YMD and not _has_month_name(cell))
    if order is None:
        days = set(readings.values())
        return days.pop() if len(days) == 1 else parse_typed_date(as_text(cell))
    if order not in readings:
        raise ValueError(f"This is not a date written {ORDER_NAMES[order]}.")
    return readings[order]


def _has_month_name(cell: Cell) -> bool:
    return isinstance(cell, str) and any(character.isalpha() for character in cell)


class OrderEvidence:
    """Collects a file's dates to find their order of day, month and year."""

    def __init__(self) -> None:
        self._possible = set(DateOrder)
        self._proof = ""
        self._contradiction = ""
        # The first date of each kind that depends on the order.
        self._doubts: dict[tuple[DateOrder, ...], tuple[str, Mapping[DateOrder, date]]] = {}

    def observe(self, cell: Cell, place: str) -> None:
        try:
            readings = _readings(cell)
        except ValueError:
            return
        if len(set(readings.values())) > 1:
            self._doubts.setdefault(tuple(readings), (f"{as_text(cell)} in {place}", readings))
        if self._possible <= readings.keys():
            return
        example = f"{as_text(cell)} in {place}"
        if self._possible & readings.keys():
            self._possible &= readings.keys()
            self._proof = example
        elif not self._contradiction:
            self._contradiction = example

    def consult(self, other: "OrderEvidence") -> None:
        """Narrow the possible orders by those of the rows left out, if these are consistent."""
        narrowed = self._possible & other._possible
        if narrowed and narrowed != self._possible and not other._contradiction:
            self._possible, self._proof = narrowed, other._proof

    def decide(self) -> tuple[DateOrder | None, str]:
        """Return the order, or None if no date depends on it, and a note on how it is known."""
        if self._contradiction:
            raise ReadingError(
                f"The file mixes orders of day and month: {self._proof}, but "
                f"{self._contradiction}. Mend the dates, or say which order is right.",
                option="date_order",
            )
        if not self._doubts:
            return None, ""
        if len(self._possible) == 1:
            order = next(iter(self._possible))
            return order, f"Dates are read {ORDER_NAMES[order]}, as {self._proof} shows."
        for example, readings in self._doubts.values():
            days = sorted({day for order, day in readings.items() if order in self._possible})
            if len(days) > 1:
                raise ReadingError(
                    f"{example} could be {' or '.join(map(spell_date, days))}, and no other "
                    "date in the file decides it. Say which comes first, the day or the month.",
                    option="date_order",
                )
        return min(self._possible), ""
