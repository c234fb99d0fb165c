"""Run by workbooks.py: a workbook on standard input, its rows pickled on standard output."""

import io
import pickle
import sys
import zlib
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime
from itertools import islice
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_BATCH = 2000
# Title rows and the header do not count against the limit on rows.
_ALLOWANCE = 50


def main(memory: int, most_rows: int) -> None:
    # Windows has no such limit, and macOS refuses it.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = [
        (
            about.name,
            about.visible != SheetVisibleEnum.Visible,
            *_pack(workbook.get_sheet_by_name(about.name), most_rows),
        )
        for about in workbook.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet
    ]
    pickle.dump(sheets, sys.stdout.buffer)


def _pack(sheet: CalamineSheet, most_rows: int) -> tuple[int, list[bytes]]:
    if sheet.start is None:
        return 0, []
    lines = (
        (number, [cell if type(cell) in (str, float) else _plain(cell) for cell in cells])
        for number, cells in enumerate(_unmerged(sheet), start=1)
        if cells.count("") < len(cells)
    )
    count, batches = -_ALLOWANCE, []
    while count <= most_rows and (batch := list(islice(lines, _BATCH))):
        count += len(batch)
        batches.append(zlib.compress(pickle.dumps(batch), 1))
    return count, batches


def _unmerged(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """Yield the rows, repeating a cell that is merged down several of them in each."""
    starts: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        starts.setdefault(top, []).append((left - (sheet.start or (0, 0))[1], bottom))
    running: dict[int, tuple[Any, int]] = {}
    for number, cells in enumerate(sheet.iter_rows()):
        running = {at: merged for at, merged in running.items() if merged[1] >= number}
        for at, (value, _bottom) in running.items():
            cells[at] = value
        for at, bottom in starts.get(number, ()):
            if 0 <= at < len(cells):
                running[at] = cells[at], bottom
        yield cells


def _plain(cell: object) -> str | float | date:
    if isinstance(cell, datetime):
        return cell.date()
    if isinstance(cell, date):
        return cell
    if isinstance(cell, int) and not isinstance(cell, bool):
        return float(cell)
    return str(cell)


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]))
