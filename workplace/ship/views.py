"""The views of a ship's page, her history and her status report."""

from dataclasses import replace
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from certificates.models import Certificate
from reports.lists.links import with_query
from reports.lists.listing import Listing
from reports.lists.ships import ShipList
from reports.matrix.listing import Matrix
from ships.models import Ship
from surveys.due.records import ShipRecords, load_for, load_one
from surveys.due.status import status_on
from surveys.services import flag_changes
from ui.dialogs import actions_for
from ui.fields import DayField
from ui.pages import for_roles, render_page, user_of
from ui.paging import Page
from workplace.ship import details
from workplace.ship.cycles import cycles
from workplace.ship.due import due_rows, grouped, within_a_year
from workplace.ship.status_report import MOST_SHIPS, fleet_status_report, status_report
from workplace.ship.timeline import timeline
from workplace.ship.verdict import beyond_annex_vi, verdict
from workplace.ship_sections import SECTIONS, TAB_OF, TABS

RECENT_SURVEYS = 8
# The ship's dialogs that get a button of their own; the rest are under "More".
LEADING = ("book-survey", "request-survey", "report-incident")
# The lists of ships whose filter a fleet's report can take, by `?list=`.
FLEET_LISTS: dict[str, type[Listing]] = {kind.route: kind for kind in (ShipList, Matrix)}
IMPLAUSIBLE = gettext_lazy("That day is not plausible: check the year.")
DAY = DayField(
    required=False,
    validators=[
        MinValueValidator(date(1950, 1, 1), IMPLAUSIBLE),
        MaxValueValidator(date(2150, 1, 1), IMPLAUSIBLE),
    ],
)


@for_roles()
def ship(request: HttpRequest, pk: int) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    records = load_one(_visible_ship(request, pk))
    chosen, fault = _day_asked(request)
    on = chosen or today
    status, kept = status_on(records, on), details.with_void(records)
    # What can be done is a matter of today, so another day's page offers nothing.
    acting = user if on == today else None
    offered = actions_for(records.ship, user, today) if acting else []
    leading = [action for action in offered if action.slug in LEADING]
    if leading and leading[0].slug == "book-survey":
        leading = leading[:1]
    surveys = details.latest_first(kept["surveys"])
    # With Annex VI alone, everything fits one page.
    tabbed = beyond_annex_vi(status) or any(
        each.kind not in Certificate.ANNEX_VI for each in kept["certificates"]
    )
    due = due_rows(status, acting, every_certificate=True)
    groups = grouped(due, on)
    near = within_a_year(groups, on) if tabbed else groups
    certificates = details.certificate_rows(kept["certificates"], status)
    context: dict[str, Any] = {
        "title": records.ship.name,
        "ship": records.ship,
        "today": today,
        "on": on,
        "day_fault": fault,
        "acting": acting,
        # The one emphasised button is the next action, beside the verdict.
        "leading": [replace(action, tone="") for action in leading],
        "more": [
            action for action in offered if action not in leading and action.slug != "edit-ship"
        ],
        "status": status,
        "verdict": verdict(records, status),
        "tabs": TABS if tabbed else {},
        "due": due,
        "due_soon": near,
        "due_later": [group for group in groups if group not in near],
        "timeline": cycles(records, status) if tabbed else timeline(records, on),
        "certificate_rows": [row for row in certificates if not row.is_past],
        "past_certificates": [row for row in certificates if row.is_past],
        **details.not_held(status, acting),
        "surveys": surveys[:RECENT_SURVEYS],
        "earlier_surveys": surveys[RECENT_SURVEYS:],
        "findings": kept["findings"][::-1],
        "incidents": details.incidents_of(records.ship),
        "tasks": [task for task in reversed(records.tasks) if task.done_on],
        "particulars": details.particulars(records.ship),
        "former_names": details.former_names(records.ship),
        "flag_changes": flag_changes.standing(records.ship) if records.ship.flag_since else (),
        "entries": details.recent_history_of(records.ship),
        "sections": _sections(request, records, on),
    }
    return render_page(request, "workplace/ship/page.html", context)


