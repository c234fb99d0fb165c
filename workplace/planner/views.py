"""The planner's page, and the card of planned visits on a ship's page."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.dates import DAY
from ships.roles import STAFF
from surveys.due.booked import is_booked_in_time
from surveys.due.records import ShipRecords
from surveys.models import DueItem
from surveys.services.booking import BOOKERS
from surveys.visits import best_visit
from ui.pages import for_roles, render_page, user_of
from ui.paging import SIZE, Page
from workplace.planner import load
from workplace.planner.windows import Axis, PlannerFilter

PAGE = SIZE


@for_roles(*STAFF)
def planner(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    fleet = PlannerFilter(request.GET, user=user, today=today)
    axis, page = fleet.axis, Page.of(fleet.windows(), request, PAGE)
    context = {
        "title": _("Planner"),
        "fleet": fleet,
        "today": today,
        "months": axis.months,
        "today_mark": axis.mark(today),
        "rows": [_row(item, axis, today) for item in page.records],
        "may_book": user.has_role(*BOOKERS),
        "page": page,
        "mondays": load.mondays(today),
        "loads": load.loads(today),
        "clashes": load.clashes(today),
    }
    return render_page(request, "workplace/planner/planner.html", context)


def _row(item: DueItem, axis: Axis, today: date) -> dict[str, Any]:
    opens, closes, booked_for = item.opens or today, item.closes or today, item.booked_for
    return {
        "item": item,
        "state": item.state_on(today).value,
        "window": axis.bar(opens, closes),
        "overdue": axis.bar(closes + DAY, today),
        "booking": axis.mark(booked_for),
        "not_in_time": booked_for and not is_booked_in_time(item, today),
    }


def visit_section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    """Render the ship's card of visits. It plans from today, so other days have none."""
    visit = on == timezone.localdate() and best_visit(list(records.ship.due.all().by_urgency()), on)
    if not visit or len(visit.clears) < 2:
        return ""
    return render_to_string("workplace/planner/visit.html", {"visit": visit, "today": on})
