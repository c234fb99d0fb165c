"""Operations that give each ship's status and what is due."""

from datetime import date
from typing import Annotated, Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.paging import AnyOf, ByCertificate, Fleet, Page, Parameters
from api.resources import SHIPS, TASKS
from api.schemas import standing as schemas
from api.schemas.common import one_of
from api.schemas.surveys import Done
from regulations.certificates.windows import State
from regulations.efficiency.checking import Day
from reports.lists.due import DueList
from surveys.due.records import ShipRecords, load
from surveys.due.status import item_json, status_on
from surveys.models import DueItem, DueKind
from surveys.models.due import ANNEX_VI_ITEMS
from surveys.services.duties import finish_task
from surveys.services.printed_ranges import enter_printed_range
from ui.pages import user_of

router = Router(tags=["Standing and what is due"])


class OnDay(Parameters):
    on: Day | None = Field(
        None, description="Only what had happened by then counts. Default: today"
    )


class FleetOnDay(OnDay, Fleet):
    pass


class DueFilter(ByCertificate):
    listing = DueList
    annex_vi = ANNEX_VI_ITEMS

    state: AnyOf[Annotated[str, one_of(State)]]
    kind: AnyOf[Annotated[str, one_of(DueKind)]]
    booked: bool | None = None
    unconfirmed: bool | None = None
    closes_from: Day | None = None
    closes_to: Day | None = None


@router.get("/ships/{int:id}/status", response=schemas.ShipStatus)
def get_status(request: HttpRequest, response: HttpResponse, id: int, wanted: Query[OnDay]) -> Any:
    """Her status and all that is outstanding, on any day."""
    (records,) = load([SHIPS.show(request, response, id).pk])
    return _status(records, wanted.on or timezone.localdate())


@router.get("/status", response=Page[schemas.ShipStatus])
def list_statuses(request: HttpRequest, wanted: Query[FleetOnDay]) -> Any:
    """The status of each ship, on any day."""
    page = wanted.page(request, wanted.narrow(request, SHIPS.visible(request)))
    ship_records, day = load([ship.pk for ship in page["items"]]), wanted.on or timezone.localdate()
    return page | {"items": [_status(records, day) for records in ship_records]}


@router.get("/due", response=Page[schemas.DueItem])
def list_due(request: HttpRequest, wanted: Query[DueFilter]) -> Any:
    """What is outstanding today, by its last day. Items without one come at the end."""
    today = timezone.localdate()
    rows = DueItem.objects.visible_to(user_of(request)).outstanding(today)
    page = wanted.page_by_day(
        request, wanted.narrow(request, rows.select_related("ship")), "closes"
    )
    return page | {"items": [_item(item, today) for item in page["items"]]}


TASKS.action(router, "finish", finish_task, Done, about="For an item due that has a `task_id`.")
SHIPS.action(
    router,
    "enter-printed-range",
    enter_printed_range,
    schemas.PrintedRange,
    about="A window as its issuer printed it. Reminders follow the earlier last day.",
)


def _status(records: ShipRecords, day: date) -> dict[str, Any]:
    return status_on(records, day).as_json() | {"id": records.ship.pk, "on": day}


def _item(item: DueItem, today: date) -> dict[str, Any]:
    kept: tuple[str, ...] = (
        "ship",
        "key",
        "unconfirmed",
        "survey_id",
        "booked_for",
        "certificate_kind",
        "track",
    )
    subjects = {
        f"{subject}_id": item.subject_id if f"{subject}:" in item.key else None
        for subject in ("finding", "task")
    }
    kept += ("printed_opens", "printed_closes")
    fields = {name: getattr(item, name) for name in kept}
    return item_json(item, today) | fields | subjects | {"title": str(item)}
