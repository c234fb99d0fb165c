"""The fuel lists, which exist only while fuel reports are on, and the spreadsheet for IMO."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.xlsx import workbook
from reports.fuel.imo_data import ImoData
from reports.fuel.listing import FuelList
from reports.fuel.steps import STEPS
from reports.lists import views
from reports.lists.export import FORMATS
from ships.models import Office
from ships.roles import STAFF
from ui.pages import for_roles, user_of


def fuel_is_on() -> bool:
    return bool(Office.current().fuel_since)


def require_fuel() -> None:
    if not fuel_is_on():
        raise Http404


@for_roles()
def show(request: HttpRequest, **kind: Any) -> HttpResponseBase:
    require_fuel()
    return views.show(request, **kind)


@for_roles(*STAFF)
@require_safe
def imo_data(request: HttpRequest) -> HttpResponseBase:
    """Download the reports that this office verified, among those that the list's filters keep."""
    require_fuel()
    listing = FuelList(request.GET, user=user_of(request), today=timezone.localdate())
    if not listing.is_valid():
        fault = "\n".join(f"{label}: {text}" for label, text in listing.layout["faults"])
        return HttpResponse(fault, content_type="text/plain; charset=utf-8", status=400)
    step = STEPS.get(request.GET.get("step", ""))
    rows = listing.waiting_for(step) if step else listing.rows()
    data = ImoData(rows.filter(state="verified", recorded=False))
    name = f"verified-fuel-data-{listing.chosen.get('year', 'all')}.xlsx"
    return StreamingHttpResponse(
        filter(None, workbook(_("Verified fuel data"), data.columns(), data.rows())),
        content_type=FORMATS["xlsx"],
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )
