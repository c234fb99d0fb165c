"""A ship's surveys, findings, tasks and stability checks as rows of a file of surveys."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from certificates.models import Certificate, Endorsement
from exchange.exporting.holdings import Holdings
from exchange.importing import survey_stages as stages
from exchange.importing.carried_surveys import COPIED
from exchange.importing.carrying import conversion_number
from exchange.importing.layouts import FINDING, INCIDENT, STABILITY_CHECK, TASK, Row
from exchange.importing.papers import titles
from exchange.importing.twins import number_twins
from surveys.models import Survey


def work_rows(held: Holdings) -> Iterator[Row]:
    yield from _surveys(held)
    surveys: dict[int | None, Survey] = {survey.pk: survey for survey in held.surveys}
    for finding, row in FINDING.rows(held.findings):
        if survey := surveys.get(finding.survey_id):
            row |= stages.source_row(survey, held.surveys)
        # A finding may outlive its survey, whose kind still decides what it holds up.
        yield {"source_survey_kind": finding.survey_kind, **row, "kind": "finding"}  # type: ignore[attr-defined]
    duties = {duty.task_id: duty.conversion_id for duty in held.stability_duties}
    for task, row in TASK.rows(held.tasks):
        if survey := surveys.get(task.survey_id):
            row |= stages.source_row(survey, held.surveys)
        if task.pk in duties:
            row["after_conversion_number"] = conversion_number(duties[task.pk], held.conversions)
        yield row | {"kind": "task"}
    for check, row in STABILITY_CHECK.rows(held.stability_checks):
        number = conversion_number(check.conversion_id, held.conversions)
        if number is not None:
            passed = "yes" if check.passed else "no"
            row |= {"stability_passed": passed, "after_conversion_number": number}
            yield row | {"kind": "stability_check"}


def _surveys(held: Holdings) -> Iterator[Row]:
    rows = [stages.survey_row(survey) for survey in held.surveys]
    number_twins(rows, stages.identity)
    named, written = titles(held.certificates), _endorsements(held)
    incidents = {incident.pk: incident for incident in held.incidents}
    verifying = {plan.survey_id for plan in held.seemp if plan.state in plan.OPEN}
    for survey, row in zip(held.surveys, rows, strict=True):
        if survey.completed_on:
            row |= _completion(held, survey, named, written[survey.pk])
        elif survey.unfinished and survey.surveyor_id:
            row["surveyor_username"] = held.usernames.get(survey.surveyor_id)
        if survey.incident_id:
            row |= INCIDENT.row(incidents[survey.incident_id])
        if survey.conversion_id:
            number = conversion_number(survey.conversion_id, held.conversions)
            row["after_conversion_number"] = number
        row["with_seemp_verification"] = survey.pk in verifying
        yield row


def _completion(
    held: Holdings, survey: Survey, named: dict[int, str], written: list[Endorsement]
) -> Row:
    own = survey.held_by_office
    row: Row = {"by_exporting_office": own}
    if survey.requested_on == survey.completed_on:
        row["survey_requested_on"] = None
    papers = [named[e.certificate_id] + (COPIED if own and e.recorded else "") for e in written]
    for entry in written:
        row["new_anniversary"] = entry.new_anniversary
        row["revalidation_reason"] = row.get("revalidation_reason") or entry.revalidation_reason
    if survey.kind in (*Survey.FULL, Survey.Kind.ADDITIONAL) and survey.certificate_id:
        papers += [named[paper.pk] for paper in _issued_on(held, survey)]
    for paper in held.certificates:
        if paper.particulars.get("survey_id") == survey.pk:
            papers.append(named[paper.pk])
    return row | {"on_certificates": "; ".join(papers)}


def _issued_on(held: Holdings, survey: Survey) -> list[Certificate]:
    """If its own is void, another of its very day keeps it from awaiting a new one."""
    own = [paper for paper in held.iapps if paper.pk == survey.certificate_id]
    day = survey.completed_on
    return own or [c for c in held.iapps if (c.first_issued_on or c.issued_on) == day][:1]


def _endorsements(held: Holdings) -> dict[int, list[Endorsement]]:
    """By the key of the survey, with which an endorsement shares only its day."""
    standing, of_day = {paper.pk for paper in held.iapps}, defaultdict(list)
    for survey in held.surveys:
        if survey.completed_on and survey.kind in Survey.PERIODIC:
            of_day[survey.completed_on].append(survey)
    found: dict[int, list[Endorsement]] = defaultdict(list)
    for entry in held.endorsements:
        if entry.certificate_id in standing and (surveys := of_day[entry.completed_on]):
            found[max(surveys, key=partial(_likeness, entry)).pk].append(entry)
    return found


def _likeness(entry: Endorsement, survey: Survey) -> tuple[bool, bool, bool]:
    """Two surveys of one day may be on two papers, if the second was recorded in between."""
    same_paper = survey.certificate_id == entry.certificate_id
    return survey.kind == entry.kind, same_paper, survey.held_by_office != entry.recorded
