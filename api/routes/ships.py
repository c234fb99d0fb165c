"""Operations on the register of ships."""

from datetime import date
from functools import partial
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.access import writer
from api.paging import AnyOf, Fleet, Page, Paged
from api.resources import SHIPS
from api.schemas import ships as schemas
from api.schemas.common import Line, one_of
from common.folding import fold
from regulations.certificates.standing import Status
from regulations.efficiency.checking import Day
from reports.lists.ships import ShipList
from ships import services
from ships.models import Ship
from surveys.models.due import iapp_status
from surveys.services import flag_changes, ship_events

router = Router(tags=["Ships"])


class ShipFilter(Fleet):
    listing = ShipList
    renamed = {"state": "service", "iapp_status": "iapp", "iee_status": "iee"}
    lookups = {
        "name": "folded_name__contains",
        "official_number": "official_number",
        "call_sign": "call_sign",
    }

    name: Line | None = Field(None, description="Any part of it, in any case")
    official_number: Line | None = None
    call_sign: Line | None = None
    state: AnyOf[Annotated[str, one_of(Ship.State)]]
    iapp_status: AnyOf[Annotated[str, one_of(Status)]]
    iee_status: AnyOf[Annotated[str, one_of(Status)]]
    valid_until_from: Day | None = None
    valid_until_to: Day | None = None

    def ships(self, request: HttpRequest, today: date) -> Any:
        rows = SHIPS.visible(request).alias(iapp=iapp_status(today, "standing__"))
        folded = self.name and (fold(self.name) or self.name)
        return self.model_copy(update={"name": folded or None}).narrow(request, rows)


@router.get("/ships", response=Page[schemas.Ship])
def list_ships(request: HttpRequest, wanted: Query[ShipFilter]) -> Any:
    return wanted.page(request, wanted.ships(request, timezone.localdate()))


@router.post("/ships", response={201: schemas.Ship})
def register_ship(request: HttpRequest, response: HttpResponse, body: schemas.NewShip) -> Any:
    actor, today = writer(request), timezone.localdate()
    ship = services.register_ship(actor=actor, today=today, **body.arguments())
    return SHIPS.show_new(request, response, ship.pk)


@router.get("/ships/{int:id}", response=schemas.Ship)
def get_ship(request: HttpRequest, response: HttpResponse, id: int) -> Any:
    return SHIPS.show(request, response, id)


@router.get("/ships/{int:id}/history", response=Page[schemas.HistoryEntry])
def list_history(request: HttpRequest, id: int, wanted: Query[Paged]) -> Any:
    """Oldest first."""
    return wanted.page(request, SHIPS.find(request, id).history.all())


offer = partial(SHIPS.action, router)
offer("", services.update_particulars, schemas.ShipEdit, method="PATCH")
offer("enter-service", ship_events.enter_service, schemas.Delivery)
offer("lay-up", ship_events.lay_up, schemas.Remark)
offer("reactivate", ship_events.reactivate, schemas.Remark)
offer("change-flag", ship_events.change_flag, schemas.FlagChange)
offer("void-flag-change", flag_changes.void_flag_change, schemas.FlagChangeVoiding)
offer("withdraw", ship_events.withdraw_from_service, schemas.Withdrawal)
