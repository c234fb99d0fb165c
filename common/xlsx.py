"""An XLSX file that is sent while it is written.

XlsxWriter gives its first byte only after the last row, which for a million rows is later than a
proxy waits. A table of text, numbers and days needs very little of the format.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name

# Excel's limit, less the heading. Further rows go on further sheets.
SHEET_ROWS = 1_048_575
DAY_ZERO = date(1899, 12, 30).toordinal()
# Excel takes 1900 for a leap year, so earlier days have no reliable number.
FIRST_DAY = date(1900, 3, 1)
# What XML cannot hold, and text that would be read as the escape for it.
UNFIT = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f"{SCHEMAS}/spreadsheetml/2006/main"
RELATIONS = f"{SCHEMAS}/officeDocument/2006/relationships"
CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
# Style 1 is a day and style 2 a heading.
STYLES = (
    f'<styleSheet xmlns="{MAIN}">'
    '<numFmts count="1"><numFmt numFmtId="164" formatCode="d\\ mmm\\ yyyy"/></numFmts>'
    '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>'
    '<cellXfs count="3"><xf/><xf numFmtId="164" applyNumberFormat="1"/>'
    '<xf fontId="1" applyFont="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
)


class _Spool:
    """Where the archive is written. It cannot seek, so ZipFile never goes back."""

    def __init__(self) -> None:
        self.parts: list[bytes] = []

    def write(self, data: bytes) -> int:
        self.parts.append(data)
        return len(data)

    def flush(self) -> None: ...

    def take(self) -> bytes:
        taken, self.parts = b"".join(self.parts), []
        return taken


def workbook(
    title: str, columns: Sequence[tuple[str, int]], rows: Iterable[Sequence[Any]]
) -> Iterator[bytes]:
    """Yield the bytes of a workbook, in which text is only ever written as text.

    `columns` are headings and widths.
    """
    spool: Any = _Spool()
    rows, sheets = iter(rows), 0
    with ZipFile(spool, "w", ZIP_DEFLATED, compresslevel=2) as archive:
        while (first := list(islice(rows, 1))) or not sheets:
            sheets += 1
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                for text in _sheet(columns, chain(first, islice(rows, SHEET_ROWS - 1))):
                    sheet.write(text.encode())
                    yield spool.take()
        for name, text in _frame(title, sheets).items():
            archive.writestr(name, DECLARATION + text)
    yield spool.take()


def _sheet(columns: Sequence[tuple[str, int]], rows: Iterator[Sequence[Any]]) -> Iterator[str]:
    letters = [xl_col_to_name(index) for index in range(len(columns))]
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{width + 2}" customWidth="1"/>'
        for number, (_title, width) in enumerate(columns, 1)
    )
    heading = "".join(
        _text(f"{letter}1", title, ' s="2"')
        for letter, (title, _width) in zip(letters, columns, strict=True)
    )
    yield (
        f'{DECLARATION}<worksheet xmlns="{MAIN}"><sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f'</sheetView></sheetViews><cols>{widths}</cols><sheetData><row r="1">{heading}</row>'
    )
    last = 1
    while batch := list(islice(rows, 1000)):
        parts = []
        for row in batch:
            last += 1
            cells = [
                _cell(f"{letter}{last}", value)
                for letter, value in zip(letters, row, strict=True)
                if value is not None and value != ""
            ]
            parts.append(f'<row r="{last}">{"".join(cells)}</row>')
        yield "".join(parts)
    yield f'</sheetData><autoFilter ref="A1:{letters[-1]}{last}"/></worksheet>'


def _cell(place: str, value: Any) -> str:
    if isinstance(value, date) and value >= FIRST_DAY:
        return f'<c r="{place}" s="1"><v>{value.toordinal() - DAY_ZERO}</v></c>'
    if isinstance(value, int | float):
        return f'<c r="{place}"><v>{value}</v></c>'
    return _text(place, str(value))


def _text(place: str, text: str, style: str = "") -> str:
    text = escape(UNFIT.sub(lambda found: f"_x{ord(found[0]):04X}_", text))
    return f'<c r="{place}"{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _frame(title: str, count: int) -> dict[str, str]:
    """Build the parts of the archive that name the sheets."""
    title = re.sub(r"[\[\]:*?/\\']", " ", title)[:27]
    sheets = {n: f"worksheets/sheet{n}.xml" for n in range(1, count + 1)}
    kinds = {"workbook.xml": "sheet.main", "styles.xml": "styles"}
    overrides = "".join(
        f'<Override PartName="/xl/{part}" ContentType="{CONTENT}.{kind}+xml"/>'
        for part, kind in (kinds | dict.fromkeys(sheets.values(), "worksheet")).items()
    )
    tabs = "".join(
        f'<sheet name={quoteattr(f"{title} {n}" if n > 1 else title)} sheetId="{n}" r:id="r{n}"/>'
        for n in sheets
    )
    return {
        "[Content_Types].xml": f'<Types xmlns="{SCHEMAS}/package/2006/content-types">'
        '<Default Extension="xml" ContentType="application/xml"/><Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{overrides}'
        "</Types>",
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relations(
            [*(("worksheet", part) for part in sheets.values()), ("styles", "styles.xml")]
        ),
        "xl/styles.xml": STYLES,
    }


def _relations(targets: list[tuple[str, str]]) -> str:
    entries = "".join(
        f'<Relationship Id="r{number}" Type="{RELATIONS}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{entries}</Relationships>'
