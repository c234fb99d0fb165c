"""The tables of a ship's status report. In each, what is overdue or not valid comes first."""

from datetime import date

from django.utils.translation import gettext as _

from certificates.models import Certificate
from regulations.certificates.cycle import cycle
from regulations.certificates.standing import NOT_VALID, Status
from regulations.certificates.table import type_of
from regulations.certificates.windows import Outcome
from regulations.dates import spell
from ships.labels import STATUSES
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from surveys.models import DueItem, DueKind, Finding, Survey
from surveys.models.due import WINDOW_KINDS
from workplace.queue.rows import Row
from workplace.report_table import ReportTable
from workplace.ship import details
from workplace.ship.due import due_rows, track_of
from workplace.ship.timeline import outcome_in_words
from workplace.ship.verdict import beyond_annex_vi

WORST_FIRST = (*NOT_VALID, Status.NONE, Status.UNCONFIRMED, Status.VALID, Status.NOT_REQUIRED, None)
# The surveys that count as the last one of a kind. Any survey of the cycle does for an annual.
COUNT_AS: dict[str, tuple[str, ...]] = {
    DueKind.BOTTOM: (Survey.Kind.BOTTOM,),
    DueKind.RENEWAL: Survey.FULL,
    DueKind.INTERMEDIATE: (Survey.Kind.INTERMEDIATE,),
}


def status_tables(records: ShipRecords, status: ShipStatus) -> list[ReportTable]:
    on, rows = status.on, due_rows(status, None, every_certificate=True)
    due = [(row, row.item) for row in rows if row.item]
    certificates = details.certificate_rows(
        [*records.certificates, *records.other_certificates], status
    )
    findings = [finding for finding in records.findings if finding.raised_on <= on]
    return [
        _certificates(certificates, status),
        _extensions(certificates, on),
        _surveys_due(records, [pair for pair in due if _is_survey(pair[1])], status),
        _conditions([f for f in findings if f.severity in Finding.WITHOUT_SURVEY], status),
        _findings([f for f in findings if f.severity in Finding.OF_SURVEYS], on),
        # The tables above give the findings, and the expiry of what is not surveyed.
        _duties([pair for pair in due if pair[1].kind not in (*WINDOW_KINDS, DueKind.FINDING)]),
        _windows(records, status),
        _surveys_held(records, on),
    ]


def _is_survey(item: DueItem) -> bool:
    return item.kind in WINDOW_KINDS and type_of(item.certificate_kind).is_surveyed


def _certificates(certificates: list[details.CertificateRow], status: ShipStatus) -> ReportTable:
    found: list[tuple[Status | None, tuple[str | date | None, ...]]] = []
    for row in certificates:
        certificate, standing = row.certificate, row.standing
        replaced = row.is_past and certificate.kind not in Certificate.ANNEX_VI
        if certificate.valid_from > status.on or replaced:
            continue
        until = (standing and standing.valid_until) or certificate.expires_on
        cells = (
            certificate.short_title,
            certificate.number,
            certificate.issuer,
            _("Unknown") if certificate.issue_date_presumed else certificate.issued_on,
            until or _("No expiry"),
            certificate.get_term_display() if until else "",
            str(STATUSES[standing.status]) if standing else certificate.get_state_display(),
        )
        found.append((standing.status if standing else None, cells))
    for each in status.certificates:
        if not each.certificate and each.standing.status is Status.NONE:
            found.append((Status.NONE, (each.series.short_title, *[""] * 5, _("Not on record"))))
    found.sort(key=lambda pair: WORST_FIRST.index(pair[0]))
    headings = (_("Certificate"), _("Number"), _("Issued by"), _("Issued on"), _("Valid until"))
    return ReportTable(
        _("Certificates"),
        (*headings, _("Term"), _("Status")),
        [cells for _status, cells in found],
        (3.4, 2.7, 2.9, 2, 2, 1.8, 2.1),
        _("None on record."),
    )


def _extensions(certificates: list[details.CertificateRow], on: date) -> ReportTable:
    rows = [
        (
            str(row.certificate),
            f"{ground} ({each.citation})",
            each.granted_on,
            each.until,
            each.port,
        )
        for row in certificates
        for each, ground in row.extensions
        if row.standing and not each.voided_on and each.granted_on <= on
    ]
    headings = (_("Certificate"), _("Ground"), _("Granted on"), _("Until"), _("Port of survey"))
    return ReportTable(_("Extensions"), headings, rows, (3.4, 7, 2, 2, 2.5))


