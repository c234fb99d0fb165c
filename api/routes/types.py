"""The table of certificate types, those that the office follows, and those that a ship needs."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from ninja import Router

from api.access import writer
from api.paging import Page
from api.resources import SHIPS
from api.schemas import types as schemas
from regulations.certificates.table import ANNEX_VI, TYPES
from ships.models import Office
from surveys.services import following

router = Router(tags=["Types of certificate"])


@router.get("/certificate-types", response=Page[schemas.Type])
def list_certificate_types(request: HttpRequest) -> Any:
    """Every kind that can be recorded, on one page."""
    return {"items": list(TYPES.values()), "next": None}


@router.get("/followed-types", response=schemas.Followed)
def get_followed_types(request: HttpRequest) -> Any:
    """The kinds on which the office judges whether a ship may trade, or misses a certificate."""
    return {"kinds": [*ANNEX_VI, *Office.current().followed_kinds]}


@router.post("/followed-types", response=schemas.Followed)
def follow_types(request: HttpRequest, body: schemas.Following) -> Any:
    """Replace the list. Every ship is judged afresh before the answer comes."""
    following.follow_kinds(body.kinds, actor=writer(request), today=timezone.localdate())
    return get_followed_types(request)


SHIPS.action(
    router,
    "mark-needed",
    following.mark_needed,
    schemas.Mark,
    about="Say that she needs a kind of certificate, or does not, whatever the rule says.",
)
