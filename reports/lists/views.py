from math import ceil
from typing import Any

from django.contrib.humanize.templatetags.humanize import intcomma
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reports.lists.export import FORMATS, export
from reports.lists.links import with_query
from reports.lists.listing import Listing
from ships.models import Company
from ui.pages import for_roles, render_page, user_of

PAGE = 50
# Counting is the only part of a page that grows with the fleet, so it stops here unless asked.
COUNT_LIMIT = 10_000


@for_roles()
@require_safe
def show(request: HttpRequest, kind: type[Listing]) -> HttpResponseBase:
    listing = kind(request.GET, user=user_of(request), today=timezone.localdate())
    if file_format := request.GET.get("format"):
        return _download(listing, file_format)
    params, fleet = listing.params, listing.fleet_params

    def link(**changes: Any) -> str:
        return with_query(request.path, params | changes)

    context = {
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
        **_page(request, listing, link),
    }
    return render_page(request, f"reports/lists/{listing.template}", context)


@for_roles()
@require_safe
def company_names(request: HttpRequest) -> JsonResponse:
    typed = request.GET.get("q", "")[:200].replace("\x00", "")
    companies = Company.objects.visible_to(user_of(request)).filter(name__icontains=typed)
    return JsonResponse({"names": list(companies.values_list("name", flat=True)[:20])})


def _download(listing: Listing, file_format: str) -> HttpResponseBase:
    if file_format not in FORMATS:
        fault = _("A list can be exported as csv or xlsx.")
    elif not listing.is_valid():
        fault = "\n".join(f"{label}: {text}" for label, text in listing.layout["faults"])
    else:
        return export(listing, file_format)
    return HttpResponse(fault, content_type="text/plain; charset=utf-8", status=400)


def _page(request: HttpRequest, listing: Listing, link: Any) -> dict[str, Any]:
    asked = request.GET.get("page", "")
    number = max(int(asked), 1) if asked.isdecimal() and len(asked) < 10 else 1
    whole = "all" if request.GET.get("count") == "all" else None
    ids = listing.rows().order_by().values_list("pk", flat=True)
    limit = max(COUNT_LIMIT, number * PAGE)
    count = ids.count() if whole else ids[: limit + 1].count()
    capped = not whole and count > limit
    last = max(ceil(count / PAGE), 1)
    # The last page may have emptied since the link was made.
    number = min(number, last)
    start = (number - 1) * PAGE
    shown = listing.in_order().values_list("pk", flat=True)[start : start + PAGE]
    total = limit if capped else count
    return {
        "rows": listing.records(list(shown)) if count else [],
        "count": total,
        "counted": listing.counted % {"number": total, "count": intcomma(total)},
        "count_all": capped and link(page=number, count="all"),
        "page": number,
        "pages": None if capped else last,
        "first": number > 2 and link(count=whole),
        "previous": number > 1 and link(page=number - 1, count=whole),
        "next": number < last and link(page=number + 1, count=whole),
        "last": not capped and number + 1 < last and link(page=last, count=whole),
    }


def _headings(listing: Listing, link: Any) -> list[dict[str, Any]]:
    headings = []
    for heading in listing.headings:
        sort = heading.sort
        direction = {sort: "ascending", f"-{sort}": "descending"}.get(listing.sorted_by)
        url = sort and link(sort=f"-{sort}" if direction == "ascending" else sort)
        headings.append({"title": heading.title, "url": url, "direction": sort and direction})
    return headings
