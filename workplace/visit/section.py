"""The card of visits on a ship's page."""

from datetime import date
from itertools import groupby
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.certificates.visits import Need, PlannedVisit
from ships.models import Ship, User
from ships.roles import WORKERS
from surveys.due.records import ShipRecords
from surveys.models import Survey, Visit
from surveys.models.due import WINDOW_KINDS
from surveys.proposals import surveyed_series
from surveys.services.booking import BOOKERS
from surveys.visits import best_visit, needs_a_visit, planned_visits
from ui.dialogs import Action
from ui.pages import user_of

PAST_VISITS_SHOWN = 3


def visit_section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    """Render the card, in two queries. It plans from today, so other days have none."""
    if on != timezone.localdate():
        return ""
    ship, user = records.ship, user_of(request)
    items = [item for item in ship.due.all().by_urgency() if needs_a_visit(item, on)]
    visits = ship.visits.exclude(state=Visit.State.CANCELLED).select_related("surveyor")
    booked, past = list[Visit](), list[Visit]()
    for each in visits.order_by("first_day", "pk"):
        (booked if each.state == Visit.State.BOOKED else past).append(each)
    held = surveyed_series(records, on)
    if not (booked or past or any(series.kind != "IAPP" for series in held)):
        best = best_visit(items, on)
        if not best or len(best.clears) < 2:
            return ""
        return render_to_string("workplace/planner/visit.html", {"visit": best, "today": on})
    plan = planned_visits(records, on)
    next_ends = plan[0].last_day if plan else date.max
    context = {
        "today": on,
        "actions": _ship_actions(ship, user),
        "booked": [(each, visit_actions(each, user, on)[:1]) for each in booked],
        "past": past[::-1][:PAST_VISITS_SHOWN],
        "plan": [_planned(each, booked, ship, user) for each in plan],
        "also": [i for i in items if i.kind not in WINDOW_KINDS and (i.opens or on) <= next_ends],
    }
    return render_to_string("workplace/visit/section.html", context)


def visit_actions(visit: Visit, user: User, today: date) -> list[Action]:
    """List the pages that change a booked visit, the likeliest first."""
    actions = []
    if visit.state == Visit.State.BOOKED and user.has_role(*BOOKERS):
        actions.append(_page(_("Move or change"), "move-visit", visit.pk))
    if visit.state == Visit.State.BOOKED and user.has_role(*WORKERS):
        begun = visit.first_day <= today
        complete = _page(_("Complete the visit"), "complete-visit", visit.pk, primary=begun)
        actions.insert(0 if begun else len(actions), complete)
    return actions


def _ship_actions(ship: Ship, user: User) -> list[Action]:
    pages = (
        (_("Book a visit"), "book-visit", BOOKERS),
        (_("Record a visit held by others"), "record-visit", WORKERS),
    )
    if ship.state == Ship.State.WITHDRAWN:
        return []
    return [_page(label, name, ship.pk) for label, name, roles in pages if user.has_role(*roles)]


def _page(label: str, name: str, pk: int, query: str = "", *, primary: bool = False) -> Action:
    url = reverse(name, args=[pk]) + query
    return Action(label, url, "primary" if primary else "", opens_dialog=False)


def _planned(visit: PlannedVisit, booked: list[Visit], ship: Ship, user: User) -> dict[str, Any]:
    met = any(v.first_day <= visit.last_day and visit.first_day <= v.last_day for v in booked)
    book = _page(_("Book"), "book-visit", ship.pk, f"?first_day={visit.first_day}")
    needs = sorted(visit.needs, key=lambda need: Survey.Kind.values.index(need.kind))
    return {
        "visit": visit,
        "overdue": dict.fromkeys(need.type.short_title for need in needs if need.overdue),
        "surveys": [
            (Survey.Kind(kind).label, ", ".join(map(_certificate_of, group)))
            for kind, group in groupby(needs, lambda need: need.kind)
        ],
        "book": book if user.has_role(*BOOKERS) and not met else None,
    }


def _certificate_of(need: Need) -> str:
    track = need.track.name if need.track else ""
    return f"{need.type.short_title} ({track})" if track else need.type.short_title
