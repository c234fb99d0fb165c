"""The survey status report, as a PDF. It holds only what had happened by its day."""

from datetime import date
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from regulations.certificates.cycle import cycle
from regulations.certificates.extensions import GROUNDS
from regulations.certificates.windows import Outcome
from regulations.dates import spell
from ships.labels import STATUSES
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus, status_on
from surveys.models import DueKind
from workplace.page_sections import REPORT_SECTIONS
from workplace.queue.rows import item_row
from workplace.report_table import ReportTable
from workplace.ship import details
from workplace.ship.due import by_urgency
from workplace.ship.timeline import Timeline, outcome_in_words, timeline
from workplace.ship.verdict import verdict

TEMPLATE = Path(__file__).parent / "status_report.typ"


def status_report(records: ShipRecords, on: date, today: date) -> bytes:
    # Typst is slow to import, and most processes never print.
    from certificates.documents.office import house_style
    from certificates.pdf.renderer import render, spell_out_missing

    style = house_style(english=True)
    # One character that no font has must not cost the whole report.
    return render(TEMPLATE, spell_out_missing(_contents(records, on, today), style), style)


def _contents(records: ShipRecords, on: date, today: date) -> dict[str, Any]:
    ship, status = records.ship, status_on(records, on)
    found, line = verdict(records, status), timeline(records, on)
    tables = [
        _due(status),
        _certificates(records, status),
        _windows(records, on),
        _extensions(status),
        _surveys(records, on),
        _findings(records, on),
        *(table for section in REPORT_SECTIONS for table in section(records, on)),
    ]
    note = _("Made on %(day)s from the office's records. It is not a certificate.")
    forecast = _("It supposes that nothing more is done until then.") if on > today else ""
    return {
        "title": _("Survey status report"),
        "ship": f"{ship.name} · {ship.identifier}",
        "as_on": f"{_('Status on %(day)s.') % {'day': spell(on)}} {forecast}",
        "verdict": {"tone": found.tone, "headline": found.headline, "why": str(found.reason)},
        "timeline": line and _drawn(line),
        "warnings": line.misfits if line else [],
        "particulars": [
            (label, value or _("Unknown")) for label, value in details.particulars(ship).items()
        ],
        "tables": [_printed(table) for table in tables if table.rows or table.empty],
        "note": note % {"day": spell(today)},
    }


def _drawn(line: Timeline) -> dict[str, Any]:
    return {
        "lanes": [[(*mark.place, mark.tone, mark.label) for mark in lane] for lane in line.lanes],
        "names": [_("Certificate"), _("Windows"), _("Surveys")],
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


def _due(status: ShipStatus) -> ReportTable:
    rows = []
    for item in by_urgency(status):
        row = item_row(item, None, status.on)
        booking = row.warning or (row.detail if item.booked_for else "")
        why = f"{item.reason} {booking}"
        rows.append((f"{row.what} ({item.regulation})", item.opens, item.closes, row.label, why))
    headings = (_("Item and regulation"), _("Opens"), _("Last day"), _("State"), _("Why"))
    return ReportTable(
        _("What is due"), headings, rows, (3.3, 2.2, 2.2, 2.3, 6.5), _("Nothing is due.")
    )


def _certificates(records: ShipRecords, status: ShipStatus) -> ReportTable:
    rows = []
    for row in details.certificate_rows(records.certificates, status):
        certificate, standing = row.certificate, row.standing
        if certificate.valid_from <= status.on:
            state = STATUSES[standing.status] if standing else certificate.get_state_display()
            until = (standing and standing.valid_until) or certificate.expires_on
            rows.append((str(certificate), certificate.issuer, certificate.issued_on, until, state))
    headings = (_("Certificate"), _("Issued by"), _("Issued on"), _("Valid until"), _("Status"))
    return ReportTable(_("Certificates"), headings, rows, (4.5, 4, 2, 2, 2.1), _("None on record."))


def _windows(records: ShipRecords, on: date) -> ReportTable:
    current = records.iapp_on(on)
    rows = [
        (
            DueKind(window.kind.value).label,
            window.opens,
            window.due,
            window.closes,
            outcome_in_words(window, window.held_on, on)[1],
        )
        for window in (cycle(current[1], on).windows if current else ())
        if window.outcome is not Outcome.OWED
    ]
    headings = (_("Window"), _("Opens"), _("Anniversary"), _("Closes"), _("Outcome"))
    return ReportTable(_("Windows met in this term"), headings, rows, (3, 2, 2, 2, 6))


def _extensions(status: ShipStatus) -> ReportTable:
    certificate = status.iapp_certificate
    rows = [
        (f"{GROUNDS[each.paragraph]} ({each.paragraph})", each.granted_on, each.until, each.port)
        for each in (certificate.extensions.all() if certificate else ())
        if not each.voided_on and each.granted_on <= status.on
    ]
    headings = (_("Ground"), _("Granted on"), _("Until"), _("Port of survey"))
    return ReportTable(_("Extensions"), headings, rows, (8, 2, 2, 3))


def _surveys(records: ShipRecords, on: date) -> ReportTable:
    rows = [
        (str(survey), survey.completed_on, survey.place, survey.get_timing_display())
        for survey in reversed(records.completed_by(on))
    ]
    headings = (_("Survey"), _("Completed on"), _("Place"), _("Timing"))
    return ReportTable(_("Surveys held"), headings, rows, (5, 3, 4, 3), _("None on record."))


def _findings(records: ShipRecords, on: date) -> ReportTable:
    rows = [
        (
            finding.regulation,
            finding.get_severity_display(),
            finding.description,
            finding.due_on,
            finding.closed_on if finding.closed_on and finding.closed_on <= on else _("Open"),
        )
        for finding in reversed(records.findings)
        if finding.raised_on <= on
    ]
    headings = (_("Regulation"), _("Severity"), _("Finding"), _("Due"), _("Closed on"))
    return ReportTable(_("Findings"), headings, rows, (2, 1.7, 7.3, 2, 2), _("None."))
