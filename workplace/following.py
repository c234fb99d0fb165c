"""The administrator's page on which the office chooses the types of certificate that it follows."""

from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from regulations.certificates.table import TYPES
from regulations.reasons import Refusal
from ships.models import Office, Ship
from ships.roles import Role
from surveys.models import CertificateStanding
from surveys.services.following import follow_kinds, followable_kinds
from ui.pages import for_roles, render_page, user_of


@for_roles(Role.ADMINISTRATOR)
def following(request: HttpRequest) -> HttpResponse:
    error = ""
    if request.method == "POST":
        kinds = request.POST.getlist("kinds")
        try:
            follow_kinds(kinds, actor=user_of(request), today=timezone.localdate())
        except Refusal as refusal:
            error = str(refusal)
        else:
            messages.success(request, _("Saved. Every ship is judged on these from now on."))
            return redirect("following")
    followed, holders = Office.current().followed_kinds, _ships_holding()
    rows = [
        {"type": TYPES[kind], "followed": kind in followed, "ships": holders.get(kind, 0)}
        for kind in followable_kinds()
    ]
    context: dict[str, Any] = {"title": _("Certificates followed"), "rows": rows, "error": error}
    context["fuel_since"] = Office.current().fuel_since
    return render_page(request, "workplace/following.html", context)


def _ships_holding() -> dict[str, int]:
    held = CertificateStanding.objects.exclude(certificate=None)
    held = held.exclude(ship__state=Ship.State.WITHDRAWN)
    return dict(held.values_list("kind").annotate(Count("ship", distinct=True)).order_by())
