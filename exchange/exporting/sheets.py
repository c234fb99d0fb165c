"""Writing rows to the sheets of a workbook. Users' text is only ever written as text."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from common.reading.cells import as_text
from common.reading.numbers import spell_number
from exchange.importing import values
from exchange.importing.entries import DATES
from exchange.importing.fields import Field
from exchange.importing.record_columns import Row

# What a sheet holds under its header. XlsxWriter drops any further row without a word.
MOST_ROWS = 1_048_575
_NUMBERS = (
    *(values.quantity, values.factor),
    *(values.tonnage, values.eedi, values.attained, values.year),
    *(values.count, values.ordinal, values.months, values.power, values.degrees),
)
_WIDE = ("name", "company", "contact_email", "issuer", "remarks", "finding_text", "task_text")
# Day 0 of a workbook, for every date after February 1900.
_EPOCH = date(1899, 12, 30).toordinal()


class SheetWriter:
    """The rows of one kind. They run on to a further sheet, which the import also reads."""

    def __init__(self, book: Any, kind: str, fields: Sequence[Field]) -> None:
        self._book, self._title, self._fields = book, kind.capitalize(), fields
        self._places = {field.name: at for at, field in enumerate(fields)}
        self._heading = book.add_format({"bold": True, "bg_color": "#DCEBF6"})
        self._day, self._text = (book.add_format({"num_format": f}) for f in ("d mmm yyyy", "@"))
        self._written = 0
        self.sheet = self._begin(self._title)

    def add(self, row: Row) -> None:
        full, number = divmod(self._written, MOST_ROWS)
        if full and not number:
            self.sheet = self._begin(f"{self._title} {full + 1}")
        self._written += 1
        for name, value in row.items():
            if not (value is None or value is False or value == ""):
                self._write(number + 1, self._places[name], value)

    def _begin(self, title: str) -> Any:
        sheet = self._book.add_worksheet(title)
        for at, field in enumerate(self._fields):
            # As text, so that a spreadsheet keeps leading zeros and takes 9.5 for no date.
            style = None if field.parse in _NUMBERS else self._text
            width = 30 if field.name in _WIDE else max(14, len(field.name) + 3)
            sheet.set_column(at, at, width, self._day if field.parse in DATES else style)
            sheet.write_string(0, at, field.name, self._heading)
        sheet.freeze_panes(1, 0)
        return sheet

    def _write(self, number: int, at: int, value: Any) -> None:
        if isinstance(value, str):
            # XlsxWriter takes text of this shape for markup of its own, and writes it unescaped.
            looks_like_markup = value.startswith("<r>") and value.endswith("</r>")
            self.sheet.write_string(number, at, f"{value} " if looks_like_markup else value)
        elif value is True:
            self.sheet.write_string(number, at, "yes")
        elif isinstance(value, float) and float(as_text(value)) != value:
            # A workbook keeps 15 digits, and the rest can decide how an index is rounded.
            self.sheet.write_string(number, at, spell_number(value))
        elif not isinstance(value, date):
            self.sheet.write_number(number, at, value)
        elif value.year < 1910:
            # A workbook cannot hold a date before 1900, and the reader doubts the next few.
            self.sheet.write_string(number, at, value.isoformat())
        else:
            self.sheet.write_number(number, at, value.toordinal() - _EPOCH, self._day)
