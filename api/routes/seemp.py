"""Operations on SEEMP verifications."""

from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from ninja import Query, Router

from api.paging import AnyOf, Fleet, Page
from api.resources import SHIPS, Resource
from api.schemas import seemp as schemas
from api.schemas.common import one_of
from regulations.efficiency.checking import Day
from surveys.models import SeempVerification
from surveys.services import seemp

router = Router(tags=["SEEMP"])
VERIFICATIONS = Resource(
    "/seemp-verifications",
    SeempVerification.objects.select_related("ship"),
    schemas.SeempVerification,
)


class VerificationFilter(Fleet):
    lookups = {
        "part": "part__in",
        "state": "state__in",
        "verified_from": "verified_on__gte",
        "verified_to": "verified_on__lte",
    }

    part: AnyOf[schemas.PartName]
    state: AnyOf[Annotated[str, one_of(SeempVerification.State)]]
    verified_from: Day | None = None
    verified_to: Day | None = None


@router.get("/seemp-verifications", response=Page[schemas.SeempVerification])
def list_seemp_verifications(request: HttpRequest, wanted: Query[VerificationFilter]) -> Any:
    return wanted.page(request, wanted.narrow(request, VERIFICATIONS.visible(request)))


@router.get("/seemp-verifications/{int:id}", response=schemas.SeempVerification)
def get_seemp_verification(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return VERIFICATIONS.show(request, response, id)


SHIPS.action(
    router,
    "verify-seemp",
    seemp.verify_seemp,
    schemas.VerifiedPlan,
    about="Parts II and III get a confirmation of compliance, unless another body's is given.",
    creates=VERIFICATIONS,
)
VERIFICATIONS.action(router, "mark-2025-revision", seemp.mark_2025_revision, schemas.RevisionMark)
