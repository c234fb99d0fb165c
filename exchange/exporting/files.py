"""Rows to CSV or XLSX. Users' text is only ever written as text."""

import csv
import io
from collections.abc import Iterable, Sequence
from datetime import date
from typing import IO, Any

import xlsxwriter
from django.db.models import QuerySet

from exchange.exporting.rows import ROWS, Row
from exchange.importing import values
from exchange.importing.entries import DATES
from exchange.importing.fields import Field
from exchange.importing.run import IMPORTERS
from exchange.reading.numbers import spell_number
from ships.models import Ship
from ships.plain_text import as_cell

EVERYTHING = "all"
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_NUMBERS = (values.tonnage, values.eedi, values.attained, values.year)


def write_export(out: IO[bytes], kind: str, file_format: str, ships: QuerySet[Ship]) -> None:
    """`kind` may be EVERYTHING for a workbook, which then has a sheet of each."""
    if file_format == "csv":
        _write_csv(out, _exported(kind), ROWS[kind](ships))
        return
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        for each in ROWS if kind == EVERYTHING else [kind]:
            _write_sheet(book, each, _exported(each), ROWS[each](ships))


def write_template(out: IO[bytes], kind: str, file_format: str) -> None:
    """The usual columns and no rows: an example left in by mistake would be imported."""
    usual = [field for field in IMPORTERS[kind].fields if field.usual]
    if file_format == "csv":
        _write_csv(out, usual, [])
        return
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = _write_sheet(book, kind, usual, [])
        for at, field in enumerate(usual):
            rule: dict[str, Any] = {"validate": "any"}
            if isinstance(field.parse, values.Choice):
                rule = {"validate": "list", "source": field.parse.shown.split(", ")}
            tip = {"input_title": field.name, "input_message": field.about, "show_error": False}
            sheet.data_validation(1, at, 5000, at, rule | tip)
        guide = book.add_worksheet("Guide")
        guide.set_column(0, 0, 22)
        guide.set_column(1, 1, 110)
        guide.write_row(0, 0, ["Column", "Meaning"], book.add_format({"bold": True}))
        for number, field in enumerate(_exported(kind), start=1):
            guide.write_row(number, 0, [field.name, field.description])


def _exported(kind: str) -> list[Field]:
    return [field for field in IMPORTERS[kind].fields if field.exported]


def _write_csv(out: IO[bytes], fields: Sequence[Field], rows: Iterable[Row]) -> None:
    # Without the byte order mark, Excel reads the file in the machine's own code page.
    text = io.TextIOWrapper(out, encoding="utf-8-sig", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(field.name for field in fields)
        writer.writerows([_spelled(row.get(field.name)) for field in fields] for row in rows)
    finally:
        text.detach()


def _spelled(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, float):
        return spell_number(value)
    return "" if value is None else as_cell(str(value))


def _write_sheet(book: Any, kind: str, fields: Sequence[Field], rows: Iterable[Row]) -> Any:
    sheet = book.add_worksheet(kind.capitalize())
    heading = book.add_format({"bold": True, "bg_color": "#DCEBF6"})
    day, text = (book.add_format({"num_format": code}) for code in ("d mmm yyyy", "@"))
    for at, field in enumerate(fields):
        # As text, so that a spreadsheet keeps leading zeros and takes 9.5 for no date.
        style = day if field.parse in DATES else None if field.parse in _NUMBERS else text
        wide = field.name in ("name", "company", "contact_email", "issuer", "remarks")
        sheet.set_column(at, at, 30 if wide else max(14, len(field.name) + 3), style)
        sheet.write_string(0, at, field.name, heading)
    sheet.freeze_panes(1, 0)
    for number, row in enumerate(rows, start=1):
        for at, field in enumerate(fields):
            value = row.get(field.name)
            if isinstance(value, date):
                # A workbook cannot hold a date before 1900, and the reader doubts the next few.
                if value.year < 1910:
                    sheet.write_string(number, at, value.isoformat())
                else:
                    sheet.write_datetime(number, at, value, day)
            elif value is True:
                sheet.write_string(number, at, "yes")
            elif value and isinstance(value, str):
                _write_text(sheet, number, at, value)
            elif value:
                sheet.write_number(number, at, value)
    return sheet


def _write_text(sheet: Any, number: int, at: int, text: str) -> None:
    # XlsxWriter takes text of this shape for markup of its own, and would write it unescaped.
    looks_like_markup = text.startswith("<r>") and text.endswith("</r>")
    sheet.write_string(number, at, f"{text} " if looks_like_markup else text)
