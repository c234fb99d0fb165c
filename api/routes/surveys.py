"""Operations on surveys, from request to completion."""

from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from api.paging import AnyOf, ByCertificate, Page, QueryId
from api.resources import SHIPS, SURVEYS
from api.schemas import surveys as schemas
from api.schemas.common import WithReason, one_of
from regulations.efficiency.checking import Day
from reports.lists.surveys import SurveyList
from surveys.models import Survey
from surveys.services import attendance, booking, completion, ship_events

router = Router(tags=["Surveys"])


class SurveyFilter(ByCertificate):
    listing = SurveyList
    renamed = {"scheduled_from": "booked_from", "scheduled_to": "booked_to"}
    lookups = {"surveyor_id": "surveyor"}
    of_companies = True

    kind: AnyOf[schemas.Kind]
    state: AnyOf[Annotated[str, one_of(Survey.State)]]
    surveyor_id: QueryId | None = None
    scheduled_from: Day | None = None
    scheduled_to: Day | None = None
    completed_from: Day | None = None
    completed_to: Day | None = None


@router.get("/surveys", response=Page[schemas.Survey])
def list_surveys(request: HttpRequest, wanted: Query[SurveyFilter]) -> Any:
    return wanted.page(request, wanted.narrow(request, SURVEYS.visible(request)))


@router.get("/surveys/{int:id}", response=schemas.SurveyInFull)
def get_survey(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return SURVEYS.show(request, response, id)


begin = partial(SHIPS.action, router, creates=SURVEYS)
begin("request-survey", booking.request_survey, schemas.SurveyRequest)
begin(
    "book-survey",
    booking.book_survey,
    schemas.Booking,
    about="A day outside the window is accepted: read `warnings` in the answer.",
)
begin("record-survey", completion.record_survey, schemas.SurveyOfOthers, about="Held by others.")
begin(
    "report-incident",
    ship_events.report_incident,
    schemas.IncidentReport,
    about="A defect, accident or repair. The answer is the additional survey that it raises.",
)
offer = partial(SURVEYS.action, router)
offer("schedule", booking.schedule_survey, schemas.Schedule)
offer("start", attendance.start_survey, schemas.Start)
offer(
    "checklist",
    attendance.record_checklist,
    schemas.Checklist,
    method="PATCH",
    about="The first entry starts the survey.",
)
offer(
    "complete",
    completion.complete_survey,
    schemas.Completion,
    about="An annual or intermediate survey also endorses the certificate.",
)
offer("fail", attendance.fail_survey, WithReason)
offer("cancel", booking.cancel_survey, WithReason)
offer("void", completion.void_survey, WithReason, about="With its endorsement or certificate.")
