"""The refused rows as a file that can be mended and imported with no options."""

import csv
import io
from contextlib import suppress

from common.plain_text import as_cell
from common.reading import Cell
from common.reading.cells import as_text, clean
from common.reading.headers import Vocabulary
from common.reading.numbers import spell_number
from exchange.importing import values
from exchange.importing.entries import DATES, Source
from exchange.importing.fields import Field
from exchange.importing.report import Place

CAUSE = "refused_because"


def refused_rows(source: Source, vocabulary: Vocabulary) -> bytes:
    table, causes = source.table, dict[Place, list[str]]()
    for error in (*source.report.errors, *source.report.left_out):
        column = f"{error.column}: " if error.column else ""
        causes.setdefault(error.place, []).append(f"{column}{error.cause}")
    by_name = {each.name: each for each in source.fields}
    fields = {at: by_name[name] for at, name in table.mapping.items()}
    # A file of refused rows that is refused again gets new causes in place of the old.
    skip = 1 if table.header[0] == CAUSE else 0
    # What a title, a heading or a row of surveys gave, which will not be in this file.
    added = [each for each in source.fields if each.name not in table.mapping.values()]

    text = io.StringIO()
    writer = csv.writer(text)
    headings = [*(each.name for each in added), *_headings(source, vocabulary)[skip:]]
    writer.writerow([CAUSE, *map(as_cell, headings)])
    for row in source.rows():
        if not row.left_out and (found := causes.get(Place(row.sheet, row.number, row.part))):
            cells = [*row.cells, *[""] * (len(table.header) - len(row.cells))]
            for at, each in fields.items():
                if (value := row.values.get(each.name, "")) != clean(cells[at]):
                    cells[at] = value
            first = [_unambiguous(row.values.get(each.name, ""), each, source) for each in added]
            rest = [_unambiguous(cell, fields.get(at), source) for at, cell in enumerate(cells)]
            writer.writerow(map(as_cell, [" ".join(found), *first, *rest[skip:]]))
    return text.getvalue().encode("utf-8-sig")


def _headings(source: Source, vocabulary: Vocabulary) -> list[str]:
    """Return the file's own headings, changed where the user corrected the mapping."""
    headings = []
    for at, heading in enumerate(source.table.header):
        chosen, found = source.table.mapping.get(at), vocabulary.match([heading]).mapping.get(0)
        headings.append(heading if chosen == found else chosen or f"ignored {heading}")
    return headings


def _unambiguous(cell: Cell, field: Field | None, source: Source) -> str:
    """Spell a date or tonnage so that it can be read only one way.

    The rows that showed the order of dates and the decimal mark may not be among the refused.
    """
    with suppress(ValueError):
        if field and field.parse in DATES:
            return as_text(field.parse(clean(cell), source.conventions))
        if field and field.parse in (values.tonnage, values.quantity):
            return spell_number(field.parse(clean(cell), source.conventions))
    return as_text(cell)
