"""The surveys that a list shows beside a certificate: its last annual, docking and so on."""

from datetime import date

from django.utils.translation import gettext as _

from exchange.importing.entries import Entry, Source
from exchange.importing.record_columns import Row
from exchange.importing.ship_plan import ShipPlan, late_cause
from regulations.certificates.cycle import cycle
from regulations.certificates.takeover import check_past, higher_kind
from regulations.certificates.types import CertificateType, Pattern
from regulations.certificates.windows import Window
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.roles import NotAllowed
from surveys import recording
from surveys.models import Survey
from surveys.recording import HeldCertificate

COLUMNS = {
    "last_renewal": Survey.Kind.RENEWAL,
    "last_intermediate": Survey.Kind.INTERMEDIATE,
    "last_periodical": Survey.Kind.PERIODICAL,
    "last_annual": Survey.Kind.ANNUAL,
    "last_endorsed": Survey.Kind.ANNUAL_OR_INTERMEDIATE,
    "last_bottom": Survey.Kind.BOTTOM,
}


def keep_those_of(type: CertificateType, row: Row) -> None:
    """Drop the days of surveys that the type does not have."""
    if row.keys().isdisjoint(COLUMNS):
        return
    patterns = {track.pattern for track in type.tracks}
    if "last_periodical" in row and Survey.Kind.PERIODICAL not in type.survey_kinds:
        row["last_endorsed"] = max(row["last_periodical"], row.get("last_endorsed", date.min))
    has = {
        "last_periodical": Survey.Kind.PERIODICAL in type.survey_kinds,
        "last_renewal": type.is_surveyed,
        "last_intermediate": patterns - {Pattern.YEARLY},
        "last_annual": patterns - {Pattern.MID},
        "last_endorsed": patterns,
        "last_bottom": Survey.Kind.BOTTOM in type.survey_kinds,
    }
    for column in COLUMNS:
        if not has[column]:
            row.pop(column, None)


def drop_impossible(source: Source, entry: Entry, today: date) -> None:
    for column in [column for column in COLUMNS if column in entry.values]:
        try:
            check_days({column: entry.values[column]}, today)
        except Refusal as refusal:
            source.warn(entry, f"This survey is left out. {refusal}", column)
            del entry.values[column]


def check_days(row: Row, today: date) -> None:
    for column in COLUMNS.keys() & row.keys():
        check_past(row[column], today, what="The survey on", field=column)


def last_periodic(row: Row) -> date | None:
    periodic = (row.get(column) for column, kind in COLUMNS.items() if kind in Survey.PERIODIC)
    return max(filter(None, periodic), default=None)


def take(work: ShipPlan, held: HeldCertificate, entry: Entry) -> list[Survey]:
    """Record and return those that are new. Raises a Refusal if one contradicts the record."""
    taken, certificate_kind = [], held.record.kind
    for day, column in _visits(held, entry.values):
        kind = _kind(held, column)
        known = recording.covering_survey(work.surveys_for(certificate_kind), kind, day)
        if known or (kind in Survey.PERIODIC and _is_before_its_windows(held, day)):
            continue
        survey = Survey(
            ship=work.records.ship,
            kind=kind,
            certificate_kind=certificate_kind,
            state=Survey.State.COMPLETED,
            recorded=True,
            requested_on=day,
            completed_on=day,
        )
        binding = True
        try:
            if kind in Survey.PERIODIC and _is_on_record(held, entry, column):
                continue
            binding = False
            _place(work, survey, entry, column)
        except Refusal as refusal:
            if not entry.lenient and (binding or isinstance(refusal, NotAllowed)):
                refusal.field = column
                raise
            work.warn(entry, f"This survey is left out. {refusal}", column)
            continue
        work.touch(survey)
        work.surveys.append(survey)
        summary = _("%(survey)s of %(day)s recorded, as held by others")
        work.save(survey, summary % {"survey": survey, "day": spell(day)})
        taken.append(survey)
    return taken


def _kind(held: HeldCertificate, column: str) -> str:
    """Give a column's kind of survey the name that the certificate has for it."""
    kind, kinds = COLUMNS[column], held.in_law.type.survey_kinds
    periodic = [each for each in kinds if each in Survey.PERIODIC]
    if kind not in Survey.PERIODIC or kind in kinds:
        return kind
    if len(periodic) == 1:
        return periodic[0]
    return Survey.Kind.PERIODICAL if column == "last_intermediate" else kind


def _windows(held: HeldCertificate, column: str) -> list[Window]:
    """List the windows that a column's survey may answer. Class has two that overlap."""
    type, windows = held.in_law.type, list(cycle(held.in_law).windows)
    if COLUMNS[column] not in Survey.PERIODIC:
        return []
    if len(type.tracks) == 1:
        return windows
    if type.track_names:
        track = next(
            (each for each in type.tracks if COLUMNS[column] in each.kinds), type.tracks[0]
        )
        return [window for window in windows if window.track is track]
    mid_term = column == "last_intermediate"
    return [window for window in windows if (window.track.pattern is Pattern.MID) == mid_term]


def _visits(held: HeldCertificate, row: Row) -> list[tuple[date, str]]:
    """List each day once, under its highest kind, and likewise each window."""
    visits = dict[object, list[str]]()
    for column in (column for column in COLUMNS if column in row and column != "last_bottom"):
        day = row[column]
        windows = _windows(held, column) if day != row.get("last_renewal") else []
        window = next((w for w in windows if w.contains(day)), None)
        visits.setdefault(window or day, []).append(column)
    columns = {kind.value: column for column, kind in COLUMNS.items()}
    highest = [columns[higher_kind(COLUMNS[name] for name in names)] for names in visits.values()]
    highest += ["last_bottom"] if "last_bottom" in row else []
    # On one day, the higher kind goes first.
    return sorted(((row[column], column) for column in highest), key=lambda visit: visit[0])


def _is_before_its_windows(held: HeldCertificate, day: date) -> bool:
    """Tell whether a survey is the one that the certificate was issued on, or an earlier one."""
    record, windows = held.record, cycle(held.in_law).windows
    by_issue = day <= record.issued_on or record.issue_date_presumed
    return by_issue and all(day < window.opens for window in windows)


def _is_on_record(held: HeldCertificate, entry: Entry, column: str) -> bool:
    """Compare it with the survey that is on record for its window, if there is one."""
    day = entry.values[column]
    listed = {entry.values.get(name) for name in COLUMNS} - {day}
    for window in _windows(held, column):
        if window.contains(day) and window.held_on and window.held_on not in listed:
            if (window.held_on, window.kind) == (day, _kind(held, column)):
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
    certificates = work.held(survey.certificate_kind)
    showing = (
        recording.certificates_showing(certificates, survey) if column != "last_renewal" else []
    )
    late = bool(showing) and recording.is_late(showing, day, survey.kind)
    # Such a list has no column for a reason, so the certifier's word is the file.
    reason = _("Held late, as an imported list of certificates shows.") if late else ""
    work.place(survey, revalidation_reason=reason)
    if late:
        work.warn(entry, late_cause(survey), column)
