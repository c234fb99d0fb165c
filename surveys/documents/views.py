"""Downloads of survey reports and handover archives."""

from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.text import slugify
from django.views.decorators.http import require_POST, require_safe

from certificates.views import document
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.documents.handover import SENDERS, hand_over
from surveys.documents.report import report_of
from surveys.models import Survey
from ui.downloads import download, unavailable
from ui.pages import for_roles, user_of


@for_roles()
@require_safe
def report(request: HttpRequest, pk: int) -> HttpResponseBase:
    found = report_of(get_object_or_404(Survey.objects.visible_to(user_of(request)), pk=pk))
    if found is None:
        raise Http404
    return document(request, found.pk)


@for_roles(*SENDERS)
@require_POST
def archive(request: HttpRequest, pk: int) -> HttpResponseBase:
    user, today = user_of(request), timezone.localdate()
    ship = get_object_or_404(Ship.objects.visible_to(user), pk=pk)
    try:
        file = hand_over(ship, actor=user, today=today)
    except Refusal as refusal:
        return unavailable(request, refusal)
    return download(file, f"{slugify(ship.identifier)}-annex-vi-{today}.zip", "application/zip")
