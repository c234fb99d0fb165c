"""The refused rows as a file that can be mended and imported with no options."""

import csv
import io
from contextlib import suppress

from exchange.importing import values
from exchange.importing.entries import DATES, Source
from exchange.importing.fields import Field
from exchange.importing.report import Place
from exchange.reading import Cell
from exchange.reading.cells import as_text, clean
from exchange.reading.headers import Vocabulary
from exchange.reading.numbers import spell_number
from ships.plain_text import as_cell

CAUSE = "refused_because"


def refused_rows(source: Source, vocabulary: Vocabulary) -> bytes:
    table, causes = source.table, dict[Place, list[str]]()
    for error in source.report.errors:
        column = f"{error.column}: " if error.column else ""
        causes.setdefault(error.place, []).append(f"{column}{error.cause}")
    by_name = {each.name: each for each in source.fields}
    fields = {at: by_name[name] for at, name in table.mapping.items()}
    # A file of refused rows that is refused again gets new causes in place of the old.
    skip = 1 if table.header[0] == CAUSE else 0

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([CAUSE, *map(as_cell, _headings(source, vocabulary)[skip:])])
    for row in table.rows():
        if found := causes.get(Place(row.sheet, row.number)):
            cells = [_settled(cell, fields.get(at), source) for at, cell in enumerate(row.cells)]
            writer.writerow(map(as_cell, [" ".join(found), *cells[skip:]]))
    return text.getvalue().encode("utf-8-sig")


def _headings(source: Source, vocabulary: Vocabulary) -> list[str]:
    """The file's own, but where the user corrected the mapping."""
    headings = []
    for at, heading in enumerate(source.table.header):
        chosen, found = source.table.mapping.get(at), vocabulary.match([heading]).mapping.get(0)
        headings.append(heading if chosen == found else chosen or f"ignored {heading}")
    return headings


def _settled(cell: Cell, field: Field | None, source: Source) -> str:
    """The rows that settled the order of dates and the decimal mark may not be among these."""
    with suppress(ValueError):
        if field and field.parse in DATES:
            return as_text(field.parse(clean(cell), source.conventions))
        if field and field.parse is values.tonnage:
            return spell_number(field.parse(clean(cell), source.conventions))
    return as_text(cell)
