"""A ship's surveys, findings, tasks and stability checks as rows of a file of surveys."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from certificates.models import Certificate, Endorsement
from exchange.exporting.records import ExportedRecords
from exchange.importing import survey_stages as stages
from exchange.importing.carried_over import conversion_number
from exchange.importing.carried_surveys import COPIED
from exchange.importing.frozen_particulars import titles
from exchange.importing.occurrences import number_occurrences
from exchange.importing.record_columns import FINDING, INCIDENT, STABILITY_CHECK, TASK, VISIT, Row
from surveys.models import Survey


def work_rows(records: ExportedRecords) -> Iterator[Row]:
    yield from _surveys(records)
    surveys: dict[int | None, Survey] = {survey.pk: survey for survey in records.surveys}
    for finding, row in FINDING.rows(records.findings):
        if survey := surveys.get(finding.survey_id):
            row |= stages.source_row(survey, records.surveys)
        # A finding may outlive its survey, whose kind still decides what it holds up.
        kind, certificate = finding.survey_kind, finding.survey_certificate  # type: ignore[attr-defined]
        if certificate not in (None, "IAPP"):
            row["source_survey_certificate"] = certificate
        yield {"source_survey_kind": kind, **row, "kind": "finding"}
    duties = {duty.task_id: duty.conversion_id for duty in records.stability_duties}
    for task, row in TASK.rows(records.tasks):
        if survey := surveys.get(task.survey_id):
            row |= stages.source_row(survey, records.surveys)
        if task.pk in duties:
            row["after_conversion_number"] = conversion_number(duties[task.pk], records.conversions)
        yield row | {"kind": "task"}
    for check, row in STABILITY_CHECK.rows(records.stability_checks):
        number = conversion_number(check.conversion_id, records.conversions)
        if number is not None:
            passed = "yes" if check.passed else "no"
            row |= {"stability_passed": passed, "after_conversion_number": number}
            yield row | {"kind": "stability_check"}


def _surveys(records: ExportedRecords) -> Iterator[Row]:
    rows = [stages.survey_row(survey) for survey in records.surveys]
    number_occurrences(rows, stages.identity)
    named, written = titles(records.certificates), _endorsements(records)
    incidents = {incident.pk: incident for incident in records.incidents}
    # A company's survey may have been part of a sister ship's visit, and then travels alone.
    visits = {visit.pk: VISIT.row(visit) for visit in records.visits}
    verifying = {plan.survey_id for plan in records.seemp if plan.state in plan.OPEN}
    for survey, row in zip(records.surveys, rows, strict=True):
        if survey.completed_on:
            row |= _completion(records, survey, named, written[survey.pk])
        elif survey.unfinished and survey.surveyor_id:
            row["surveyor_username"] = records.usernames.get(survey.surveyor_id)
        row |= visits.get(survey.visit_id or 0, {})
        if survey.incident_id:
            row |= INCIDENT.row(incidents[survey.incident_id])
        if survey.conversion_id:
            number = conversion_number(survey.conversion_id, records.conversions)
            row["after_conversion_number"] = number
        row["with_seemp_verification"] = survey.pk in verifying
        yield row


def _completion(
    records: ExportedRecords, survey: Survey, named: dict[int, str], written: list[Endorsement]
) -> Row:
    own = survey.held_by_office
    row: Row = {"by_exporting_office": own}
    if survey.requested_on == survey.completed_on:
        row["survey_requested_on"] = None
    titles_shown = [
        named[e.certificate_id] + (COPIED if own and e.recorded else "") for e in written
    ]
    for entry in written:
        row["new_anniversary"] = entry.new_anniversary
        row["revalidation_reason"] = row.get("revalidation_reason") or entry.revalidation_reason
    if survey.kind in (*Survey.FULL, Survey.Kind.ADDITIONAL) and survey.certificate_id:
        titles_shown += [named[certificate.pk] for certificate in _issued_on(records, survey)]
    for certificate in records.certificates:
        if certificate.particulars.get("survey_id") == survey.pk:
            titles_shown.append(named[certificate.pk])
    return row | {"on_certificates": "; ".join(titles_shown)}


def _issued_on(records: ExportedRecords, survey: Survey) -> list[Certificate]:
    """List the certificate issued on a survey, or else another issued on its day.

    If its own is void, that other one keeps the survey from awaiting a new certificate.
    """
    certificates = [c for c in records.certificates if c.kind == survey.certificate_kind]
    own = [certificate for certificate in certificates if certificate.pk == survey.certificate_id]
    day = survey.completed_on
    return own or [c for c in certificates if (c.first_issued_on or c.issued_on) == day][:1]


def _endorsements(records: ExportedRecords) -> dict[int, list[Endorsement]]:
    """Group the endorsements by survey id. They are matched by day, having no other link."""
    kinds, of_day = {each.pk: each.kind for each in records.certificates}, defaultdict(list)
    for survey in records.surveys:
        if survey.completed_on and survey.kind in Survey.PERIODIC:
            of_day[survey.certificate_kind, survey.track, survey.completed_on].append(survey)
    found: dict[int, list[Endorsement]] = defaultdict(list)
    for entry in records.endorsements:
        if surveys := of_day[kinds.get(entry.certificate_id, ""), entry.track, entry.completed_on]:
            found[max(surveys, key=partial(_likeness, entry)).pk].append(entry)
    return found


def _likeness(entry: Endorsement, survey: Survey) -> tuple[bool, bool, bool]:
    """Rank a survey as the source of an endorsement.

    Two surveys of one day may be on two certificates, if the second was recorded in between.
    """
    same_certificate = survey.certificate_id == entry.certificate_id
    return survey.kind == entry.kind, same_certificate, survey.held_by_office != entry.recorded
