"""A finding, as a row in a file of surveys."""

from exchange.importing.carried_over import is_carried, keep_only
from exchange.importing.entries import Entry
from exchange.importing.record_columns import FINDING, Row, check_agrees, check_given
from exchange.importing.ship_plan import ShipPlan
from exchange.importing.survey_stages import of_kind, source_named
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import validate
from ships.roles import Role, require
from surveys.models import DueKind, Finding, Survey, Task
from surveys.services.findings import CONDITION_KEEPERS, check_condition, check_due, notice_of

SOURCE_COLUMNS = (
    "source_survey_kind",
    "source_survey_date",
    "source_survey_occurrence",
    "source_survey_certificate",
)
State = Finding.State


def take_finding(work: ShipPlan, entry: Entry, *, notices_given: bool) -> None:
    """Plan the finding in a row.

    With `notices_given`, the file itself says what the Administration was told of this ship.
    """
    row, importer = entry.values, work.importer
    check_given(row, "finding_raised_on", "finding_text", "finding_severity", "finding_due_on")
    alone = row["finding_severity"] in Finding.WITHOUT_SURVEY
    of_survey = "CLASS" if alone else row.get("source_survey_certificate", "IAPP")
    if row.setdefault("finding_certificate", of_survey) == "IAPP":
        check_given(row, "finding_regulation")
    elif not alone:
        row.setdefault("source_survey_certificate", row["finding_certificate"])
    what = f"finding of {spell(row['finding_raised_on'])}"
    if known := FINDING.find(work.records.findings, row):
        check_agrees(f"This {what}", row, FINDING.row(known))
        compare_source(work, entry, known.survey_id)
        work.count("unchanged", entry, what)
        return
    keep_only(importer, entry, "finding", (*FINDING.columns, *SOURCE_COLUMNS))
    usual = State.CLOSED if "finding_closed_on" in row else State.OPEN
    finding = Finding(ship=work.records.ship, **{"state": usual, **FINDING.fields(row)})
    _check_values(work, finding)
    if alone:
        check_condition(finding, importer.today)
        require(importer.actor, *CONDITION_KEEPERS)
    else:
        if not is_carried(row):
            _check_as_on_its_page(work, finding)
        finding.survey = _survey(work, row) or _stand_in(work, entry)
    work.add(entry, finding, what, f"{finding.get_severity_display()} {what} recorded: {finding}")
    outstanding_major = finding.severity == Finding.Severity.MAJOR and not finding.closed_on
    outstanding_major &= finding.is_annex_vi
    if outstanding_major and not (is_carried(row) or notices_given):
        _raise_notice(work, finding)


def source_of(work: ShipPlan, row: Row) -> Survey | None:
    if "source_survey_date" not in row:
        return None
    if survey := source_named(row, work.surveys):
        return survey
    raise Refusal("No such survey is on record or in this file.", field="source_survey_date")


def compare_source(work: ShipPlan, entry: Entry, survey_id: int | None) -> None:
    """Warn if a stored finding or task is under another survey than its row names."""
    named = "source_survey_date" in entry.values and source_named(entry.values, work.surveys)
    if named and (named.pk is None or named.pk != survey_id):
        cause = "It is on record, but not under this survey. It stays as it is."
        work.warn(entry, cause, "source_survey_date")


def _check_values(work: ShipPlan, finding: Finding) -> None:
    today = work.importer.today
    validate(finding)
    check_past(finding.raised_on, today, what="The date", field="raised_on")
    check_due(finding.due_on, finding.raised_on, today)
    if (finding.state == State.CLOSED) != bool(finding.closed_on):
        raise Refusal("A closed finding has this day, and no other has.", field="closed_on")
    if finding.closed_on:
        check_past(finding.closed_on, today, what="The date", field="closed_on")
        if finding.closed_on < finding.raised_on:
            raise Refusal("It cannot be closed before it was raised.", field="closed_on")


def _check_as_on_its_page(work: ShipPlan, finding: Finding) -> None:
    require(work.importer.actor, Role.SURVEYOR)
    if finding.state != State.NOT_CORRECTED:
        return
    require(work.importer.actor, Role.CERTIFIER)
    held = work.records.series(finding.certificate_kind).on(finding.raised_on)
    if held and held[0].state == held[0].State.ISSUED:
        raise Refusal(
            f"That withdraws {held[0]}. Import the finding as open, and declare it on its page.",
            paragraph="5.3.3",
            field="state",
        )


def _survey(work: ShipPlan, row: Row) -> Survey | None:
    if named := source_of(work, row):
        if not (is_carried(row) or _takes_findings(named)):
            raise Refusal(
                "Findings are raised while a survey is in progress, or come with one that others "
                "held.",
                field="source_survey_date",
            )
        return named
    day = row["finding_raised_on"]
    surveys = work.surveys_for(row.get("source_survey_certificate", "IAPP"))
    candidates = [] if is_carried(row) else of_kind(surveys, row.get("source_survey_kind"))
    for survey in filter(_takes_findings, reversed(candidates)):
        first = survey.started_on or survey.completed_on or survey.requested_on
        if first <= day <= (survey.completed_on or survey.closed_on or day):
            return survey
    return None


def _takes_findings(survey: Survey) -> bool:
    """Tell whether a survey can take a finding: closing it at the office freezes its report."""
    return bool(survey.recorded or survey.state == Survey.State.IN_PROGRESS)


def _stand_in(work: ShipPlan, entry: Entry) -> Survey:
    """Plan a void survey for a finding whose own is not on record, since each needs one."""
    row = entry.values
    if not is_carried(row):
        cause = "No survey of that day is on record. The finding is filed under a void one."
        work.warn(entry, cause, "finding_raised_on")
    survey = Survey(
        ship=work.records.ship,
        kind=row.get("source_survey_kind", Survey.Kind.ADDITIONAL),
        certificate_kind=row.get("source_survey_certificate", "IAPP"),
        state=Survey.State.VOID,
        recorded=True,
        requested_on=row["finding_raised_on"],
        closed_on=row["finding_raised_on"],
        note="It holds an imported finding whose own survey is not on record.",
    )
    work.plan.new.append(survey)
    return survey


def _raise_notice(work: ShipPlan, finding: Finding) -> None:
    kind, ship = DueKind.TELL_ADMINISTRATION, work.records.ship
    notice = Task(
        ship=ship,
        kind=kind,
        regulation="5.3.3",
        reason=notice_of(finding),
        raised_on=work.importer.today,
        survey=finding.survey,
    )
    work.plan.new.append(notice)
    work.plan.history.append(work.importer.event(ship, "task.raise", f"To do: {kind.label}"))
