"""A list as a file, streamed so that its length does not matter."""

import csv
import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from common.plain_text import as_cell
from common.xlsx import CONTENT, workbook
from reports.lists.listing import Listing

FORMATS = {"csv": "text/csv; charset=utf-8", "xlsx": f"{CONTENT}.sheet"}


def export(listing: Listing, file_format: str) -> StreamingHttpResponse:
    columns = [(str(column.title), column.width) for column in listing.export_columns()]
    if file_format == "csv":
        content = _csv([title for title, _width in columns], listing.exported())
    else:
        content = workbook(str(listing.title), columns, listing.exported())
    name = f"{listing.route}-{listing.today}.{file_format}"
    return StreamingHttpResponse(
        filter(None, content),
        content_type=FORMATS[file_format],
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )


def _csv(titles: list[str], rows: Iterator[list[Any]]) -> Iterator[bytes]:
    # Without the byte order mark, Excel reads the file in the machine's own code page.
    yield "\ufeff".encode()
    batch = [titles]
    while batch:
        text = io.StringIO()
        csv.writer(text).writerows(map(_cells, batch))
        yield text.getvalue().encode()
        batch = list(islice(rows, 1000))


def _cells(row: list[Any]) -> list[Any]:
    return [
        as_cell(value) if type(value) is str else f"{value:.10g}" if type(value) is float else value
        for value in row
    ]
