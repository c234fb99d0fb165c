"""The search page and its suggestions."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.models import Certificate
from reports.search.lookup import LONGEST_QUERY, Hit, find
from ui.pages import for_roles, render_page, user_of

SUGGESTED = 8
LISTED = 25


@for_roles()
def search(request: HttpRequest) -> HttpResponse:
    text, today = request.GET.get("q", "").strip()[:LONGEST_QUERY], timezone.localdate()
    suggesting = "X-Suggest" in request.headers
    limit = SUGGESTED if suggesting else LISTED
    hits = find(text, user_of(request), limit + 1)
    if not suggesting and len(hits) == 1 and hits[0].exact:
        return redirect(hits[0].ship)
    context = {
        "title": _("Search"),
        "searched": text,
        "hits": [(hit, hit.ship.standing.may_trade_on(today)) for hit in _named(hits[:limit])],
        "has_more": len(hits) > limit,
    }
    if suggesting:
        return render(request, "workplace/suggestions.html", context)
    return render_page(request, "workplace/search.html", context)


def _named(hits: list[Hit]) -> list[Hit]:
    """Put its type before the number of a certificate beyond Annex VI by which she was found."""
    ships = [hit.ship for hit in hits if hit.source]
    found = Certificate.objects.filter(ship__in=ships, number__in={hit.source for hit in hits})
    others = found.exclude(kind__in=Certificate.ANNEX_VI).select_related("ship")
    names = {(each.ship_id, each.number): str(each) for each in others.exclude(number="")}
    return [replace(hit, source=names.get((hit.ship.pk, hit.source), hit.source)) for hit in hits]
