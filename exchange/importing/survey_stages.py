"""A survey's row and its dates. The latest of them tells how far the survey has got."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import date
from typing import Any

from exchange.importing.occurrences import nth
from exchange.importing.record_columns import Layout, Row, folded
from surveys.models import Survey

State = Survey.State
DETAILS = ("place", "remarks", "partial")
# Furthest first.
STAGES = {
    "completed_on": State.COMPLETED,
    "survey_failed_on": State.FAILED,
    "survey_cancelled_on": State.CANCELLED,
    "survey_started_on": State.IN_PROGRESS,
    "survey_booked_for": State.SCHEDULED,
    "survey_requested_on": State.REQUESTED,
}
ENDINGS = tuple(STAGES)[:3]
SURVEY = Layout(
    {
        **{name: name for name in ("kind", "track", "completed_on", *DETAILS)},
        "survey_requested_on": "requested_on",
        "survey_booked_for": "scheduled_for",
        "survey_started_on": "started_on",
        "survey_request_note": "note",
    }
)


def survey_row(survey: Survey) -> Row:
    row = SURVEY.row(survey) | {"certificate": survey.certificate_kind}
    if survey.closed_on:
        failed = survey.state == State.FAILED
        row["survey_failed_on" if failed else "survey_cancelled_on"] = survey.closed_on
    return row


def stage_of(row: Mapping[str, Any]) -> str:
    """Return the column of the row's latest stage, or "completed_on" if it has no date."""
    return next((column for column in STAGES if row.get(column)), "completed_on")


def certificate_of(row: Mapping[str, Any]) -> str:
    """Return the kind of certificate that a row's survey is for."""
    return str(row.get("certificate", "IAPP"))


def family(kind: str) -> str:
    """Return one name for annual and intermediate surveys: a ship has only one of them a day."""
    return "periodic" if kind in Survey.PERIODIC else kind


def identity(row: Mapping[str, Any]) -> Hashable:
    stage = stage_of(row)
    series = certificate_of(row), row.get("track", "")
    return *series, family(row["kind"]), stage, row.get(stage), _purpose(row, stage)


def has_passed(survey: Survey, row: Mapping[str, Any]) -> bool:
    """Tell whether an unfinished survey's row is about this one, which has since moved on."""
    stage, stored = stage_of(row), survey_row(survey)
    if stage in ENDINGS:
        return False
    requested_on = row.get("survey_requested_on", survey.requested_on)
    same_days = (stored[stage], survey.requested_on) == (row[stage], requested_on)
    return same_days and _purpose(stored, stage) == _purpose(row, stage)


def day_of(survey: Survey) -> date:
    """Return the day by which a finding or task refers to a survey."""
    return survey.completed_on or survey.requested_on


def source_row(survey: Survey, surveys: Iterable[Survey]) -> Row:
    surveys = [each for each in surveys if each.certificate_kind == survey.certificate_kind]
    same_day = _of_that_day(surveys, survey.kind, day_of(survey))
    row = {"source_survey_kind": survey.kind, "source_survey_date": day_of(survey)}
    if not survey.is_annex_vi:
        row["source_survey_certificate"] = survey.certificate_kind
    number = same_day.index(survey) + 1
    return row | {"source_survey_occurrence": number} if number > 1 else row


def source_named(row: Mapping[str, Any], surveys: list[Survey]) -> Survey | None:
    kind, day = row.get("source_survey_kind"), row["source_survey_date"]
    certificate = row.get("source_survey_certificate", "IAPP")
    surveys = [survey for survey in surveys if survey.certificate_kind == certificate]
    visited = [s for s in of_kind(surveys, kind) if day in (s.started_on, s.scheduled_for)]
    return nth(_of_that_day(surveys, kind, day) or visited, row.get("source_survey_occurrence", 1))


def of_kind(surveys: Iterable[Survey], kind: str | None) -> list[Survey]:
    return [survey for survey in surveys if not kind or family(survey.kind) == family(kind)]


def _of_that_day(surveys: Iterable[Survey], kind: str | None, day: date) -> list[Survey]:
    return [survey for survey in of_kind(surveys, kind) if day_of(survey) == day]


def _purpose(row: Mapping[str, Any], stage: str) -> str | None:
    """Return the note that tells apart additional surveys which are open at the same time."""
    open_additional = row["kind"] == Survey.Kind.ADDITIONAL and stage != "completed_on"
    return folded(row.get("survey_request_note")) if open_additional else None
