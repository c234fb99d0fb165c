"""The view that shows each dashboard."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from reports.dashboards.board import Board
from reports.dashboards.certificates import certificates
from reports.dashboards.charts import Tile
from reports.dashboards.efficiency import efficiency
from reports.dashboards.findings import findings
from reports.dashboards.fleet import fleet
from reports.dashboards.performance import performance
from reports.fuel.dashboard import Season, fuel
from reports.fuel.views import fuel_is_on
from reports.lists.links import with_query
from ui.pages import for_roles, render_page, user_of


@dataclass(frozen=True)
class Dashboard:
    route: str
    path: str
    title: Any
    build: Callable[[Board], tuple[list[Tile], list[Any]]]
    usual_period: str = "12m"
    board: type[Board] = Board
    is_shown: Callable[[], bool] = field(default=lambda: True)


DASHBOARDS = [
    Dashboard("dashboard", "", gettext_lazy("Fleet"), fleet),
    Dashboard("dashboard-windows", "windows/", gettext_lazy("Windows and lapses"), performance),
    Dashboard("dashboard-findings", "findings/", gettext_lazy("Findings"), findings),
    Dashboard(
        "dashboard-certificates", "certificates/", gettext_lazy("Certificates"), certificates
    ),
    Dashboard(
        "dashboard-efficiency", "efficiency/", gettext_lazy("Energy efficiency"), efficiency, "all"
    ),
    Dashboard(
        "dashboard-fuel", "fuel/", gettext_lazy("Fuel and CII"), fuel, "", Season, fuel_is_on
    ),
]


@for_roles()
@require_safe
def show(request: HttpRequest, dashboard: Dashboard) -> HttpResponse:
    if not dashboard.is_shown():
        raise Http404
    user, today = user_of(request), timezone.localdate()
    board = dashboard.board(
        request.GET, user=user, today=today, usual_period=dashboard.usual_period
    )
    board.by_certificate = dashboard.build in (fleet, performance, findings, certificates)
    tiles, charts = dashboard.build(board) if board.is_valid() else ([], [])
    context = {
        "title": _("Dashboards"),
        "form": board,
        "tabs": [
            (each.title, with_query(reverse(each.route), board.params), each is dashboard)
            for each in DASHBOARDS
            if each.is_shown()
        ],
        "tiles": tiles,
        "charts": charts,
    }
    return render_page(request, "reports/dashboards/page.html", context)
