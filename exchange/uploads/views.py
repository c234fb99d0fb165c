"""Pages to upload a file, preview its import and follow the progress."""

import logging
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_safe
from kombu.exceptions import OperationalError

from common.plain_text import one_line
from exchange.fuel.exporting import has_fuel
from exchange.fuel.importer import FuelImporter
from exchange.importing.options import Options
from exchange.importing.report import OUTCOMES
from exchange.models import Upload
from exchange.tasks import run_imports
from exchange.uploads.forms import ReadingForm, UploadForm
from exchange.uploads.progress import read_progress
from exchange.uploads.running import queue
from ships.roles import Role
from ui.downloads import download
from ui.pages import for_roles, render_page, user_of

logger = logging.getLogger(__name__)
STAGES = {
    "waiting": gettext_lazy("Waiting for its turn"),
    "reading": gettext_lazy("Reading the file"),
    "checking": gettext_lazy("Checking the rows"),
    "saving": gettext_lazy("Saving"),
}
OUTCOME_LABELS = {
    "new": (gettext_lazy("New"), "good"),
    "changed": (gettext_lazy("Changed"), "info"),
    "unchanged": (gettext_lazy("Unchanged"), "neutral"),
    "repeated": (gettext_lazy("Repeated"), "neutral"),
    "refused": (gettext_lazy("Refused"), "danger"),
}
LISTS = {
    "ships": "ship-list",
    "certificates": "certificate-list",
    "surveys": "survey-list",
    "fuel": "fuel-list",
}
FOLLOWING = {"ships": Upload.Kind.CERTIFICATES, "certificates": Upload.Kind.SURVEYS}


@for_roles(Role.ADMINISTRATOR)
@require_http_methods(["GET", "POST"])
def start(request: HttpRequest) -> HttpResponse:
    # By its address too, for an office that is moving here and still has fuel reports off.
    fuel = has_fuel() or request.GET.get("kind") == Upload.Kind.FUEL
    kinds = [each for each in Upload.Kind.choices if each[0] != Upload.Kind.FUEL or fuel]
    return _start(request, _("Import and export"), "exchange/start.html", kinds)


@for_roles(*FuelImporter.roles)
@require_http_methods(["GET", "POST"])
def start_fuel(request: HttpRequest) -> HttpResponse:
    kinds = [(Upload.Kind.FUEL.value, Upload.Kind.FUEL.label)]
    return _start(request, _("Upload fuel reports"), "exchange/fuel.html", kinds)


def _start(request: HttpRequest, title: str, template: str, kinds: list[Any]) -> HttpResponse:
    data, files = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    initial = {"kind": request.GET.get("kind", Upload.Kind.SHIPS)}
    form = UploadForm(data, files, initial=initial, kinds=kinds)
    if form.is_valid():
        upload = Upload.objects.create(
            **form.cleaned_data,
            name=one_line(form.cleaned_data["file"].name),
            user=user_of(request),
            options=asdict(Options(dry_run=True)),
        )
        transaction.on_commit(_wake_worker)
        return redirect(upload)
    recent = _uploads(request).filter(kind__in=dict(kinds)).select_related("user").defer("layout")
    context = {"title": title, "form": form, "kinds": kinds, "recent": recent[:20]}
    return render_page(request, template, context)


def _uploads(request: HttpRequest) -> QuerySet[Upload]:
    """Find the uploads that the user may see: for all but administrators, their own of fuel."""
    user = user_of(request)
    if user.has_role(Role.ADMINISTRATOR):
        return Upload.objects.all()
    return Upload.objects.filter(user=user, kind=Upload.Kind.FUEL)


def _upload(request: HttpRequest, pk: int) -> Upload:
    if not (user_of(request).has_role(Role.ADMINISTRATOR) or _uploads(request).filter(pk=pk)):
        raise PermissionDenied
    return get_object_or_404(Upload, pk=pk)


@for_roles(*FuelImporter.roles)
@require_http_methods(["GET", "POST"])
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    upload = _upload(request, pk)
    form = ReadingForm(upload, request.POST if request.method == "POST" else None)
    if form.is_bound and (request.POST.get("run") != str(upload.run) or upload.state != "checked"):
        messages.warning(request, _("This import has moved on since you opened the page."))
        return redirect(upload)
    if form.is_valid():
        _submit(request, upload, form)
        return redirect(upload)
    if not form.is_bound and upload.failed_option in form.fields:
        form.fields[upload.failed_option].widget.attrs |= {
            "aria-invalid": "true",
            "autofocus": True,
        }
    counts = upload.outcome.get("counts", {})
    context = {
        "title": _("Import %(kind)s: %(name)s")
        % {"kind": upload.get_kind_display().lower(), "name": upload.name},
        "upload": upload,
        "form": form,
        "progress": _progress(upload),
        "outcome": upload.outcome,
        "tiles": [(counts[key], *OUTCOME_LABELS[key]) for key in OUTCOMES if counts],
        "groups": _groups(upload.outcome),
        "to_save": counts.get("new", 0) + counts.get("changed", 0),
        "list_route": LISTS[upload.kind],
        "following": _following(upload),
        "start": reverse("import-fuel" if upload.kind == Upload.Kind.FUEL else "import"),
    }
    return render_page(request, "exchange/upload.html", context)


@for_roles(*FuelImporter.roles)
@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return JsonResponse(_progress(_upload(request, pk)))


@for_roles(*FuelImporter.roles)
@require_safe
def result_file(request: HttpRequest, pk: int, field: str, suffix: str) -> HttpResponseBase:
    upload = _upload(request, pk)
    try:
        file = getattr(upload, field).open("rb")
    except (OSError, ValueError):
        raise Http404 from None
    stem = slugify(upload.name.rpartition(".")[0], allow_unicode=True) or upload.kind
    return download(file, f"{stem}-{suffix}.csv", "text/csv; charset=utf-8")


def _following(upload: Upload) -> Upload.Kind | None:
    if upload.kind == Upload.Kind.SURVEYS and "Fuel" in upload.layout.get("sheets", ()):
        return Upload.Kind.FUEL
    return FOLLOWING.get(upload.kind)


def _submit(request: HttpRequest, upload: Upload, form: ReadingForm) -> None:
    action = request.POST.get("action")
    confirmed = action in ("import", "skip") and bool(upload.outcome)
    # Nothing is saved in a way that the user has not seen previewed.
    if confirmed and form.reads_otherwise():
        confirmed = False
        messages.info(request, _("You changed how the file is read, so here is a new preview."))
    options = form.options(dry_run=not confirmed, skip_invalid=confirmed and action == "skip")
    if queue(upload, options, user=user_of(request)):
        transaction.on_commit(_wake_worker)


def _wake_worker() -> None:
    try:
        run_imports.apply_async(retry=False)
    except OperationalError:
        logger.warning("The broker is down. The import will start once it is back.")


def _progress(upload: Upload) -> dict[str, Any]:
    step = read_progress(upload) if upload.state == Upload.State.RUNNING else {}
    stage = step.get("stage", "waiting" if upload.state == Upload.State.WAITING else "reading")
    done, total = step.get("done", 0), step.get("total", 0)
    words = str(STAGES[stage])
    if done and total:
        words += _(": %(done)s of %(total)s rows") % {"done": f"{done:,}", "total": f"{total:,}"}
    return {"busy": upload.busy, "words": words, "done": done, "total": total}


def _groups(outcome: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {"key": key, "label": OUTCOME_LABELS[key][0], "count": outcome["counts"][key], "rows": rows}
        for key in ("changed", "new", "unchanged", "repeated")
        if (rows := outcome.get("samples", {}).get(key))
    ]
