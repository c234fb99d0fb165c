"""The search page and its suggestions."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from reports.search.lookup import LONGEST_QUERY, find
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
        "hits": [(hit, hit.ship.standing.iapp_on(today).value) for hit in hits[:limit]],
        "has_more": len(hits) > limit,
    }
    if suggesting:
        return render(request, "workplace/suggestions.html", context)
    return render_page(request, "workplace/search.html", context)
