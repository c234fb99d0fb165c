"""The views that judge loading conditions and show a recorded check."""

from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from common.json_input import parse_json
from common.reading import ReadingError
from regulations.annex_i.loading import read_loading
from regulations.annex_i.scope import is_combination_carrier
from regulations.annex_i.stability import PROCEDURES, assess, figures
from regulations.reasons import Refusal
from ships.models import Ship
from ships.roles import WORKERS
from surveys.models import StabilityCheck
from surveys.services.stability import MOST_CONDITIONS, record_stability, stability_scope
from ui.pages import for_roles, render_page, user_of
from workplace.stability.forms import Conditions, RecordForm, as_typed, bound
from workplace.stability.plot import plot
from workplace.stability.tables import LIMITS, read_conditions

EMPTY = {"at_sea": "sea"}


@for_roles(*WORKERS)
@require_http_methods(["GET", "POST"])
def check(request: HttpRequest, pk: int) -> HttpResponse:
    """Enter the conditions and see the verdict. Only "Record" stores anything."""
    user, today = user_of(request), timezone.localdate()
    ship = get_object_or_404(Ship.objects.visible_to(user), pk=pk)
    carrier = is_combination_carrier(ship.particulars)
    record, faults = None, list[str]()
    if "record" in request.POST:
        record, typed = RecordForm(request.POST, combination_carrier=carrier), []
        try:
            loading = parse_json(request.POST.get("loading", "").encode())
            typed = [as_typed(c.model_dump()) for c in read_loading(loading).conditions]
            if record.is_valid():
                answers = {"reference": record.cleaned_data["reference"], "loading": loading}
                done = record_stability(
                    ship, actor=user, today=today, procedures=record.confirmed, **answers
                )
                messages.success(request, _("The check is recorded."))
                return redirect(done)
        except Refusal as refusal:
            faults.append(str(refusal))
    else:
        typed = _typed(request, faults)
    conditions = bound([*typed, EMPTY] if "add" in request.POST or not typed else typed)
    context = {
        "title": _("Check intact stability"),
        "ship": ship,
        "scope": stability_scope(ship, list(ship.conversions.filter(voided_on=None)), today),
        "conditions": conditions,
        "faults": faults,
    }
    if typed and "add" not in request.POST and (record or not faults) and conditions.is_valid():
        judged = read_loading({"conditions": conditions.cleaned_data})
        context |= shown(judged.model_dump(), assess(judged))
        initial = {"loading": judged.model_dump_json()}
        context["form"] = record or RecordForm(initial=initial, combination_carrier=carrier)
    return render_page(request, "workplace/stability/check.html", context)


@for_roles()
@require_safe
def recorded(request: HttpRequest, pk: int) -> HttpResponse:
    checks = StabilityCheck.objects.visible_to(user_of(request)).select_related("ship")
    found = get_object_or_404(checks, pk=pk)
    context = {"title": str(found), "check": found, **shown(found.loading, found.result)}
    if found.procedures is not None:
        context["procedures"] = [(k, text, k in found.procedures) for k, text in PROCEDURES.items()]
    return render_page(request, "workplace/stability/recorded.html", context)


def shown(loading: dict[str, Any], result: dict[str, Any]) -> dict[str, Any]:
    judged = [
        outcome
        | {
            "criteria": [each | figures(each) for each in outcome["criteria"]],
            "plot": given["at_sea"] and plot(given["gz"], given["flooding_angle"]),
            "points": [(f"{heel:.12g}", f"{gz:.12g}") for heel, gz in given["gz"] or ()],
        }
        for given, outcome in zip(loading["conditions"], result["conditions"], strict=True)
    ]
    return {"result": result, "judged": judged, "in_port": not all(c["at_sea"] for c in judged)}


def _typed(request: HttpRequest, faults: list[str]) -> list[dict[str, str]]:
    """Collect the form's conditions, less the empty and removed, then the uploaded ones."""
    forms = Conditions(request.POST).forms if request.method == "POST" else []
    typed = [
        {name: form[name].data or "" for name in form.fields}
        for form in forms
        if form.has_changed() and request.POST.get("remove") != form.prefix
    ]
    for file in request.FILES.getlist("files"):
        try:
            found = _uploaded(file)
            if len(typed) + len(found) > MOST_CONDITIONS:
                raise ReadingError(_("A check holds at most %d conditions.") % MOST_CONDITIONS)
            typed += found
        except (ReadingError, Refusal) as error:
            faults.append(f"{file.name}: {error}")
    return typed


def _uploaded(file: UploadedFile) -> list[dict[str, str]]:
    stem = PurePath(file.name or "").stem
    found = read_conditions(file.read(LIMITS.size + 1))
    return [as_typed(condition | {"name": condition["name"] or stem}) for condition in found]
