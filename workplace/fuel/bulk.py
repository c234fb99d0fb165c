"""The page that verifies, certifies or marks as sent all the reports of a list at once."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Max, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from fuel.models import FuelReport
from regulations.reasons import Refusal
from reports.fuel.listing import FuelList
from reports.fuel.steps import STEPS, Step
from reports.fuel.views import require_fuel
from reports.lists.filters import LARGEST_ID
from reports.lists.links import list_url
from ships.models import HistoryEntry
from ui.pages import for_roles, render_page, user_of

# Ships for one request. The page then asks for the next by itself, so that none times out.
AT_ONCE = 50
SHOWN = 100
_LEFT = "fuel_reports_left"


class Progress(forms.Form):
    # The last history entry when the page was opened. What came in since was not agreed to.
    seen = forms.IntegerField(min_value=0, max_value=LARGEST_ID)
    after = forms.IntegerField(min_value=0, max_value=LARGEST_ID)
    done = forms.IntegerField(min_value=0)
    left = forms.IntegerField(min_value=0)


@for_roles()
@require_http_methods(["GET", "POST"])
def take_step(request: HttpRequest, slug: str) -> HttpResponse:
    if not (step := STEPS.get(slug)):
        raise Http404
    user = user_of(request)
    if not user.has_role(*step.roles):
        raise PermissionDenied
    require_fuel()
    listing = FuelList(request.GET, user=user, today=timezone.localdate())
    reports = listing.waiting_for(step)
    context: dict[str, Any] = {
        "title": step.title,
        "step": step,
        "faults": listing.layout["faults"] if listing.errors else (),
        "back": list_url(FuelList.route, **listing.params),
    }
    if request.method == "POST" and (posted := Progress(request.POST)).is_valid():
        context |= _advance(request, step, reports, posted.cleaned_data)
    else:
        seen = HistoryEntry.objects.aggregate(last=Max("pk"))["last"] or 0
        context |= {
            "progress": {"seen": seen, "after": 0, "done": 0, "left": 0},
            "count": reports.count(),
            "reports": reports.select_related("ship").order_by("ship__name", "end")[:SHOWN],
            "download": slug == "sent" and list_url("fuel-imo-data", **listing.params, step=slug),
        }
    return render_page(request, "workplace/fuel/bulk.html", context)


def _advance(
    request: HttpRequest, step: Step, reports: QuerySet[FuelReport], progress: Mapping[str, int]
) -> dict[str, Any]:
    """Take the step for the next few ships, and say how far it has come."""
    later = reports.filter(ship__gt=progress["after"])
    ships = list(later.order_by("ship").values_list("ship", flat=True).distinct()[:AT_ONCE])
    changed = HistoryEntry.objects.filter(
        ship__in=ships, pk__gt=progress["seen"], event__in=step.events
    )
    unseen = set(changed.values_list("ship", flat=True))
    chosen = list(later.filter(ship__in=ships).select_related("ship"))
    batch = step.service(
        [report for report in chosen if report.ship_id not in unseen],
        actor=user_of(request),
        today=timezone.localdate(),
    )
    stale = Refusal(_("Her reports changed after you opened this page."))
    refused = [*batch.refused, *((each, stale) for each in chosen if each.ship_id in unseen)]
    reasons = request.session.get(_LEFT, []) if progress["after"] else []
    reasons += [
        [f"{r.ship.name}, {r.covers}", r.get_absolute_url(), str(why)] for r, why in refused
    ]
    request.session[_LEFT] = reasons[:SHOWN]
    remaining = later.filter(ship__gt=ships[-1]).count() if ships else 0
    return {
        "begun": True,
        "remaining": remaining,
        "reasons": reasons[:SHOWN],
        "progress": {
            "seen": progress["seen"],
            "after": ships[-1] if ships else 0,
            "done": progress["done"] + len(batch.done),
            "left": progress["left"] + len(refused),
        },
    }
