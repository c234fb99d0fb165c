"""Annex I on the ship's page, the survey's page and the status report."""

from datetime import date
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from regulations.annex_i.special_area import CAVEAT
from regulations.annex_i.stability import PROCEDURES, figures
from ships.models import Ship
from ships.roles import WORKERS
from surveys.due.records import ShipRecords
from surveys.models import Incident, StabilityCheck, Survey
from surveys.services.stability import stability_scope
from ui.pages import user_of
from workplace.report_table import ReportTable


def checks_of(ship: Ship) -> list[StabilityCheck]:
    return list(ship.stability_checks.defer("loading", "result"))


def placed_incidents_of(ship: Ship) -> list[Incident]:
    return list(ship.incidents.exclude(latitude=None).order_by("-occurred_on"))


def section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    ship = records.ship
    checks = [check for check in checks_of(ship) if check.checked_on <= on]
    context = _standing(records, checks, on) | {
        "ship": ship,
        "checks": checks[::-1],
        "incidents": [each for each in placed_incidents_of(ship) if each.occurred_on <= on],
        "caveat": CAVEAT,
        "may_check": user_of(request).has_role(*WORKERS) and not records.withdrawn_by(on),
    }
    return render_to_string("workplace/sections/annex_i.html", context, request)


def survey_section(request: HttpRequest, survey: Survey, today: date) -> str:
    incident: Incident | None = survey.incident
    if incident is None or not incident.position:
        return ""
    context = {"incident": incident, "caveat": CAVEAT}
    return render_to_string("workplace/sections/position.html", context, request)


def report_tables(records: ShipRecords, on: date) -> list[ReportTable]:
    checks = list(records.ship.stability_checks.filter(checked_on__lte=on))
    standing = _standing(records, checks, on)
    scope, check = standing["scope"], standing["latest"]
    title = _("Intact stability (Annex I regulation 25A, MEPC.75(40))")
    if check is None:
        empty = f"{scope.reason}. {_('No check is on record.')}"
        return (
            [] if scope.applies is False else [ReportTable(title, [_("Result")], [], empty=empty)]
        )
    verdict = _verdict(check.passed)
    if standing["outdated"]:
        verdict += _(", before her latest conversion")
    if check.procedures is not None:
        counts = {"met": len(check.procedures), "all": len(PROCEDURES)}
        verdict += _("; written procedures meet %(met)d of %(all)d conditions") % counts
    summary = [check.checked_on, check.checked_by, check.reference, verdict]
    headings = [_("Condition"), _("Criterion"), _("Value"), _("At least"), _("Margin"), _("Result")]
    rows = [
        [
            condition["name"],
            f"{each['name']}, {each['unit']}",
            *figures(each).values(),
            _verdict(each["passed"]),
        ]
        for condition in check.result["conditions"]
        for each in condition["criteria"]
    ]
    return [
        ReportTable(
            title, [_("Checked"), _("By"), _("Source"), _("Result")], [summary], (2, 3, 4, 4)
        ),
        ReportTable(_("Intact stability criteria"), headings, rows, (6, 8, 2, 2, 2, 2)),
    ]


def _standing(records: ShipRecords, checks: list[StabilityCheck], on: date) -> dict[str, Any]:
    latest = next((c for c in reversed(checks) if not c.voided_on), None)
    conversions = [c.pk for c in records.conversions if c.started_on <= on]
    return {
        "scope": stability_scope(records.ship, records.conversions, on),
        "latest": latest,
        "outdated": latest and conversions and latest.conversion_id != conversions[-1],
    }


def _verdict(passed: bool) -> str:
    return _("Passed") if passed else _("FAILED")
