"""XLSX, XLS and ODS, opened in a process of their own.

calamine holds a sheet as a full grid, so a tiny file with one far cell asks for gigabytes, and
Rust ends the process when it cannot have them. That process must not be the web server.
"""

import fnmatch
import io
import pickle
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from common.reading.errors import ReadingError
from common.reading.limits import Limits, megabytes
from common.reading.sheets import Line, Sheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKER = Path(__file__).with_name("workbook_worker.py")
_ERROR_CELL = re.compile(rb'<c r="([A-Z]{1,3}[0-9]{1,7})"[^<>]{0,60} t="e"')
_XML_1904 = re.compile(rb"""date1904=["'](?:1|true)["']|null-date[^>]*="1904-01-01""")
# The record Date1904, set, and the start of the record CalcPrecision that follows it.
_XLS_1904 = re.compile(rb"\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00")
_DAMAGED = "The file is damaged, or is not a workbook. Save it again as XLSX or CSV."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes, limits: Limits) -> list[Sheet]:
    if data.startswith(_ZIP):
        _check_unpacked_size(data, limits)
    elif "EncryptedPackage".encode("utf-16-le") in data:
        raise ReadingError("The workbook is protected by a password. Save it without one.")
    # -P keeps this folder, whose numbers.py would hide Python's, off the worker's path.
    command = [sys.executable, "-P", str(_WORKER), str(limits.workbook_memory), str(limits.rows)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.workbook_time, check=False
        )
    except subprocess.TimeoutExpired:
        raise ReadingError(
            f"The workbook takes more than {limits.workbook_time} s to open. Save it as CSV."
        ) from None
    if done.returncode:
        raise ReadingError(_cause(done.stderr.decode(errors="replace").lower(), limits))
    sheets = []
    for name, hidden, rows, batches in pickle.loads(done.stdout):
        limits.check_shape(rows=rows)
        sheets.append(Sheet(lines=partial(_lines, batches), name=name, hidden=hidden))
    return sheets


def error_cells_note(data: bytes) -> str:
    """Describe the cells with errors such as #REF!, which calamine reads as empty."""
    found: list[bytes] = []
    with suppress(zipfile.BadZipFile, NotImplementedError, RuntimeError, zlib.error):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for name in fnmatch.filter(archive.namelist(), "xl/worksheets/*.xml"):
            with archive.open(name) as sheet:
                while len(found) <= 10 and (chunk := sheet.read(1 << 22)):
                    found += _ERROR_CELL.findall(chunk) if b't="e"' in chunk else []
    cells = b", ".join(found[:10]).decode() + (" and others" if len(found) > 10 else "")
    return cells and f"Errors such as #REF! or #N/A are read as empty cells: {cells}."


def counts_from_1904(data: bytes) -> bool:
    """Tell whether day 0 of the workbook is 1 January 1904, as on old Macs."""
    if data.startswith(_OLE):
        return _XLS_1904.search(data) is not None
    with suppress(zipfile.BadZipFile, NotImplementedError, RuntimeError, zlib.error):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for name in {"xl/workbook.xml", "content.xml"}.intersection(archive.namelist()):
            with archive.open(name) as part:
                return _XML_1904.search(part.read(1 << 22)) is not None
    return False


def _check_unpacked_size(data: bytes, limits: Limits) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise ReadingError(_DAMAGED) from None
    if size > limits.unpacked_size:
        raise ReadingError(
            f"The workbook unpacks to more than the limit of {megabytes(limits.unpacked_size)}."
        )


def _cause(complaint: str, limits: Limits) -> str:
    if "password" in complaint:
        return "The workbook is protected by a password. Save it without one."
    if "memory" in complaint or "limit exceeded" in complaint:
        return (
            f"The workbook needs more than the limit of {megabytes(limits.workbook_memory)} to "
            "open. Delete any stray cells far below or beside the table, or save it as CSV."
        )
    return _DAMAGED


def _lines(batches: list[bytes]) -> Iterator[Line]:
    for batch in batches:
        yield from pickle.loads(zlib.decompress(batch))
