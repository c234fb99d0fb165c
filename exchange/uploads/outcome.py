"""The results of an import, as stored for the upload's page."""

import csv
import io
from itertools import islice
from typing import Any

from common.plain_text import as_cell
from common.reading import Table
from exchange.importing.entries import shown
from exchange.importing.report import OUTCOMES, SAMPLE, Problem, Report
from regulations.certificates.table import type_of

_EXAMPLES = 3
# Each is a field of the preview, and a request holds 1,000 of those.
MOST_NAMES = 300


def layout_of(table: Table) -> dict[str, Any]:
    rows = [row.cells for row in islice(table.rows(), 50)]
    columns = []
    for at, heading in enumerate(table.header):
        cells = (shown(cells[at]).strip()[:40] for cells in rows if at < len(cells))
        examples = list(dict.fromkeys(filter(None, cells)))[:_EXAMPLES]
        if heading or examples:
            name = table.mapping.get(at, "")
            columns.append({"at": at + 1, "heading": heading, "name": name, "examples": examples})
    return {"columns": columns, "sheets": table.sheet_names}


def outcome_of(report: Report) -> dict[str, Any]:
    return {
        "counts": {outcome: report.counts[outcome] for outcome in OUTCOMES},
        "notes": report.notes,
        "names": [
            {"name": name, "kind": report.names[name], "rows": rows}
            for name, rows in report.name_counts.most_common(MOST_NAMES)
        ],
        "unfollowed": [type_of(kind).short_title for kind in report.unfollowed],
        "followed": report.followed,
        "left_out": len({problem.place for problem in report.left_out}),
        "samples": report.samples,
        "errors": [
            row for group in report.grouped_errors()[:SAMPLE] for row in _first_of(report, group)
        ],
        "error_count": len(report.errors),
        "warnings": [
            {**group[0].as_json(), "more": len(group) - 1}
            for group in report.grouped_warnings()[:SAMPLE]
        ],
        "warning_count": len(report.warnings),
    }


def _first_of(report: Report, group: list[Problem]) -> list[dict[str, Any]]:
    rows = [problem.as_json() for problem in report.examples(group, _EXAMPLES)]
    rows[-1]["more"] = len(group) - len(rows)
    return rows


def problems_file(report: Report) -> bytes:
    """Return a CSV file of every error and warning. The page shows only the first."""
    if not (report.errors or report.warnings):
        return b""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["level", "sheet", "row", "column", "value", "cause"])
    for level, problems in (("error", report.errors), ("warning", report.warnings)):
        for problem in problems:
            place = problem.place
            column = f"{place.part}: {problem.column}" if place.part else problem.column
            cells = (place.sheet, place.row, column, problem.value, problem.cause)
            writer.writerow([level, *(as_cell(str(cell)) for cell in cells)])
    return text.getvalue().encode("utf-8-sig")
