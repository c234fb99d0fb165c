"""Parsers from a cell to the value of a field. Each raises ValueError with the cause."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email

from common.reading.cells import Cell, as_text, says_nothing, words
from common.reading.dates import parse_date
from common.reading.numbers import DecimalMark, number_readings, parse_number
from common.spellings import DateOrder, date_readings
from exchange.reading.flags import parse_flag
from exchange.reading.identifiers import parse_call_sign, parse_imo
from exchange.reading.ship_types import parse_ship_type
from regulations.certificates.names import CertificateName, recognise, without_numbering
from regulations.certificates.table import TYPES

LOWEST_EEDI, HIGHEST_EEDI = 0.1, 1000
# Where an empty cell means "as in the register", this means "nothing".
BLANK = "(blank)"
_TONNES = re.compile(r"\s*(?:gt|grt|dwt|mt|t|tonnes?|tons?|т)\.?$", re.IGNORECASE)
_INDEX = re.compile(r"(?P<label>[^\d(:]*)[(:]?\s*(?P<number>[\d.,eE+-]*)\s*(?:g\D*2?\D*)?\)?")
_FULL_WIDTH = str.maketrans("．，（）", ".,()")
_REGULATION = re.compile(r"(?:reg(?:ulation)?\.? ?)?([0-9]+(?:[.,][0-9]+)*)", re.IGNORECASE)
_PERIOD = re.compile(r"(?:every )?([0-9]{1,3})(?:\.0)? ?(?:m|months?|(y|yrs?|years?))?", re.I)
_YEAR = re.compile(r"(?:1[89]|2[01])[0-9]{2}")


@dataclass(frozen=True, slots=True)
class Conventions:
    """The conventions for dates and numbers that apply to a whole file."""

    order: DateOrder | None = None
    mark: DecimalMark | None = None
    from_1904: bool = False


Parser = Callable[[Cell, Conventions], Any]


class LeftOut(ValueError):
    """Raised for a value that is dropped with a warning, while its row is still imported."""


class OnlyYear(LeftOut):
    def __init__(self, year: int) -> None:
        super().__init__("A year is not a date, so the date is left empty.")
        self.year = year


def text(cell: Cell, conventions: Conventions) -> str:
    return as_text(cell).replace("\n", " ")


def paragraphs(cell: Cell, conventions: Conventions) -> str:
    return as_text(cell)


def regulation(cell: Cell, conventions: Conventions) -> str:
    """Read a regulation's number, so that “Reg. 14” and a spreadsheet's 14.0 both count as 14."""
    spelled = text(cell, conventions)
    found = _REGULATION.fullmatch(spelled)
    return found[1].replace(",", ".").removesuffix(".0") if found else spelled


def imo(cell: Cell, conventions: Conventions) -> str:
    if as_text(cell).strip("0") == "":
        raise LeftOut("Zero is read as “no IMO number”.")
    return parse_imo(cell)


def call_sign(cell: Cell, conventions: Conventions) -> str:
    return parse_call_sign(cell)


def flag(cell: Cell, conventions: Conventions) -> str:
    return parse_flag(as_text(cell))


def ship_type(cell: Cell, conventions: Conventions) -> tuple[str, str]:
    found, tanker_kind = parse_ship_type(as_text(cell))
    return found.value, tanker_kind.value if tanker_kind else ""


def plain_ship_type(cell: Cell, conventions: Conventions) -> str:
    return ship_type(cell, conventions)[0]


def day(cell: Cell, conventions: Conventions) -> date:
    return parse_date(cell, conventions.order, from_1904=conventions.from_1904)


def latest_day(cell: Cell, conventions: Conventions) -> date:
    """Read the latest of the dates that a cell lists."""
    return max(day(each, conventions) for each in listed(cell))


def listed(cell: Cell) -> list[Cell]:
    return [part.strip() for part in cell.split(";")] if isinstance(cell, str) else [cell]


def building_day(cell: Cell, conventions: Conventions) -> date:
    if _YEAR.fullmatch(digits := as_text(cell).removesuffix(".0")):
        raise OnlyYear(int(digits))
    return day(cell, conventions)


def year(cell: Cell, conventions: Conventions) -> int:
    """Read a year, also from a month or a date if every order of its parts gives the same."""
    spelled = as_text(cell)
    years = {int(n) for n in number_readings(spelled).values() if n.is_integer() and n > 1000}
    years = years or {int(part) for part in re.findall(r"\d+", spelled) if _YEAR.fullmatch(part)}
    years = years or {reading.year for reading in date_readings(spelled).values()}
    if len(years) != 1 or not 1800 <= min(years) <= 2100:
        raise ValueError("This is not a plausible year.")
    return years.pop()


def count(cell: Cell, conventions: Conventions) -> int:
    if not re.fullmatch(r"[0-9]{1,4}", digits := as_text(cell).removesuffix(".0")):
        raise ValueError("Give a whole number, such as 1.")
    return int(digits)


def months(cell: Cell, conventions: Conventions) -> int:
    """Read a period: "6", "6 months" or "5 years"."""
    found = _PERIOD.fullmatch(as_text(cell))
    if not (found and int(found[1])):
        raise ValueError("Give a number of months, such as 6.")
    return int(found[1]) * (12 if found[2] else 1)


def ranges(cell: Cell, conventions: Conventions) -> dict[str, list[str | None]]:
    """Read what `spell_ranges` writes."""
    found = {}
    try:
        for part in as_text(cell).split(";"):
            key, first, last = part.replace("=", "/").strip().split("/")
            opens, closes = date.fromisoformat(first or last), date.fromisoformat(last)
            found[key] = [opens.isoformat() if first else None, closes.isoformat()]
            if opens > closes or not 1990 < closes.year < 2200:
                raise ValueError
    except ValueError:
        raise ValueError("Write each as WINDOW=FIRST/LAST, with days such as 2027-03-09.") from None
    return found


def spell_ranges(printed: Mapping[str, list[str | None]]) -> str:
    return "; ".join(
        f"{key}={first or ''}/{last}" for key, (first, last) in sorted(printed.items())
    )


def certificate_kind(cell: Cell, conventions: Conventions) -> str:
    spelled = as_text(cell).strip()
    found = CertificateName(spelled) if spelled in TYPES else recognise(spelled)
    if not found:
        raise ValueError(f"“{spelled[:40]}” is not one of: {', '.join(TYPES)}.")
    return found.kind


def certificate_kinds(cell: Cell, conventions: Conventions) -> tuple[str, ...]:
    names = filter(str.strip, re.split("[;,]", as_text(cell)))
    return tuple(certificate_kind(name, conventions) for name in names)


def track(cell: Cell, conventions: Conventions) -> str:
    return text(cell, conventions).casefold()


def ordinal(cell: Cell, conventions: Conventions) -> int:
    if not (number := count(cell, conventions)):
        raise ValueError("The first is 1.")
    return number


def power(cell: Cell, conventions: Conventions) -> float:
    return parse_number(cell, conventions.mark)


def quantity(cell: Cell, conventions: Conventions) -> float:
    return parse_number(without_unit(cell), conventions.mark)


def factor(cell: Cell, conventions: Conventions) -> float:
    """Read a figure such as a CII. None is in the thousands, so 7,221 needs no convention."""
    if isinstance(cell, str) and (readings := number_readings(cell)):
        return min(readings.values())
    return parse_number(cell)


def degrees(cell: Cell, conventions: Conventions) -> float:
    """Read decimal degrees. No position is in the thousands, so a comma is a decimal mark."""
    with suppress(ValueError):
        if abs(value := float(as_text(cell).replace(",", "."))) <= 180:
            return value
    raise ValueError("Give decimal degrees, such as -35.9.")


@dataclass(frozen=True)
class OrBlank:
    parse: Parser

    def __call__(self, cell: Cell, conventions: Conventions) -> Any:
        return BLANK if cell == BLANK else self.parse(cell, conventions)


def without_unit(cell: Cell) -> Cell:
    return _TONNES.sub("", cell) if isinstance(cell, str) and not cell.isdigit() else cell


def tonnage(cell: Cell, conventions: Conventions) -> float:
    value = parse_number(without_unit(cell), conventions.mark)
    if value == 0:
        raise LeftOut("Zero is read as “not known”.")
    return value


def eedi(cell: Cell, conventions: Conventions) -> float:
    return _index(cell, labels=("", "eedi"))


def technical_efficiency(cell: Cell, conventions: Conventions) -> float:
    """Read an EEDI from the EU's column, which holds an estimate (EIV) for some ships."""
    return _index(cell, labels=("eedi",))


