from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from reports.ship_sections import SECTIONS
from ships.models import Ship
from ships.pages import for_roles, render_page, user_of
from surveys.due.dossier import load_one
from surveys.due.status import status_on
from surveys.models import DueItem, Survey
from surveys.next_actions import next_actions


@for_roles()
def home(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    due = DueItem.objects.visible_to(user).outstanding(today).select_related("ship").by_urgency()
    rows = [(item, item.state_on(today), next_actions(item, user)) for item in due[:50]]
    return render_page(request, "reports/due.html", {"title": _("Work queue"), "rows": rows})


@for_roles()
def ship(request: HttpRequest, pk: int) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    dossier = load_one(get_object_or_404(Ship.objects.visible_to(user), pk=pk))
    rows = [(i, i.state_on(today), next_actions(i, user)) for i in status_on(dossier, today).due]
    sections = [section(request, dossier, today) for section in SECTIONS]
    context = {
        "title": dossier.ship.name,
        "record": dossier.ship,
        "rows": rows,
        "sections": sections,
    }
    return render_page(request, "reports/due.html", context)


@for_roles()
def survey(request: HttpRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(Survey.objects.visible_to(user_of(request)), pk=pk)
    return render_page(request, "reports/due.html", {"title": str(record), "record": record})
