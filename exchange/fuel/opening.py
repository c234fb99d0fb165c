"""Opening a file of fuel reports, and making sure that no fuel in it is passed over."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from common.reading import Column, ReadingError, Row, Table, read_table
from common.reading.cells import as_text, words
from common.reading.headers import Vocabulary
from common.reading.numbers import is_number
from common.reading.sheets import Line
from common.reading.table import HEADER_DEPTH
from exchange.fuel.fuel_columns import HEADINGS, is_of_fuel
from exchange.importing.fields import WHICH_SHIP
from exchange.importing.options import Options
from exchange.importing.register import Register
from exchange.layouts import two_row_headers
from ships.roles import Actor

# ruff: noqa: SIM905
_FUELS = frozenset(
    [word for each in HEADINGS for word in words(each.name) if word != "other"]
    + "hsfo lsfo lsmgo ulsmgo ulsd gasoil ifo mfo lpg biofuel biodiesel bio fame hvo lbg ammonia "
    "hydrogen".split()
)
_BLEND = re.compile(r"(?:b|ifo|rm[a-k])[0-9]+")
_OTHER_UNITS = frozenset("kg kt lt lbs m3 cbm l litres liters bbl gal 000 1000 thousand".split())
_OF_A_TOTAL = _OTHER_UNITS | frozenset(
    "fuel oil blend consumption consumed cons total t mt tonnes tons metric in 180 380".split()
)


@dataclass
class FuelList:
    table: Table
    # The ship of the rows that name none.
    ship: dict[str, str]

    def rows(self) -> Iterator[Row]:
        for row in self.table.rows():
            if self.ship and not any(row.values.get(each.name) for each in WHICH_SHIP):
                row.values |= self.ship
            yield row


def open_fuel(
    data: bytes,
    columns: Sequence[Column],
    options: Options,
    *,
    usual_sheets: Sequence[str],
    actor: Actor | None,
    check: bool = True,
) -> FuelList:
    """Find the table, whose header may have a fuel above its consumers. Raises ReadingError."""
    vocabulary = Vocabulary(columns)
    table = read_table(
        data,
        columns,
        encoding=options.encoding,
        sheet=options.sheet,
        usual_sheets=usual_sheets,
        mapping=options.mapping,
        check=check,
        reshape=lambda sheet: replace(
            sheet, lines=lambda: _with_one_header(sheet.lines(), vocabulary)
        ),
    )
    if check:
        _check_fuels_read(table)
    return FuelList(table, Register(actor).chosen(options.ship) if options.ship and check else {})


def _with_one_header(lines: Iterator[Line], vocabulary: Vocabulary) -> Iterator[Line]:
    # Rows with a year have no date to tell them from headings, so only the top is looked at.
    top = list(islice(lines, HEADER_DEPTH))
    first = next((at for at, line in enumerate(top) if _has_figures(line)), len(top))
    yield from two_row_headers.joined(iter(top[:first]), vocabulary)
    yield from top[first:]
    yield from lines


def _has_figures(line: Line) -> bool:
    return sum(is_number(as_text(cell)) for cell in line[1]) > 1


def _check_fuels_read(table: Table) -> None:
    """Refuse a file whose fuel would be left out or misread, which would falsify the rating."""
    for at, heading in enumerate(table.header):
        if at in table.chosen:
            continue
        said = set(words(" ".join((heading, *table.units[at : at + 1]))))
        fuels = {word for word in said if word in _FUELS or _BLEND.fullmatch(word)}
        if is_of_fuel(table.mapping.get(at, "")) or (fuels and said - fuels <= _OF_A_TOTAL):
            if said & _OTHER_UNITS:
                cause = "is not in tonnes. Convert it, or set it aside"
            elif at not in table.mapping:
                cause = (
                    "seems to hold a fuel that would be left out of the rating. Say which it is: "
                    "hfo, lfo, diesel, propane and so on, or other"
                )
            else:
                continue
            raise ReadingError(f"The column “{heading[:60]}” {cause}.", option="column")
