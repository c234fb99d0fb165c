"""How a record is read, and how a service becomes an operation on it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from django.db import transaction
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Header, Router

from api.access import writer
from api.problems import Failed
from api.schemas import certificates, ships, surveys, visits
from api.schemas.common import Input
from certificates.models import Certificate
from certificates.models.certificate import TERM_RECORDS
from ships.changes import lock
from ships.models import Ship
from surveys.models import Finding, Survey, Task, Visit
from ui.pages import user_of

IF_MATCH = (
    "The ETag last seen. If the ship or any record of hers has changed since, nothing is done."
)
IfMatch = Annotated[str | None, Header(alias="If-Match", description=IF_MATCH)]
# A proxy that compresses marks the tag as weak, and people leave off the quotes.
_ETAG = re.compile(r'(?:W/)?"?([0-9]{1,10})"?')


@dataclass(frozen=True)
class Resource:
    path: str
    rows: Any
    schema: type

    def visible(self, request: HttpRequest) -> QuerySet[Any]:
        rows: QuerySet[Any] = self.rows.visible_to(user_of(request))
        return rows

    def find(self, request: HttpRequest, pk: int) -> Any:
        if record := self.visible(request).filter(pk=pk).first():
            return record
        name = self.rows.model._meta.verbose_name
        raise Failed(404, f"There is no such {name} among those that you may see.")

    def show(self, request: HttpRequest, response: HttpResponse, pk: int) -> Any:
        # The revision comes in the record's own query, so it is never newer than the body.
        record = self.find(request, pk)
        response["ETag"] = f'"{_ship_of(record).revision}"'
        return record

    def show_new(self, request: HttpRequest, response: HttpResponse, pk: int) -> Any:
        response["Location"] = f"/api/v1{self.path}/{pk}"
        return self.show(request, response, pk)

    def change(
        self,
        request: HttpRequest,
        pk: int,
        if_match: str | None,
        service: Callable[..., Any],
        read_arguments: Callable[[], dict[str, Any]],
    ) -> Any:
        """Call a service on a record, unless its ship has changed since `if_match`."""
        actor, record = writer(request), self.find(request, pk)
        revision, arguments = _revision(if_match, request.method or ""), read_arguments()
        with transaction.atomic():
            lock(_ship_of(record).pk, actor, revision=revision)
            return service(record, actor=actor, today=timezone.localdate(), **arguments)

    def action(
        self,
        router: Router,
        step: str,
        service: Callable[..., Any],
        takes: type[Input],
        *,
        about: str = "",
        method: str = "POST",
        creates: "Resource | None" = None,
    ) -> None:
        """Offer `service(record, actor=, today=, **body)` at this resource's path plus `step`."""

        def operation(
            request: HttpRequest,
            response: HttpResponse,
            id: int,
            body: Any,
            if_match: IfMatch = None,
        ) -> Any:
            made = self.change(request, id, if_match, service, body.arguments)
            if creates:
                return creates.show_new(request, response, made.pk)
            return self.show(request, response, id)

        # The operation's id, which generated clients take as a method's name.
        operation.__name__ = service.__name__
        operation.__annotations__["body"] = takes
        if not any(field.is_required() for field in takes.model_fields.values()):
            operation.__defaults__ = (takes(), None)
        router.add_api_operation(
            f"{self.path}/{{int:id}}/{step}".rstrip("/"),
            [method],
            operation,
            response={201: creates.schema} if creates else self.schema,
            description=about,
        )


SHIPS = Resource("/ships", Ship.objects.select_related("company", "standing"), ships.Ship)
CERTIFICATES = Resource(
    "/certificates",
    Certificate.objects.select_related("ship").prefetch_related(
        "endorsements", "extensions", "scans", "ship__company__certificates", *TERM_RECORDS
    ),
    certificates.Certificate,
)
SURVEYS = Resource(
    "/surveys", Survey.objects.select_related("ship", "surveyor"), surveys.SurveyInFull
)
VISITS = Resource(
    "/visits",
    Visit.objects.select_related("ship", "surveyor").prefetch_related(
        Prefetch("surveys", Survey.objects.select_related("ship", "surveyor").order_by("pk"))
    ),
    visits.Visit,
)
FINDINGS = Resource("/findings", Finding.objects.select_related("ship"), surveys.Finding)
TASKS = Resource("/tasks", Task.objects.select_related("ship"), surveys.Task)


def _ship_of(record: Any) -> Ship:
    return record if isinstance(record, Ship) else record.ship


def _revision(if_match: str | None, method: str) -> int | None:
    if if_match is None and method == "PATCH":
        text = "Send the ETag that you last read in If-Match, or * to overwrite whatever is there."
        raise Failed(428, text)
    if if_match is None or if_match.strip() == "*":
        return None
    if found := _ETAG.fullmatch(if_match.strip()):
        return int(found[1])
    raise Failed(412, 'If-Match takes one ETag of this API, such as "7", or *.')
