"""The survey status report of a ship or a fleet, as a PDF. It holds nothing later than its day."""

from datetime import date
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from regulations.dates import spell
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus, status_on
from workplace.page_sections import REPORT_SECTIONS
from workplace.report_table import ReportTable
from workplace.ship import details
from workplace.ship.cycles import Cycles, cycles
from workplace.ship.due import due_rows, grouped
from workplace.ship.status_tables import status_tables
from workplace.ship.timeline import Timeline, timeline
from workplace.ship.verdict import Verdict, beyond_annex_vi, verdict

TEMPLATE = Path(__file__).parent / "status_report.typ"
# The report is made while the user waits.
MOST_SHIPS = 50
WORST_FIRST = ("danger", "unknown", "warning", "info", "good", "neutral")


def status_report(records: ShipRecords, on: date, today: date) -> bytes:
    ship = _ship(records, status_on(records, on))
    return _render({"subject": ship["name"], "summary": None, "ships": [ship]}, on, today)


def fleet_status_report(fleet: list[ShipRecords], selection: str, on: date, today: date) -> bytes:
    """Print a summary, the ships in trouble first, and then each ship's report in that order."""
    statuses = ((records, status_on(records, on)) for records in fleet)
    judged = [(records, status, verdict(records, status)) for records, status in statuses]
    judged.sort(key=lambda each: WORST_FIRST.index(each[2].tone))
    count = ngettext("%d ship", "%d ships", len(fleet)) % len(fleet)
    headings = (_("Ship"), _("Verdict"), _("Next"), _("By"))
    rows = [_summary(status, found) for _records, status, found in judged]
    contents = {
        "subject": " · ".join(filter(None, (count, selection))),
        "summary": _printed(ReportTable(_("Summary"), headings, rows, (4, 5.5, 5, 2.2))),
        "ships": [_ship(records, status) for records, status, _found in judged],
    }
    return _render(contents, on, today)


def _render(contents: dict[str, Any], on: date, today: date) -> bytes:
    # Typst is slow to import, and most processes never print.
    from certificates.documents.office import house_style
    from certificates.pdf.renderer import render, spell_out_missing

    note = _("Made on %(day)s from the office's records. It is not a certificate.")
    forecast = _("It supposes that nothing more is done until then.") if on > today else ""
    contents |= {
        "title": _("Survey status report"),
        "as_on": f"{_('Status on %(day)s.') % {'day': spell(on)}} {forecast}",
        "note": note % {"day": spell(today)},
    }
    style = house_style(english=True)
    # One character that no font has must not cost the whole report.
    return render(TEMPLATE, spell_out_missing(contents, style), style)


def _summary(status: ShipStatus, found: Verdict) -> tuple[str, str, str, date | None]:
    name = f"{status.ship.name} · {status.ship.identifier}"
    first = next(iter(grouped(due_rows(status, None, every_certificate=True), status.on)), None)
    return (
        name,
        found.headline,
        first.what if first else "",
        first.items[0].closes if first else None,
    )


def _ship(records: ShipRecords, status: ShipStatus) -> dict[str, Any]:
    ship, on, found = records.ship, status.on, verdict(records, status)
    line = cycles(records, status) if beyond_annex_vi(status) else timeline(records, on)
    tables = [
        *status_tables(records, status),
        *(table for section in REPORT_SECTIONS for table in section(records, on)),
    ]
    return {
        "name": f"{ship.name} · {ship.identifier}",
        "verdict": {
            "tone": found.tone,
            "headline": found.headline,
            "why": [str(found.reason), *found.notes],
        },
        "timeline": line and _drawn(line),
        "warnings": line.misfits if line else [],
        "particulars": [
            (label, value or _("Unknown")) for label, value in details.particulars(ship).items()
        ],
        "tables": [_printed(table) for table in tables if table.rows or table.empty],
    }


def _drawn(line: Timeline) -> dict[str, Any]:
    lanes = list(zip((_("Certificate"), _("Windows"), _("Surveys")), line.lanes, strict=True))
    if isinstance(line, Cycles):
        lanes = [
            (f"– {name}" if name else f"{' · '.join(row.names)}\n{row.last_day}".strip(), marks)
            for row in line.rows
            for name, marks in row.lanes
        ]
    return {
        "lanes": [(name, [(*m.place, m.tone, m.label) for m in marks]) for name, marks in lanes],
        "folded": isinstance(line, Cycles),
        "years": [(year, place.left) for year, place in line.years],
        "now": (spell(line.on), line.now.left),
    }


def _printed(table: ReportTable) -> dict[str, Any]:
    def cell(value: Any) -> str:
        return (
            spell(value) if isinstance(value, date) else "—" if value in (None, "") else str(value)
        )

    return {
        "title": str(table.title),
        "headings": [str(heading) for heading in table.headings],
        "widths": list(table.widths) or [1] * len(table.headings),
        "rows": [[cell(value) for value in row] for row in table.rows],
        "empty": str(table.empty),
    }
