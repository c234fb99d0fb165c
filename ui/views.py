"""The one view behind every dialog. A GET never changes anything."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from regulations.reasons import Refusal
from ships.changes import Stale, lock
from ships.models import Ship
from ui.dialogs import Dialog, Note, dialogs
from ui.pages import for_roles, render_page, user_of


@for_roles()
@require_http_methods(["GET", "POST"])
def dialog(request: HttpRequest, slug: str, pk: int | None = None) -> HttpResponse:
    form = _form(request, slug, pk)
    in_modal = "X-Dialog" in request.headers
    if "X-Preview" in request.headers:
        return render(request, "ui/consequences.html", {"notes": _notes(form)})
    if form.is_valid() and _perform(request, form):
        url = form.goto or _way_back(request, form)
        return JsonResponse({"goto": url}) if in_modal else redirect(url)
    shown = {message for errors in form.errors.values() for message in errors}
    context = {
        "title": form.title,
        "form": form,
        "notes": [note for note in _notes(form) if note.text not in shown],
        "back": _way_back(request, form),
    }
    if in_modal:
        return render(request, "ui/dialog_form.html", context)
    return render_page(request, "ui/dialog.html", context)


def _form(request: HttpRequest, slug: str, pk: int | None) -> Dialog[Any]:
    user, kind = user_of(request), dialogs().get(slug)
    if kind is None or (kind.model is None) != (pk is None):
        raise Http404
    if not user.has_role(*kind.roles):
        raise PermissionDenied
    record = kind.model and get_object_or_404(kind.model.objects.visible_to(user), pk=pk)
    posted = (
        {"data": request.POST.copy(), "files": request.FILES} if request.method == "POST" else {}
    )
    return kind(record, user=user, today=timezone.localdate(), query=request.GET, **posted)


def _perform(request: HttpRequest, form: Dialog[Any]) -> bool:
    try:
        with transaction.atomic():
            if form.record is not None:
                lock(form.ship.pk, form.user, revision=form.cleaned_data["revision"])
            done = form.perform()
    except Refusal as refusal:
        if isinstance(refusal, Stale):
            # They have now been told, so confirming again goes through.
            form.data["revision"] = Ship.objects.get(pk=form.ship.pk).revision  # type: ignore[index]
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
        return False
    messages.success(request, done)
    for warning in form.warnings:
        messages.warning(request, warning)
    return True


def _notes(form: Dialog[Any]) -> list[Note]:
    notes = []
    try:
        for note in form.consequences():
            notes.append(note)
    except Refusal as refusal:
        notes.append(Note(str(refusal), "danger"))
    return notes


def _way_back(request: HttpRequest, form: Dialog[Any]) -> str:
    wanted = request.GET.get("next", "")
    if url_has_allowed_host_and_scheme(wanted, allowed_hosts=None):
        return wanted
    return reverse("home") if form.record is None else form.ship.get_absolute_url()
