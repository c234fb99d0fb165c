"""Reading CSV and other delimited text, a line at a time."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from common.reading.cells import Cell, clean, unshield
from common.reading.errors import ReadingError
from common.reading.sheets import Line, Sheet

# Where two fit equally well the earlier wins: a comma may also be a decimal mark.
SEPARATORS = ("\t", ";", "|", ",", " ")
_LONGEST_LINE = 1_000_000
_END = "\uffff"
_DECLARED = re.compile(r'"?sep=(.)"?\s*$', re.IGNORECASE)
# A unit in brackets belongs to the word before it.
_GAP = re.compile(r"\s+(?![\s(\[])")


def candidate_sheets(data: bytes, encoding: str) -> list[Sheet]:
    """Return one sheet for each separator that the text might use. The header decides later."""
    start = _open(data, encoding).read(65536)
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", start)) > len(start) / 50 + 1:
        raise ReadingError("The file is not a table. Use CSV, TSV, XLSX, XLS or ODS.")
    if re.match(r"\s*(<[?!a-z]|\{\s*\"|\[\s*\{)", start, re.IGNORECASE):
        raise ReadingError(
            "The file is a web page, XML or JSON, whatever its name says. "
            "Open it in a spreadsheet and save it as XLSX or CSV."
        )
    declared = _DECLARED.match(start.partition("\n")[0].strip("\r"))
    if declared and declared[1] not in '"\r':
        separators = [declared[1]]
    else:
        separators = [separator for separator in SEPARATORS if separator in start] or [","]
    return [Sheet(lines=partial(_lines, data, encoding, s), separator=s) for s in separators]


def row_fault(cells: Sequence[Cell], width: int, separator: str) -> str:
    """Say why a row's cells may not lie under their headings, or return ""."""
    if len(cells) > width and any(clean(cell) for cell in cells[width:]):
        return (
            f"The row has more cells than the header's {width}. "
            "Put quotation marks around any value that holds the separator."
        )
    for cell in cells:
        if not isinstance(cell, str) or "\n" not in cell or cell.count(separator) < width - 1:
            continue
        # An address may hold line breaks and commas too, but no IMO number.
        if len(cells) != width or re.search(r"\b\d{7}\b", cell):
            return "A stray quotation mark joins this row to the rows below it."
    return ""


def _open(data: bytes, encoding: str) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(data), encoding=encoding, newline=None)


def _text_lines(data: bytes, encoding: str) -> Iterator[str]:
    for line in iter(partial(_open(data, encoding).readline, _LONGEST_LINE), ""):
        if len(line) == _LONGEST_LINE:
            raise ReadingError(f"A line is longer than the limit of {_LONGEST_LINE:,} characters.")
        # The fence around a table that was copied from a message or a README.
        yield "\n" if line.startswith("```") else line


def _lines(data: bytes, encoding: str, separator: str) -> Iterator[Line]:
    text = _text_lines(data, encoding)
    if separator == " ":
        yield from enumerate((_GAP.split(line.strip()) for line in text), start=1)
        return
    # Strict mode refuses harmless things such as a space after a closing quote. A quote that is
    # never closed is caught by its swallowing the end marker instead.
    reader = csv.reader(chain(text, [_END]), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, start=1):
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise ReadingError(f"Row {number} opens a quotation mark that is never closed.")
            yield number, [unshield(c) if c[:1] in ("'", "=") else c for c in cells]
    except csv.Error:
        raise ReadingError(
            f"Row {number + 1} has a cell of more than {csv.field_size_limit():,} characters, "
            "or a quotation mark that is never closed."
        ) from None
