"""Numbers under either decimal mark. One mark holds for a whole file, and it is never guessed."""

import math
import re
import unicodedata
from collections.abc import Iterable
from enum import StrEnum
from functools import lru_cache

from common.reading.cells import Cell, as_text


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class AmbiguousNumber(ValueError):
    pass


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '’])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    # Lakhs and crores: 1,20,000.
    indian = rf"[1-9][0-9]?(?:[{thousands}][0-9]{{2}})+[{thousands}][0-9]{{3}}"
    whole = f"{grouped}|{indian}" if thousands == "," else grouped
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{decimal}]?[0-9])(?P<whole>{whole}|[0-9]*)"
        rf"(?:[{decimal}](?P<part>[0-9]+))?(?P<power>[eE][+-]?[0-9]{{1,3}})?"
    )


_PATTERNS = {DecimalMark.POINT: _pattern(".", ","), DecimalMark.COMMA: _pattern(",", ".")}


@lru_cache(maxsize=8192)
def number_readings(text: str) -> dict[DecimalMark, float]:
    """Return what `text` means under each decimal mark that it allows; empty if no number."""
    plain = "".join(_plain(character) for character in text.strip()) if len(text) < 60 else ""
    readings = {}
    for mark, pattern in _PATTERNS.items():
        found = pattern.fullmatch(plain)
        if found and not (found["gap"] and found["power"]):
            whole = re.sub("[^0-9]", "", found["whole"]) or "0"
            value = float(f"{found['sign']}{whole}.{found['part'] or 0}{found['power'] or ''}")
            if math.isfinite(value):
                readings[mark] = value
    return readings


def _plain(character: str) -> str:
    if character in "−–":
        return "-"
    # Full-width digits and fixed spaces are digits and spaces, but 10² is not 102.
    kind = unicodedata.category(character)
    return character if kind == "No" else unicodedata.normalize("NFKC", character)


def is_number(text: str) -> bool:
    return bool(number_readings(text))


def find_decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """Return the decimal mark that the cells prove, or None if they prove neither or both."""
    proved: set[DecimalMark] = set()
    for cell in cells:
        if isinstance(cell, str) and len(readings := number_readings(cell)) == 1:
            proved.update(readings)
    return proved.pop() if len(proved) == 1 else None


def parse_number(cell: Cell, mark: DecimalMark | None = None) -> float:
    """Parse a cell as a number.

    Raises AmbiguousNumber for 12,500 without a mark, and ValueError for what is no number.
    """
    if isinstance(cell, float) and math.isfinite(cell):
        return cell
    text = as_text(cell)
    if len(text) < 16 and text.isascii() and text.isdigit():
        return float(text)
    readings = number_readings(text)
    if not readings:
        raise ValueError("This is not a number.")
    if mark is None:
        values = sorted(set(readings.values()))
        if len(values) > 1:
            raise AmbiguousNumber(f"{text} could be {values[0]:.15g} or {values[1]:.15g}.")
        return values[0]
    if mark not in readings:
        raise ValueError(f"This is not a number with a decimal {mark}, as the file's others are.")
    return readings[mark]


def spell_number(value: float) -> str:
    """Spell a number so that it reads back exactly without a known decimal mark."""
    text = repr(float(value)).removesuffix(".0")
    return f"{text}0" if len(set(number_readings(text).values())) > 1 else text
