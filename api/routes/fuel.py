"""Operations on fuel reports: list, submit, verify, return, and issue the Statement."""

from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router
from pydantic import Field

from api.paging import AnyOf, Fleet, Page
from api.resources import SHIPS, Resource
from api.schemas import fuel as schemas
from api.schemas.common import WithReason, one_of
from fuel.models import FuelReport
from fuel.services import plans, reports, statements
from regulations.fuel.rating import Rating
from reports.fuel.listing import STAGES, FuelList

router = Router(tags=["Fuel reports"])
REPORTS = Resource(
    "/fuel-reports", FuelReport.objects.select_related("ship", "statement"), schemas.FuelReport
)


class FuelReportFilter(Fleet):
    listing = FuelList
    lookups = {"state": "state__in", "year": "year__in"}

    year: AnyOf[Annotated[int, Field(ge=2000, le=2100)]]
    state: AnyOf[Annotated[str, one_of(FuelReport.State)]]
    stage: AnyOf[Annotated[str, one_of(STAGES)]]
    rating: AnyOf[Annotated[str, one_of(Rating)]]
    warned: bool | None = None


@router.get("/fuel-reports", response=Page[schemas.FuelReport])
def list_fuel_reports(request: HttpRequest, wanted: Query[FuelReportFilter]) -> Any:
    """Superseded and void reports are listed too, unless *state* or *stage* is given."""
    return wanted.page(request, wanted.narrow(request, REPORTS.visible(request)))


@router.get("/fuel-reports/{int:id}", response=schemas.FuelReport)
def get_fuel_report(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return REPORTS.show(request, response, id)


SHIPS.action(
    router,
    "submit-fuel-report",
    reports.submit_report,
    schemas.NewFuelReport,
    creates=REPORTS,
    about="It replaces the figures of that period's report, if that is not yet verified.",
)
SHIPS.action(
    router,
    "record-statement",
    statements.record_statement,
    schemas.RecordedStatement,
    creates=REPORTS,
    about="Records the rating, and the Statement of Compliance, that others gave.",
)
offer = partial(REPORTS.action, router)
offer("verify", reports.verify_report, schemas.Verification)
offer("return", reports.return_report, WithReason)
offer(
    "submit-plan",
    plans.submit_plan,
    schemas.NewPlan,
    about="Hands in a corrective plan. It is verified with SEEMP Part III (regulation 28.8).",
)
offer("issue-statement", statements.issue_statement, schemas.StatementIssue)
offer("mark-sent", statements.mark_sent, schemas.Sending, about="Its data went to IMO today.")
offer("void", reports.void_report, WithReason)
