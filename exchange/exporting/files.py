"""Writing exports and templates as CSV or XLSX. Users' text is only ever written as text."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import IO, Any

import xlsxwriter
from django.db.models import QuerySet
from xlsxwriter.utility import xl_range_abs

from common.plain_text import as_cell
from common.reading.numbers import spell_number
from exchange.exporting.rows import KINDS, kinds_on_record, rows_of
from exchange.exporting.sheets import SheetWriter
from exchange.importing import values
from exchange.importing.fields import Field
from exchange.importing.record_columns import Row
from exchange.importing.run import IMPORTERS
from ships.models import Ship

EVERYTHING = "all"
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def write_export(out: IO[bytes], kind: str, file_format: str, ships: QuerySet[Ship]) -> None:
    """Write the ships' records of one kind, or of EVERYTHING as a workbook with a sheet of each."""
    if file_format == "csv":
        _write_csv(out, _exported(kind), KINDS[kind](ships))
        return
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        kinds = kinds_on_record() if kind == EVERYTHING else [kind]
        sheets = {each: SheetWriter(book, each, _exported(each)) for each in kinds}
        for each, row in rows_of(ships, kinds):
            sheets[each].add(row)


def write_template(out: IO[bytes], kind: str, file_format: str) -> None:
    """Write the usual columns with no rows: an example left in by mistake would be imported."""
    usual = [field for field in IMPORTERS[kind].fields if field.usual]
    if file_format == "csv":
        _write_csv(out, usual, [])
        return
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet, guide = SheetWriter(book, kind, usual).sheet, book.add_worksheet("Guide")
        for at, field in enumerate(usual):
            rule: dict[str, Any] = {"validate": "any"}
            if isinstance(field.parse, values.Choice):
                choices = field.parse.shown.split(", ")
                rule = {"validate": "list", "source": _list_source(choices, guide, 3 + at)}
            # Excel takes a title of 32 characters.
            tip = {
                "input_title": field.name[:32],
                "input_message": field.about,
                "show_error": False,
            }
            sheet.data_validation(1, at, 5000, at, rule | tip)
        guide.set_column(0, 0, 22)
        guide.set_column(1, 1, 110)
        guide.write_row(0, 0, ["Column", "Meaning"], book.add_format({"bold": True}))
        for number, field in enumerate(_guided(kind), start=1):
            guide.write_row(number, 0, [field.name, field.description])


def _list_source(choices: list[str], guide: Any, column: int) -> list[str] | str:
    """Return a drop-down's source. Excel takes only 255 characters, so more go in hidden cells."""
    if len(",".join(choices)) <= 255:
        return choices
    guide.write_column(1, column, choices)
    guide.set_column(column, column, options={"hidden": True})
    return f"={guide.name}!{xl_range_abs(1, column, len(choices), column)}"


def _exported(kind: str) -> list[Field]:
    return [field for field in IMPORTERS[kind].fields if field.exported]


def _guided(kind: str) -> list[Field]:
    # A fuel report has columns that an export spells otherwise, such as VLSFO with its grade.
    return list(IMPORTERS[kind].fields) if kind == "fuel" else _exported(kind)


def _write_csv(out: IO[bytes], fields: Sequence[Field], rows: Iterable[Row]) -> None:
    # Without the byte order mark, Excel reads the file in the machine's own code page.
    text = io.TextIOWrapper(out, encoding="utf-8-sig", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(field.name for field in fields)
        places = {field.name: at for at, field in enumerate(fields)}
        for row in rows:
            # Most of a row's cells are empty.
            cells = [""] * len(fields)
            for name, value in row.items():
                if value is not None:
                    cells[places[name]] = _spelled(value)
            writer.writerow(cells)
    finally:
        text.detach()


def _spelled(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else ""
    if isinstance(value, float):
        return spell_number(value)
    return as_cell(str(value))
