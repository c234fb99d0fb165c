"""Who is asking, and the ids that other operations take."""

from datetime import date
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.access import token_of
from api.paging import Page, Paged
from api.schemas import ships
from api.schemas.common import Line
from api.schemas.surveys import Person
from ships.models import Company
from ships.models.users import with_role
from ships.roles import STAFF, Role, require
from ui.pages import user_of

router = Router(tags=["Office"])


class Me(Person):
    username: str
    roles: list[str]
    company: ships.Company | None
    read_only: bool
    expires_on: date | None = Field(description="The token's last day")
    today: date = Field(description="In the office's time zone")


class CompanyFilter(Paged):
    name: Line | None = Field(None, description="Exactly")


@router.get("/me", response=Me)
def get_me(request: HttpRequest) -> Any:
    """The user for whom the token acts."""
    token = token_of(request)
    return {
        "id": token.user_id,
        "name": str(token.user),
        "username": token.user.username,
        "roles": token.user.roles,
        "company": token.user.company,
        "read_only": token.read_only,
        "expires_on": token.expires_on,
        "today": timezone.localdate(),
    }


@router.get("/companies", response=Page[ships.Company])
def list_companies(request: HttpRequest, wanted: Query[CompanyFilter]) -> Any:
    rows = Company.objects.visible_to(user_of(request))
    return wanted.page(request, rows if wanted.name is None else rows.filter(name=wanted.name))


@router.get("/surveyors", response=Page[Person])
def list_surveyors(request: HttpRequest, wanted: Query[Paged]) -> Any:
    """For users in the office."""
    require(user_of(request), *STAFF)
    page = wanted.page(request, with_role(Role.SURVEYOR))
    return page | {"items": [{"id": user.pk, "name": str(user)} for user in page["items"]]}
