"""Operations on visits, at which several certificates are surveyed."""

from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.paging import AnyOf, Fleet, Page, Parameters, QueryId
from api.resources import SHIPS, VISITS
from api.schemas import visits as schemas
from api.schemas.common import WithReason, one_of
from regulations.efficiency.checking import Day
from surveys.due.records import load_one
from surveys.models import Visit
from surveys.proposals import propose
from surveys.services import visits

router = Router(tags=["Visits"])


class VisitFilter(Fleet):
    lookups = {
        "state": "state__in",
        "surveyor_id": "surveyor",
        "first_day_from": "first_day__gte",
        "first_day_to": "first_day__lte",
    }

    state: AnyOf[Annotated[str, one_of(Visit.State)]]
    surveyor_id: QueryId | None = None
    first_day_from: Day | None = None
    first_day_to: Day | None = None


class Days(Parameters):
    first_day: Day | None = Field(None, description="Default: today")
    last_day: Day | None = Field(None, description="Default: the first")
    docks: bool = False
    by_others: bool = Field(False, description="An outside society attends")


@router.get("/visits", response=Page[schemas.Visit])
def list_visits(request: HttpRequest, wanted: Query[VisitFilter]) -> Any:
    return wanted.page(request, wanted.narrow(request, VISITS.visible(request)))


@router.get("/visits/{int:id}", response=schemas.Visit)
def get_visit(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return VISITS.show(request, response, id)


@router.get("/ships/{int:id}/proposals", response=Page[schemas.Proposal])
def list_proposals(
    request: HttpRequest, response: HttpResponse, id: int, wanted: Query[Days]
) -> Any:
    """The surveys that a visit on these days can credit, and why it cannot credit the others."""
    records, today = load_one(SHIPS.show(request, response, id)), timezone.localdate()
    days = (first_day := wanted.first_day or today), wanted.last_day or first_day
    visits.check_days(*days, today)
    found = propose(records, *days, today=today, docks=wanted.docks, by_others=wanted.by_others)
    return {"items": found, "next": None}


begin = partial(SHIPS.action, router, creates=VISITS)
begin("book-visit", visits.book_visit, schemas.VisitBooking)
begin(
    "record-visit",
    visits.record_visit,
    schemas.VisitOfOthers,
    about="Held by others. It closes the bookings that its surveys answer.",
)
offer = partial(VISITS.action, router)
offer("move", visits.move_visit, schemas.VisitBooking, about="What is left out stays as it was.")
offer(
    "complete",
    visits.complete_visit,
    schemas.VisitCompletion,
    about="Give the outcome of every survey of the visit. If one is refused, nothing changes.",
)
offer("cancel", visits.cancel_visit, WithReason)
