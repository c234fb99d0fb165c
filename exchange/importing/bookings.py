"""Importing a survey's request, booking and ending, and the checklist of an unfinished one."""

from datetime import date

from exchange.importing.carried_over import is_carried
from exchange.importing.entries import Entry
from exchange.importing.record_columns import INCIDENT, Row, check_agrees, check_given
from exchange.importing.ship_plan import ShipPlan
from exchange.importing.survey_stages import ENDINGS, STAGES, SURVEY, certificate_of, stage_of
from regulations.annex_i.special_area import check_position
from regulations.certificates.table import type_of
from regulations.certificates.takeover import check_past
from regulations.efficiency.verifications import Duty
from regulations.reasons import Refusal
from ships.changes import validate
from ships.models import User
from ships.roles import WORKERS, Role, require
from surveys.efficiency.obstacles import triggers_of
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import ChecklistItem, Incident, Survey
from surveys.recording import check_survey_kind
from surveys.services import booking
from surveys.services.ship_events import check_incident

State = Survey.State
# Who may bring a survey that far on its page.
_ROLES: dict[str, tuple[Role, ...]] = {
    State.REQUESTED: WORKERS,
    State.SCHEDULED: booking.BOOKERS,
    State.IN_PROGRESS: (Role.SURVEYOR,),
    State.FAILED: (Role.SURVEYOR,),
    State.CANCELLED: (*booking.BOOKERS, Role.CERTIFIER),
}


def new_survey(work: ShipPlan, entry: Entry, surveyors: dict[str, User]) -> Survey:
    row, today = entry.values, work.importer.today
    stage = stage_of(row)
    _check_days(row, today)
    state, ship = STAGES[stage], work.records.ship
    type = type_of(certificate_of(row)).for_ship(ship.ship_type)
    if not is_carried(row):
        check_survey_kind(type, row["kind"], row.get("track", ""))
    if type.of_company and not ship.company_id:
        cause = f"The {type.title} is a company's, and she has no company. Enter hers first."
        raise Refusal(cause, field="certificate")
    days = [row[column] for column in STAGES if column in row]
    survey = Survey(
        ship=ship,
        certificate_kind=type.kind,
        company_id=ship.company_id if type.of_company else None,
        state=state,
        # Its checklist and report are not here, so it cannot pass for one that the office closed.
        recorded=state in (State.COMPLETED, State.FAILED),
        closed_on=row[stage] if state in (State.FAILED, State.CANCELLED) else None,
        surveyor=surveyors.get(row.get("surveyor_username", "")),
        **{"requested_on": row.get("completed_on") or min(*days, today), **SURVEY.fields(row)},
    )
    validate(survey, only=SURVEY.fields(row))
    if "surveyor_username" in row and not survey.surveyor:
        work.warn(entry, "No surveyor has this user name. It is left out.", "surveyor_username")
    if survey.scheduled_for:
        booking.check_booking(survey.scheduled_for, None, today)
    if state != State.COMPLETED and not is_carried(row):
        require(work.importer.actor, *_ROLES[state])
    survey.incident = _incident(work, row)
    return survey


def check_unfinished(work: ShipPlan, survey: Survey, row: Row) -> list[ChecklistItem]:
    """Check an unfinished survey as its request would be checked, and return its checklist."""
    if not is_carried(row) or survey.kind == Survey.Kind.ANNUAL_OR_INTERMEDIATE:
        day = survey.scheduled_for or work.importer.today
        booking.check_kind(survey.ship, survey.kind, day, survey.certificate_kind, survey.track)
    for other in work.surveys_for(survey.certificate_kind):
        apart = survey.track and other.track and survey.track != other.track
        if other.unfinished and other.kind in booking.rival_kinds(survey.kind) and not apart:
            raise booking.already_open(other)
    efficiency = EfficiencyStatus.of(work.records, work.importer.today)
    if survey.is_annex_vi and not is_carried(row):
        if survey.kind in Survey.EFFICIENCY:
            survey.conversion = efficiency.unsurveyed_conversion
        if any(trigger.duty == Duty.SEEMP for trigger in triggers_of(survey.kind, efficiency)):
            work.plan.triggering.append(survey)
    return booking.blank_checklist(survey, efficiency)


def compare_circumstances(work: ShipPlan, survey: Survey, entry: Entry) -> None:
    """Compare a stored survey's incident and surveyor with its row. An import changes neither."""
    row = entry.values
    if INCIDENT.fields(row):
        stored = INCIDENT.row(survey.incident or Incident())
        check_agrees(f"The incident of this {str(survey).lower()}", row, stored)
    given = row.get("surveyor_username")
    if given and given != (survey.surveyor and survey.surveyor.username):
        cause = "The survey is on record, and is assigned on its page. This is left out."
        work.warn(entry, cause, "surveyor_username")


def cancel_request(work: ShipPlan, survey: Survey) -> None:
    """Cancel the survey that a conversion raised, because others turn out to have held it."""
    survey.cancel()
    survey.closed_on = work.importer.today
    work.plan.edited.append(survey)
    summary = f"{survey} cancelled: it was held by others"
    work.plan.history.append(work.importer.event(work.records.ship, "survey.cancel", summary))


def _check_days(row: Row, today: date) -> None:
    endings = [column for column in ENDINGS if column in row]
    if len(endings) > 1:
        raise Refusal("A survey is completed, failed or cancelled: give one day.", field=endings[1])
    for column in (name for name in STAGES if name in row and name != "survey_booked_for"):
        what = "The completion on" if column == "completed_on" else "The date"
        check_past(row[column], today, what=what, field=column)
    for ending in endings:
        # A visit may be entered after the event, so only a failure or cancellation waits for that.
        requested = () if ending == "completed_on" else ("survey_requested_on",)
        for column in ("survey_started_on", *requested):
            if row.get(column, date.min) > row[ending]:
                raise Refusal("This cannot follow the end of the survey.", field=column)


def _incident(work: ShipPlan, row: Row) -> Incident | None:
    fields = INCIDENT.fields(row)
    if not fields:
        return None
    if row["kind"] != Survey.Kind.ADDITIONAL:
        raise Refusal("An incident calls for an additional survey.", field="kind")
    check_given(row, "reported_incident", "incident_occurred_on", "incident_account")
    fields.setdefault("reported_by", str(work.importer.actor))
    incident = Incident(ship=work.records.ship, **fields)
    check_incident(incident, work.importer.today)
    if incident.latitude is not None and incident.longitude is not None:
        check_position(incident.latitude, incident.longitude)
    # One incident has a further survey for each that failed.
    same = (other for other in work.incidents if INCIDENT.row(other) == INCIDENT.row(incident))
    return next(same, incident)
