"""Operations on certificates: list, issue, record, extend and end."""

from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from api.paging import AnyOf, ByCertificate, Page
from api.resources import CERTIFICATES, SHIPS, SURVEYS
from api.schemas import certificates as schemas
from api.schemas.common import Line, WithReason, kind_in, one_of
from certificates.models import Certificate
from certificates.models.certificate import certificate_kinds
from regulations.efficiency.checking import Day
from reports.lists.certificates import CertificateList
from surveys.services import certification, iee

router = Router(tags=["Certificates"])


class CertificateFilter(ByCertificate):
    listing = CertificateList
    lookups = {"kind": "kind__in", "number": "number", "recorded": "recorded"}
    kind_lookup = "kind"
    of_companies = True

    kind: AnyOf[Annotated[str, kind_in(certificate_kinds)]]
    state: AnyOf[Annotated[str, one_of(Certificate.State)]]
    number: Line | None = None
    recorded: bool | None = None
    issued_from: Day | None = None
    issued_to: Day | None = None

    def kinds(self) -> list[str]:
        return self.certificate or self.kind or list(Certificate.ANNEX_VI)


@router.get("/certificates", response=Page[schemas.Certificate])
def list_certificates(request: HttpRequest, wanted: Query[CertificateFilter]) -> Any:
    return wanted.page(request, wanted.narrow(request, CERTIFICATES.visible(request)))


@router.get("/certificates/{int:id}", response=schemas.Certificate)
def get_certificate(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return CERTIFICATES.show(request, response, id)


SURVEYS.action(
    router,
    "issue-iapp",
    certification.issue_iapp,
    schemas.IappIssue,
    creates=CERTIFICATES,
    about="On a completed initial or renewal survey, or on the inspection after a change of flag.",
)
SHIPS.action(router, "issue-iee", iee.issue_iee, schemas.Issue, creates=CERTIFICATES)
SHIPS.action(
    router,
    "record-certificate",
    certification.record_certificate,
    schemas.CertificateOfOthers,
    creates=CERTIFICATES,
    about="Enter a certificate that somebody else issued.",
)
offer = partial(CERTIFICATES.action, router)
offer("extend", certification.extend_certificate, schemas.NewExtension)
offer("reissue", certification.reissue_certificate, schemas.Reissue, creates=CERTIFICATES)
offer("withdraw", certification.withdraw_certificate, schemas.Enforcement)
offer(
    "end",
    certification.end_certificate,
    schemas.Ending,
    about="For one beyond Annex VI that was withdrawn, has ceased or is no longer needed.",
)
offer(
    "confirm-miss",
    certification.confirm_miss,
    WithReason,
    about="An unconfirmed window was missed.",
)
offer("void", certification.void_certificate, WithReason, about="For one entered by mistake.")
