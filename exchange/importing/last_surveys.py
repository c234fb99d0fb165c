"""The surveys that a list shows beside a certificate: its last annual, intermediate or renewal."""

from datetime import date

from django.utils.translation import gettext as _

from exchange.importing.entries import Entry
from exchange.importing.record_columns import Row
from exchange.importing.ship_plan import LATE, ShipPlan
from regulations.certificates.cycle import cycle
from regulations.certificates.takeover import check_past, higher_kind
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.roles import NotAllowed
from surveys import recording
from surveys.models import Survey
from surveys.recording import HeldCertificate

COLUMNS = {
    "last_renewal": Survey.Kind.RENEWAL,
    "last_intermediate": Survey.Kind.INTERMEDIATE,
    "last_annual": Survey.Kind.ANNUAL,
    "last_endorsed": Survey.Kind.ANNUAL_OR_INTERMEDIATE,
}


def check_days(row: Row, today: date) -> None:
    for column in COLUMNS.keys() & row.keys():
        check_past(row[column], today, what="The survey on", field=column)


def last_periodic(row: Row) -> date | None:
    periodic = (row.get(column) for column, kind in COLUMNS.items() if kind in Survey.PERIODIC)
    return max(filter(None, periodic), default=None)


def take(work: ShipPlan, held: HeldCertificate, entry: Entry) -> list[Survey]:
    """Record and return those that are new. Raises a Refusal if one contradicts the record."""
    taken = []
    for day, column in _visits(held, entry.values):
        kind = COLUMNS[column]
        known = recording.covering_survey(work.surveys, kind, day)
        if known or (kind in Survey.PERIODIC and _is_before_its_windows(held, day)):
            continue
        if kind in Survey.PERIODIC and _is_on_record(held, entry, column):
            continue
        survey = Survey(
            ship=work.records.ship,
            kind=kind,
            state=Survey.State.COMPLETED,
            recorded=True,
            requested_on=day,
            completed_on=day,
        )
        try:
            _place(work, survey, entry, column)
        except NotAllowed as refusal:
            refusal.field = column
            raise
        except Refusal as refusal:
            work.warn(entry, f"This survey is left out. {refusal}", column)
            continue
        work.surveys.append(survey)
        summary = _("%(survey)s of %(day)s recorded, as held by others")
        work.save(survey, summary % {"survey": survey, "day": spell(day)})
        taken.append(survey)
    return taken


def _visits(held: HeldCertificate, row: Row) -> list[tuple[date, str]]:
    """List each day once, under its highest kind, and likewise each window."""
    windows, visits = cycle(held.in_law).windows, dict[object, list[str]]()
    for column in (column for column in COLUMNS if column in row):
        day = row[column]
        periodic = COLUMNS[column] in Survey.PERIODIC and day != row.get("last_renewal")
        window = next((w for w in windows if periodic and w.contains(day)), None)
        visits.setdefault(window or day, []).append(column)
    columns = {kind.value: column for column, kind in COLUMNS.items()}
    highest = [columns[higher_kind(COLUMNS[name] for name in names)] for names in visits.values()]
    return sorted((row[column], column) for column in highest)


def _is_before_its_windows(held: HeldCertificate, day: date) -> bool:
    """Tell whether a survey is the one that the certificate was issued on, or an earlier one."""
    record, windows = held.record, cycle(held.in_law).windows
    by_issue = day <= record.issued_on or record.issue_date_presumed
    return by_issue and all(day < window.opens for window in windows)


def _is_on_record(held: HeldCertificate, entry: Entry, column: str) -> bool:
    """Compare it with the survey that is on record for its window, if there is one."""
    day = entry.values[column]
    listed = {entry.values.get(name) for name in COLUMNS} - {day}
    for window in cycle(held.in_law).windows:
        if window.contains(day) and window.held_on and window.held_on not in listed:
            if (window.held_on, window.kind) == (day, COLUMNS[column]):
                return True
            raise Refusal(
                f"The {window.kind.words} survey of the window {window.span} is on record as "
                f"completed on {spell(window.held_on)}. If the record is wrong, void it and "
                "import the row again.",
                field=column,
            )
    return False


def _place(work: ShipPlan, survey: Survey, entry: Entry, column: str) -> None:
    day = entry.values[column]
    showing = (
        recording.certificates_showing(work.certificates, survey)
        if column != "last_renewal"
        else []
    )
    late = recording.is_late(showing, day)
    # Such a list has no column for a reason, so the certifier's word is the file.
    reason = _("Held late, as an imported list of certificates shows.") if late else ""
    work.plan.new += recording.place_survey(
        work.certificates, work.surveys, survey, work.importer.actor, revalidation_reason=reason
    )
    if late:
        work.warn(entry, LATE, column)
