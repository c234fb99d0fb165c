"""Operations on findings: list, raise, rectify and close."""

from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from api.paging import AnyOf, ByCertificate, Page
from api.resources import FINDINGS, SHIPS, SURVEYS
from api.schemas import surveys as schemas
from api.schemas.certificates import Enforcement
from api.schemas.common import WithReason, one_of
from regulations.efficiency.checking import Day
from reports.lists.findings import FindingList
from surveys.models import Finding
from surveys.services import findings

router = Router(tags=["Findings"])


class FindingFilter(ByCertificate):
    listing = FindingList

    state: AnyOf[Annotated[str, one_of(Finding.State)]]
    severity: AnyOf[Annotated[str, one_of(Finding.Severity)]]
    due_from: Day | None = None
    due_to: Day | None = None


@router.get("/findings", response=Page[schemas.Finding])
def list_findings(request: HttpRequest, wanted: Query[FindingFilter]) -> Any:
    return wanted.page(request, wanted.narrow(request, FINDINGS.visible(request)))


@router.get("/findings/{int:id}", response=schemas.Finding)
def get_finding(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return FINDINGS.show(request, response, id)


SURVEYS.action(
    router, "raise-finding", findings.raise_finding, schemas.NewFinding, creates=FINDINGS
)
SHIPS.action(
    router,
    "record-condition",
    findings.record_condition,
    schemas.NewCondition,
    creates=FINDINGS,
    about="A condition of class, a memorandum or the like: a finding without a survey.",
)
offer = partial(FINDINGS.action, router)
offer("report-rectified", findings.report_rectified, WithReason)
offer("reopen", findings.reopen_finding, WithReason)
offer("postpone", findings.postpone_finding, schemas.Postponement)
offer("close", findings.close_finding, WithReason)
offer(
    "declare-not-corrected",
    findings.declare_not_corrected,
    Enforcement,
    about="Withdraws the certificate that was surveyed (for the IAPP, regulation 5.3.3).",
)
offer("void", findings.void_finding, WithReason)
