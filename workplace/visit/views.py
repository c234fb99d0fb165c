"""The page of a visit, and those that book, move, complete and record one."""

from contextlib import suppress
from datetime import date
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from regulations.certificates.table import type_of
from regulations.reasons import Refusal
from ships.changes import Stale, lock
from ships.models import Ship
from ships.roles import WORKERS
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from surveys.proposals import Credit
from surveys.services.booking import BOOKERS, BookingsRefused
from surveys.visits import planned_visits
from ui.dialogs import Action, actions_for, dialogs
from ui.pages import for_roles, render_page, user_of
from workplace.visit import forms
from workplace.visit.section import visit_actions

FORM_METHODS = require_http_methods(["GET", "HEAD", "POST"])


@for_roles()
def visit(request: HttpRequest, pk: int) -> HttpResponse:
    user, today, found = user_of(request), timezone.localdate(), _visit(request, pk)
    surveys = list(found.surveys.select_related("certificate").order_by("pk"))
    context = {
        "title": f"{found} · {found.ship}",
        "visit": found,
        "ship": found.ship,
        "actions": visit_actions(found, user, today) + actions_for(found, user, today),
        "rows": [(s, s.title_as([s.kind]), _next_step(s, request)) for s in surveys],
    }
    return render_page(request, "workplace/visit/visit.html", context)


def _next_step(survey: Survey, request: HttpRequest) -> Action | None:
    """Offer the certificate that an initial or renewal survey leads to."""
    done = survey.state == Survey.State.COMPLETED and survey.kind in Survey.FULL
    if not done or survey.certificate_id or not type_of(survey.certificate_kind).known:
        return None
    ours = survey.is_annex_vi and survey.held_by_office
    dialog = dialogs()["issue-iapp" if ours else "record-certificate"]
    if not user_of(request).has_role(*dialog.roles):
        return None
    if ours:
        return dialog.action(survey.pk)
    return dialog.action(survey.ship_id, certificate=survey.certificate_kind)


@for_roles(*BOOKERS)
@FORM_METHODS
def book(request: HttpRequest, pk: int) -> HttpResponse:
    ship, today = _ship(request, pk), timezone.localdate()
    plan = planned_visits(load_one(ship), today)
    day = _asked_day(request) or (plan[0].first_day if plan else today)
    docks = any(each.docks and each.first_day <= day <= each.last_day for each in plan)
    return _form_page(request, forms.BookVisit, ship, first_day=day, docks=docks)


@for_roles(*BOOKERS)
@FORM_METHODS
def move(request: HttpRequest, pk: int) -> HttpResponse:
    return _form_page(request, forms.MoveVisit, _visit(request, pk))


@for_roles(*WORKERS)
@FORM_METHODS
def complete(request: HttpRequest, pk: int) -> HttpResponse:
    return _form_page(request, forms.CompleteVisit, _visit(request, pk))


@for_roles(*WORKERS)
@FORM_METHODS
def record(request: HttpRequest, pk: int) -> HttpResponse:
    return _form_page(request, forms.RecordVisit, _ship(request, pk), first_day=_asked_day(request))


def _ship(request: HttpRequest, pk: int) -> Ship:
    return get_object_or_404(Ship.objects.visible_to(user_of(request)), pk=pk)


def _visit(request: HttpRequest, pk: int) -> Visit:
    visits = Visit.objects.visible_to(user_of(request))
    return get_object_or_404(visits.select_related("ship", "surveyor"), pk=pk)


def _asked_day(request: HttpRequest) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(request.GET.get("first_day", ""))
    return None


def _form_page(
    request: HttpRequest, kind: type[forms.VisitForm], record: Ship | Visit, **initial: Any
) -> HttpResponse:
    if isinstance(record, Visit) and record.state != Visit.State.BOOKED:
        messages.warning(request, _("This visit is already %s.") % record.state)
        return redirect(record)
    data = request.POST.copy() if request.method == "POST" else None
    form = kind(data, record, user=user_of(request), today=timezone.localdate(), initial=initial)
    context = {"title": f"{form.title} · {form.ship}", "form": form, "record": record}
    if "X-Preview" in request.headers:
        return render(request, "workplace/visit/lines.html", context)
    if data is not None and "update" not in data and form.is_ready():
        try:
            with transaction.atomic():
                lock(form.ship.pk, form.user, revision=form.cleaned_data["revision"])
                visit, done = form.perform()
        except Refusal as refusal:
            _show(form, refusal)
        else:
            messages.success(request, done)
            _warn_of_uncredited(request, form)
            return redirect(visit)
    return render_page(request, "workplace/visit/form.html", context)


def _show(form: forms.VisitForm, refusal: Refusal) -> None:
    if isinstance(refusal, Stale):
        # They have now been told, so confirming again goes through.
        form.data["revision"] = Ship.objects.get(pk=form.ship.pk).revision  # type: ignore[index]
    if isinstance(refusal, BookingsRefused):
        for index, cause in refusal.refusals.items():
            form.sent[index].add_error(None, str(cause))
        form.add_error(None, _("Nothing has been saved. Mend the surveys marked below."))
    else:
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


def _warn_of_uncredited(request: HttpRequest, form: forms.VisitForm) -> None:
    for line in form.sent if isinstance(form, forms.BookVisit) else ():
        if line.proposal.credit is not Credit.YES:
            messages.warning(request, f"{line.proposal.title}: {line.proposal.reason}")
