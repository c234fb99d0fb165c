"""The sidebar. An entry shows to those who hold one of its roles."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reports.fuel.views import fuel_is_on
from reports.lists.certificate_filter import keeps_other_certificates
from ships.roles import REGISTRARS, STAFF, Role
from ui.pages import user_of

EVERYONE = tuple(Role)
ADMINISTRATORS = (Role.ADMINISTRATOR,)

# Group title, then each entry's title, icon, route and roles.
GROUPS: list[tuple[Any, list[tuple[Any, str, str, tuple[Role, ...]]]]] = [
    (
        None,
        [
            (_("Work queue"), "checklist", "home", EVERYONE),
            (_("Planner"), "calendar_month", "planner", STAFF),
            (_("Dashboards"), "bar_chart", "dashboard", EVERYONE),
        ],
    ),
    (
        _("Fleet"),
        [
            (_("Ships"), "directions_boat", "ship-list", EVERYONE),
            (_("Fleet matrix"), "grid_on", "matrix", EVERYONE),
            (_("What is due"), "event", "due-list", EVERYONE),
            (_("Surveys"), "fact_check", "survey-list", EVERYONE),
            (_("Certificates"), "workspace_premium", "certificate-list", EVERYONE),
            (_("Findings"), "report", "finding-list", EVERYONE),
            (_("Lapses"), "event_busy", "lapse-list", EVERYONE),
            (_("EEDI and EEXI"), "speed", "index-list", EVERYONE),
            (_("Fuel and CII"), "local_gas_station", "fuel-list", EVERYONE),
            (_("Companies"), "business", "admin:ships_company_changelist", REGISTRARS),
        ],
    ),
    (
        _("Reminders"),
        [
            (_("Outbox"), "outbox", "outbox", EVERYONE),
            (_("Mail and calendar"), "edit_calendar", "mail-and-calendar", EVERYONE),
        ],
    ),
    (
        _("Office"),
        [
            (_("Import and export"), "upload_file", "import", ADMINISTRATORS),
            (_("Flags"), "flag", "admin:ships_flag_changelist", ADMINISTRATORS),
            (_("Users"), "group", "admin:ships_user_changelist", ADMINISTRATORS),
            (_("Office details"), "settings", "admin:ships_office_changelist", ADMINISTRATORS),
            (_("Certificates followed"), "rule", "following", ADMINISTRATORS),
            (_("Documents"), "verified", "document-settings", ADMINISTRATORS),
            (_("API tokens"), "key", "api-tokens", EVERYONE),
        ],
    ),
]


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    user, groups = user_of(request), []
    hidden = set() if keeps_other_certificates() else {"matrix"}
    hidden |= set() if fuel_is_on() else {"fuel-list"}
    for group, entries in GROUPS:
        items = [
            {"title": title, "icon": icon, "link": link, "active": _is_at(request, link)}
            for title, icon, route, roles in entries
            if user.has_role(*roles) and route not in hidden and (link := reverse(route))
        ]
        if items:
            groups.append({"title": group, "separator": bool(group), "items": items})
    return groups


def _is_at(request: HttpRequest, link: str) -> bool:
    return request.path == link or (link != "/" and request.path.startswith(link))