@for_roles()
def history(request: HttpRequest, pk: int) -> HttpResponse:
    found = _visible_ship(request, pk)
    page = Page.of(found.history.all(), request)
    title = _("History of %(ship)s") % {"ship": found}
    context = {"title": title, "ship": found, "page": page, "entries": page.records}
    return render_page(request, "workplace/ship/history_page.html", context)


@for_roles()
def report(request: HttpRequest, pk: int) -> HttpResponse:
    from certificates.pdf import DocumentError

    found, today = _visible_ship(request, pk), timezone.localdate()
    on, fault = _day_asked(request)
    if not fault:
        try:
            pdf = status_report(load_one(found), on or today, today)
        except DocumentError as error:
            fault = str(error)
        else:
            name = f"survey-status-{found.imo or slugify(found.name)}-{on or today}.pdf"
            return _shown_as(name, pdf)
    messages.error(request, _("The report could not be made. %(why)s") % {"why": fault})
    return redirect(found)


@for_roles()
def fleet_report(request: HttpRequest) -> HttpResponse:
    """Print the status of the ships that a list's filter selects."""
    from certificates.pdf import DocumentError

    today, kind = timezone.localdate(), FLEET_LISTS.get(request.GET.get("list", ShipList.route))
    if kind is None:
        raise Http404
    listing = kind(request.GET, user=user_of(request), today=today)
    on, fault = _day_asked(request)
    ids = list(listing.in_order().values_list("pk", flat=True)[: MOST_SHIPS + 1])
    if not (fault := fault or _fleet_fault(listing, len(ids))):
        ships = Ship.objects.select_related("flag", "company").in_bulk(ids)
        fleet = load_for(ships[pk] for pk in ids)
        try:
            pdf = fleet_status_report(fleet, _selection(listing), on or today, today)
        except DocumentError as error:
            fault = str(error)
        else:
            return _shown_as(f"survey-status-fleet-{on or today}.pdf", pdf)
    messages.error(request, fault)
    return redirect(with_query(reverse(kind.route), listing.params))


def _fleet_fault(listing: Listing, count: int) -> str:
    if not listing.is_valid():
        return " ".join(f"{label}: {text}" for label, text in listing.layout["faults"])
    if count > MOST_SHIPS:
        text = _("A status report holds at most %d ships. Narrow the list, as by company or flag.")
        return text % MOST_SHIPS
    return "" if count else _("No ship is selected, so there is nothing to report.")


def _selection(listing: Listing) -> str:
    """Say which ships were asked for, so that nobody takes a part of a fleet for the whole."""
    filters = {name: value for name, value in listing.params.items() if name != "sort"}
    if company := listing.chosen.get("company"):
        filters["company"] = company.name
    return " · ".join(
        f"{listing.fields[name].label}: {value.replace('_', ' ')}"
        for name, value in filters.items()
    )


def _shown_as(name: str, pdf: bytes) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(False, name)}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)


def _sections(request: HttpRequest, records: ShipRecords, on: date) -> dict[str, list[str]]:
    """Render the cards of other parts, by their tab."""
    cards: dict[str, list[str]] = {tab: [] for tab in TABS}
    for section in SECTIONS:
        cards[TAB_OF.get(section, "overview")].append(section(request, records, on))
    return cards


def _visible_ship(request: HttpRequest, pk: int) -> Ship:
    ships = Ship.objects.visible_to(user_of(request)).select_related("flag", "company")
    return get_object_or_404(ships, pk=pk)


def _day_asked(request: HttpRequest) -> tuple[date | None, str]:
    """Read the day in `?on=`, or say what is wrong with it."""
    try:
        return DAY.clean(request.GET.get("on", "")), ""
    except forms.ValidationError as error:
        return None, " ".join(error.messages)
