"""The view that shows or exports any list."""

from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reports.lists.export import FORMATS, export
from reports.lists.links import list_url, with_query
from reports.lists.listing import Listing
from ships.models import Company, Ship
from ui.pages import for_roles, render_page, user_of
from ui.paging import SIZE, Page

PAGE = SIZE
# Counting is the only part of a page that grows with the fleet, so it stops here unless asked.
COUNT_LIMIT = 10_000


@for_roles()
@require_safe
def show(request: HttpRequest, kind: type[Listing]) -> HttpResponseBase:
    listing = kind(request.GET, user=user_of(request), today=timezone.localdate())
    if file_format := request.GET.get("format"):
        return download(listing, file_format)
    context = list_context(request, listing) | _page(request, listing)
    return render_page(request, f"reports/lists/{listing.template}", context)


def list_context(request: HttpRequest, listing: Listing) -> dict[str, Any]:
    """Build what surrounds the rows of any list: filters, shortcuts, headings and downloads."""
    params, fleet = listing.params, listing.fleet_params

    def link(**changes: Any) -> str:
        return with_query(request.path, params | changes)

    return {
        "title": listing.title,
        "form": listing,
        "today": listing.today,
        "ship": listing.only_ship(),
        "whole_fleet": link(ship=None),
        "headings": _headings(listing, link),
        "shortcuts": [
            (title, with_query(request.path, fleet | values), params == fleet | values)
            for title, values in [(_("All"), {}), *listing.shortcuts]
        ],
        "downloads": [(name.upper(), link(format=name)) for name in FORMATS],
        "status_report": listing.model is Ship
        and list_url("fleet-status-report", **params, list=listing.route),
    }


@for_roles()
@require_safe
def company_names(request: HttpRequest) -> JsonResponse:
    typed = request.GET.get("q", "")[:200].replace("\x00", "")
    companies = Company.objects.visible_to(user_of(request)).filter(name__icontains=typed)
    return JsonResponse({"names": list(companies.values_list("name", flat=True)[:20])})


def download(listing: Listing, file_format: str) -> HttpResponseBase:
    if file_format not in FORMATS:
        fault = _("A list can be exported as csv or xlsx.")
    elif not listing.is_valid():
        fault = "\n".join(f"{label}: {text}" for label, text in listing.layout["faults"])
    else:
        return export(listing, file_format)
    return HttpResponse(fault, content_type="text/plain; charset=utf-8", status=400)


def _page(request: HttpRequest, listing: Listing) -> dict[str, Any]:
    limit = None if request.GET.get("count") == "all" else COUNT_LIMIT
    page = Page.counted(listing.in_order().values_list("pk", flat=True), request, PAGE, limit)
    return {
        "page": page,
        "rows": listing.records(page.records),
        "count": page.count,
        "counted": listing.counted % {"number": page.count, "count": intcomma(page.count)},
        "count_all": not page.last
        and with_query(request.path, listing.params | {"page": page.number, "count": "all"}),
    }


def _headings(listing: Listing, link: Any) -> list[dict[str, Any]]:
    headings = []
    for heading in listing.headings:
        sort = heading.sort
        direction = {sort: "ascending", f"-{sort}": "descending"}.get(listing.sorted_by)
        url = sort and link(sort=f"-{sort}" if direction == "ascending" else sort)
        headings.append({"title": heading.title, "url": url, "direction": sort and direction})
    return headings