def attained(cell: Cell, conventions: Conventions) -> float:
    """Read an attained index, with or without its unit. The row's kind says which it is."""
    found = _match_index(cell)
    readings = number_readings(found["number"]) if found and not found["label"].strip() else {}
    if not readings:
        raise ValueError("Give the figure alone, such as 4.56.")
    if not LOWEST_EEDI <= (value := min(readings.values())) <= HIGHEST_EEDI:
        raise ValueError(f"An index outside {LOWEST_EEDI} to {HIGHEST_EEDI} is not plausible.")
    return value


def _match_index(cell: Cell) -> re.Match[str] | None:
    return _INDEX.fullmatch(as_text(cell)[:100].translate(_FULL_WIDTH))


def _index(cell: Cell, *, labels: tuple[str, ...]) -> float:
    found = _match_index(cell)
    label = found["label"].strip().casefold() if found else "?"
    if label == "eiv":
        raise ValueError("An EIV is an estimate, not an EEDI.")
    if not found or label not in labels:
        raise ValueError("This is not marked as an EEDI.")
    # 4.567 needs no convention here: no ship has an index in the thousands.
    readings = number_readings(found["number"]).values()
    if not readings:
        raise ValueError("No figure is given.")
    if not LOWEST_EEDI <= min(readings) <= HIGHEST_EEDI:
        raise ValueError(f"An EEDI outside {LOWEST_EEDI} to {HIGHEST_EEDI} is not plausible.")
    return min(readings)


