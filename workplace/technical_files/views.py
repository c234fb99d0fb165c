"""The view of a technical file's result."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.minimum_power import with_minimum_power
from regulations.efficiency.terms import UNIT, printed
from ships.labels import SHIP_TYPES
from ships.models import User
from surveys.dialogs.design_form.fields import as_typed
from surveys.dialogs.design_form.groups import GROUPS, Input
from surveys.efficiency_review import corrected_result
from surveys.models import TechnicalFile
from surveys.services.efficiency_surveys import efficiency_of
from surveys.services.technical_files import result_of
from ui.dialogs import Action, dialogs
from ui.pages import for_roles, render_page, user_of
from workplace.technical_files.plot import draw

VERDICTS = {
    "complies": (gettext_lazy("Complies"), "good"),
    "fails": (gettext_lazy("Does not comply"), "danger"),
    "not_required": (gettext_lazy("No requirement"), "neutral"),
    "cannot_tell": (gettext_lazy("Cannot tell"), "unknown"),
}


@for_roles()
@require_safe
def technical_file(request: HttpRequest, pk: int) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    files = TechnicalFile.objects.visible_to(user).select_related("ship", "survey", "document")
    file = get_object_or_404(files, pk=pk)
    context: dict[str, Any] = {
        "title": str(file),
        "file": file,
        "inputs": list(_inputs(file.design)),
        "edit": _edit(file, user, today),
    }
    try:
        efficiency = efficiency_of(file.ship, file.verified_on or today)
        context |= _shown(with_minimum_power(file.result or result_of(file, efficiency)))
        if file.state == TechnicalFile.State.VERIFIED:
            context["corrected"] = corrected_result(file, efficiency)
    except InvalidInput as invalid:
        # Her particulars have changed since it was saved, and it no longer fits them.
        context["fault"] = str(invalid)
    return render_page(request, "workplace/efficiency/technical_file.html", context)


def _edit(file: TechnicalFile, user: User, today: date) -> Action | None:
    dialog = dialogs()[f"{file.index}-file"]
    label = {"draft": _("Edit"), "verified": _("Revise")}.get(file.state)
    if label and user.has_role(*dialog.roles) and dialog.offered(file.ship, today):
        return replace(dialog.action(file.ship_id), label=label)
    return None


def _shown(result: dict[str, Any]) -> dict[str, Any]:
    attained, required, power = result["attained"], result["required"], result["minimum_power"]
    terms = [
        (
            _subscripted(t["symbol"]),
            _figure(t["value"]),
            t["unit"],
            _subscripted(t["text"]),
            t["evidence"],
        )
        for t in result["terms"]
    ]
    margin, difference = result["margin_percent"], result["above_declared"]
    return {
        "result": result,
        "verdict": VERDICTS[result["verdict"]],
        "power_verdict": power and VERDICTS[power["verdict"]],
        "attained": attained and printed(attained),
        "required": required and printed(required),
        "margin": margin is not None and f"{abs(margin):.1f}%",
        "difference": difference is not None and f"{difference:+.3f}".replace("-", "−"),
        "ship_type": SHIP_TYPES.get(result["ship"]["ship_type"]),
        "tables_of": date.fromisoformat(result["tables_of"]),
        "terms": terms,
        "unit": UNIT,
        "plot": result["plot"] and draw(result["plot"], attained),
    }


def _figure(value: float) -> str:
    decimals = 0 if value >= 100_000 else 2 if value >= 100 else 4
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def _subscripted(text: str) -> SafeString:
    pattern = r"\b([PVECf]|SFC)_([A-Za-z]+(?:,shaft|,limited|\(\d+\))?)"
    return mark_safe(re.sub(pattern, r"\1<sub>\2</sub>", escape(text)))


def _inputs(design: dict[str, Any]) -> Iterator[tuple[Any, list[str]]]:
    for group in GROUPS:
        rows = [
            "; ".join(_stated(each, row[each.key]) for each in group.inputs if each.key in row)
            for row in group.rows_of(design)
        ]
        if rows:
            yield group.label, rows


def _stated(spec: Input, value: Any) -> str:
    if spec.kind == "flag":
        return str(spec.label)
    words = spec.choices[value] if spec.choices else as_typed(value)
    return f"{spec.label}: {words} {spec.unit.removeprefix('0–1')}".strip()
