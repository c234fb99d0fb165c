"""The cards that other parts of Sextant add to a ship's page, in the order shown.

Each takes the request, the ship's records and the day being looked at, and returns a rendered
`<section class="sx-card">`, or an empty string where it has nothing to say.
"""

from collections.abc import Callable
from datetime import date

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from surveys.due.records import ShipRecords
from workplace.fuel import section as fuel
from workplace.sections import annex_i, documents, efficiency, equipment, reminders
from workplace.visit.section import visit_section

SECTIONS: list[Callable[[HttpRequest, ShipRecords, date], str]] = [
    efficiency.ship_section,
    fuel.section,
    visit_section,
    documents.section,
    equipment.section,
    annex_i.section,
    reminders.section,
]

TABS = {
    "overview": _("Overview"),
    "certificates": _("Certificates"),
    "surveys": _("Surveys"),
    "efficiency": _("Efficiency"),
    "particulars": _("Particulars"),
    "history": _("History"),
}
# A card that is not named here is on the overview.
TAB_OF: dict[Callable[..., str], str] = {
    efficiency.ship_section: "efficiency",
    fuel.section: "efficiency",
    documents.section: "certificates",
    equipment.section: "particulars",
    annex_i.section: "particulars",
    reminders.section: "history",
}