def _surveys_due(
    records: ShipRecords, due: list[tuple[Row, DueItem]], status: ShipStatus
) -> ReportTable:
    """List every window that has opened, and beyond Annex VI only the next of each track."""
    rows, listed = [], set()
    for row, item in due:
        key = track_of(item) if item.kind in Survey.PERIODIC else item.key
        if key in listed and row.state == "upcoming" and beyond_annex_vi(status):
            continue
        listed.add(key)
        days = _range(item.opens, item.closes)
        if item.printed_differs:
            days += "\n" + _("Issuer printed: %s") % _range(item.printed_opens, item.printed_closes)
        state = "\n".join(filter(None, (row.label, row.warning or row.detail)))
        what = (
            f"IAPP: {row.what.lower()}"
            if item.is_annex_vi and beyond_annex_vi(status)
            else row.what
        )
        last_done = _last_done(records, item, status.on)
        rows.append((f"{what} ({item.regulation})", last_done, item.due, days, state))
    headings = (_("Survey and regulation"), _("Last done"), _("Due date"), _("Range"), _("Status"))
    return ReportTable(_("Surveys due"), headings, rows, (6.7, 2, 2, 4.1, 2.1), _("None is due."))


def _range(first: date | None, last: date | None) -> str:
    start = f"{spell(first)} –" if first else _("up to")
    return f"{start} {spell(last)}" if last else ""


def _last_done(records: ShipRecords, item: DueItem, on: date) -> date | None:
    """Find the last survey of an item's kind, among her surveys and on her certificates."""
    series = records.series(item.certificate_kind, item.series)
    kinds = COUNT_AS.get(item.kind, (*Survey.PERIODIC, *Survey.FULL))
    held = [(s.kind, s.track, s.completed_on) for s in series.completed_by(on)]
    for certificate in series.in_law:
        held += [(e.kind, e.track, e.completed_on) for e in certificate.endorsements]
        held.append((Survey.Kind.RENEWAL, "", certificate.full_survey_on))
    days = (day for kind, track, day in held if kind in kinds and track in ("", item.track))
    return max((day for day in days if day and day <= on), default=None)


def _duties(due: list[tuple[Row, DueItem]]) -> ReportTable:
    rows = []
    for row, item in due:
        booking = row.warning or (row.detail if item.booked_for else "")
        why = f"{item.reason} {booking}"
        rows.append((f"{row.what} ({item.regulation})", item.opens, item.closes, row.label, why))
    headings = (_("Item and regulation"), _("Opens"), _("Last day"), _("Status"), _("Why"))
    return ReportTable(_("Other items due"), headings, rows, (4.2, 2, 2, 2.1, 6.6))


def _windows(records: ShipRecords, status: ShipStatus) -> ReportTable:
    on = status.on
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
    return ReportTable(_("IAPP windows met in this term"), headings, rows, (3, 2, 2, 2, 6))


def _surveys_held(records: ShipRecords, on: date) -> ReportTable:
    """List her surveys, the latest first, with those of one day and place in one row."""
    together: dict[tuple[date, str, str], list[str]] = {}
    for survey in (*records.surveys, *records.other_surveys):
        if survey.completed_on and survey.completed_on <= on:
            key = survey.completed_on, survey.place, survey.get_timing_display()
            named = survey.title_as([survey.kind]) if records.other_surveys else str(survey)
            together.setdefault(key, []).append(named)
    rows = [("; ".join(names), *key) for key, names in sorted(together.items(), reverse=True)]
    headings = (_("Survey"), _("Completed on"), _("Place"), _("Timing"))
    return ReportTable(_("Surveys held"), headings, rows, (8, 2.3, 3, 3), _("None on record."))


def _conditions(findings: list[Finding], status: ShipStatus) -> ReportTable:
    empty = _("None.") if beyond_annex_vi(status) else ""
    return _finding_table(_("Conditions and memoranda"), findings, status.on, empty)


def _findings(findings: list[Finding], on: date) -> ReportTable:
    return _finding_table(_("Findings"), findings, on, _("None."))


def _finding_table(title: str, findings: list[Finding], on: date, empty: str) -> ReportTable:
    def closed_on(finding: Finding) -> date | None:
        return finding.closed_on if finding.closed_on and finding.closed_on <= on else None

    def state(finding: Finding) -> str:
        if day := closed_on(finding):
            return _("Closed on %s") % spell(day)
        return _("Overdue") if finding.due_on < on else _("Open")

    rows = [
        (f.citation, f.get_severity_display(), f.description, f.raised_on, f.due_on, state(f))
        for f in sorted(findings, key=lambda f: (bool(closed_on(f)), f.due_on))
    ]
    headings = (_("Reference"), _("Kind"), _("Text"), _("Raised on"), _("Last day"), _("Status"))
    return ReportTable(title, headings, rows, (2.3, 2.3, 6.2, 2, 2, 2.1), empty)
