"""The planner's page."""

from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.dates import DAY
from ships.roles import STAFF
from surveys.due.booked import is_booked_in_time
from surveys.models import DueItem
from surveys.services.booking import BOOKERS
from ui.pages import for_roles, render_page, user_of
from ui.paging import SIZE, Page
from workplace.planner import load
from workplace.planner.windows import Axis, PlannerFilter, closing_with

PAGE = SIZE


@for_roles(*STAFF)
def planner(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    fleet = PlannerFilter(request.GET, user=user, today=today)
    axis, page = fleet.axis, Page.of(fleet.windows(), request, PAGE)
    groups = closing_with(page.records, fleet.every_window())
    context = {
        "title": _("Planner"),
        "fleet": fleet,
        "today": today,
        "months": axis.months,
        "today_mark": axis.mark(today),
        "rows": [_row(items, axis, today) for items in groups],
        "may_book": user.has_role(*BOOKERS),
        "page": page,
        "mondays": load.mondays(today),
        "loads": load.loads(today),
        "clashes": load.clashes(today),
    }
    return render_page(request, "workplace/planner/planner.html", context)


def _row(items: list[DueItem], axis: Axis, today: date) -> dict[str, Any]:
    """Make one row of a ship's windows that close on one day. Its bar is where they overlap."""
    item = max(items, key=lambda each: each.opens or date.min)
    item.ship = items[0].ship
    opens, closes = item.opens or axis.first_day, item.closes or today
    booked = [each for each in items if each.booked_for]
    survey = booked[0].survey if booked else None
    return {
        "item": item,
        "items": items,
        "certificates": dict.fromkeys(each.certificate_title or "IAPP" for each in items),
        "state": item.state_on(today).value,
        "window": axis.bar(opens, closes),
        "overdue": axis.bar(closes + DAY, today),
        "survey": survey,
        "booked": len(booked),
        "unbooked": next((each for each in items if not each.booked_for), None),
        "booking": axis.mark(booked[0].booked_for if booked else None),
        "not_in_time": not all(is_booked_in_time(each, today) for each in booked),
    }