def emails(cell: Cell, conventions: Conventions) -> tuple[str, ...]:
    """Read one address or several, bare or as a mail program copies them: Name <address>."""
    found: list[str] = []
    for part in re.split(r"[;,\n]", re.sub(r'"[^"]*"', "", as_text(cell))):
        named = re.fullmatch(r"[^<>@]*<([^<>]*)>\s*", part)
        found += [named[1]] if named else part.split()
    addresses = [address.lower().removeprefix("mailto:") for address in found]
    try:
        for address in addresses or [""]:
            validate_email(address if len(address) <= 254 else "")
    except ValidationError:
        raise ValueError("This is not an email address.") from None
    return tuple(dict.fromkeys(addresses))


class Choice:
    """One of a few values, each under its own name or those given for it."""

    def __init__(self, spellings: Mapping[Any, str], *, noise: str = "", shown: str = "") -> None:
        self._noise = set(words(noise))
        self.shown = shown or ", ".join(map(str, spellings))
        self._values = {
            self._key(name): value
            for value, names in spellings.items()
            for name in (str(value), *names.split("|"))
            if name
        }

    def _key(self, spelled: str) -> tuple[str, ...]:
        if "E+" in spelled.upper() and (readings := number_readings(spelled)):
            spelled = as_text(min(readings.values()))
        return tuple(word for word in words(spelled) if word not in self._noise)

    def knows(self, cell: Cell) -> bool:
        return self._key(as_text(cell)) in self._values

    def __call__(self, cell: Cell, conventions: Conventions) -> Any:
        if not self.knows(cell):
            raise ValueError(f"This is not one of: {self.shown}.")
        return self._values[self._key(as_text(cell))]


class CertificateKinds(Choice):
    """The kinds that are imported, under these spellings or any in the table of names."""

    @property
    def imported(self) -> set[str]:
        return {*self._values.values(), *TYPES}

    def find(self, spelled: str) -> CertificateName | None:
        """Give the kind, and the term if the name says it."""
        if spelled in TYPES:
            return CertificateName(spelled)
        if found := recognise(spelled):
            return found
        kind = self._values.get(self._key(without_numbering(spelled)))
        return CertificateName(kind) if kind else None

    def knows(self, cell: Cell) -> bool:
        return bool(self.find(as_text(cell)))

    def __call__(self, cell: Cell, conventions: Conventions) -> Any:
        if not self.knows(cell):
            raise ValueError(f"This is not one of: {self.shown}.")
        return self.find(as_text(cell))


def is_blank_word(cell: Cell, parser: Parser) -> bool:
    """Tell whether a cell is "N/A" or the like, with no meaning in its column (NA is Namibia)."""
    if not says_nothing(cell):
        return False
    if isinstance(parser, OrBlank):
        return is_blank_word(cell, parser.parse)
    if isinstance(parser, Choice):
        return not parser.knows(cell)
    return not (parser is flag and cell == "NA")


YES = "yes|y|1|1.0|x|oui|vrai|sí|verdadero|да|истина"
NO = "no|n|0|0.0|non|faux|falso|нет|ложь"
yes_or_no = Choice({True: YES, False: NO}, shown="yes, no")
