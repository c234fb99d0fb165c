"""The page of one fuel report."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _

from fuel.checking import review_again, review_of
from fuel.dialogs import entry, statements, verification
from fuel.dialogs.notes import plan_notes, rating_note, warning_notes
from fuel.inputs import CONSUMERS, GROUPS
from fuel.models import FuelReport
from fuel.records import FuelRecords, load_one
from regulations.fuel.assessment import Assessment
from regulations.fuel.rating import BOUNDARY_NAMES, printed
from regulations.reasons import Refusal
from ships.changes import in_words
from ships.models import Office, User
from surveys.dialogs.design_form.groups import Input
from surveys.dialogs.seemp import VerifySeemp
from ui.dialogs import Action, actions_for
from ui.pages import for_roles, render_page, user_of

CII_VALUES = ("attained", "required", "before_corrections")
TONES = {"submitted": "warning", "returned": "danger", "verified": "good"}


@for_roles()
def report_page(request: HttpRequest, pk: int) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    report = get_object_or_404(FuelReport.objects.visible_to(user), pk=pk)
    records = load_one(report.ship)
    if report.state in report.OPEN:
        review_again(records, report)
    current = report.state in report.CURRENT
    year = _assessment(records, report)
    figures = report.in_law
    context = {
        "title": str(report),
        "report": report,
        "tone": TONES.get(report.state, "neutral"),
        "actions": _actions(records, report, user, today) if current else [],
        "result": rating_note(report),
        "notes": [*(plan_notes(records, report) if current else ()), *warning_notes(report)],
        # Rounded as the Statement rounds them.
        "cii": {name: printed(value) for name in CII_VALUES if (value := getattr(report, name))},
        "unit": year.unit if year else "",
        "boundaries": _boundaries(year),
        "terms": year.terms if year else (),
        "consumers": CONSUMERS.values()
        if figures and any(u.consumers for u in figures.fuels)
        else (),
        "fuels": list(_fuels(report)),
        "inputs": list(_inputs(report)),
        "plan": records.plan(report.year) if report.kind == report.Kind.ANNUAL else None,
        "others": report.ship.fuel_reports.filter(year=report.year).exclude(pk=pk).order_by("pk"),
    }
    return render_page(request, "fuel/report.html", context)


def _assessment(records: FuelRecords, report: FuelReport) -> Assessment | None:
    """Work out the terms of its rating, unless her year no longer gives the stored result."""
    with suppress(Refusal):
        year = review_of(records, report).assessment
        if year and (year.attained, year.rating) == (report.attained, report.rating):
            return year
    return None


def _boundaries(year: Assessment | None) -> str:
    values = year.bands.boundaries if year and year.bands else ()
    return " · ".join(f"{n} {printed(v)}" for n, v in zip(BOUNDARY_NAMES, values, strict=False))


def _actions(records: FuelRecords, report: FuelReport, user: User, today: date) -> list[Action]:
    """List what this user can do next, the likeliest first."""
    listed = actions_for(report, user, today)
    manager = Office.current().kind == Office.Kind.MANAGER
    if manager:
        listed = [each for each in listed if each.slug == verification.VoidReport.slug]
    label = _("Change the figures") if report.state in report.OPEN else _("Correct")
    offers: list[tuple[Any, int, dict[str, Any], str]] = []
    plan = records.plan(report.year)
    waiting = report.kind == report.Kind.ANNUAL and not report.standing_statement
    if (
        waiting
        and records.needs_plan(report).applies
        and not (plan and plan.verification.verified_on)
    ):
        if plan:
            offers.append((VerifySeemp, report.ship_id, {"part": "III"}, _("Verify the plan")))
        offers.append((statements.SubmitPlan, report.pk, {}, ""))
        listed = [each for each in listed if each.slug != statements.IssueStatement.slug]
    if manager or report.recorded:
        offers.append((statements.RecordStatement, report.ship_id, {"end": report.end}, ""))
    offers.append((entry.SubmitReport, report.ship_id, {"end": report.end}, label))
    more = [
        replace(dialog.action(pk, **query), label=text or dialog.title)
        for dialog, pk, query, text in offers
        if user.has_role(*dialog.roles)
    ]
    return sorted([*listed, *more], key=lambda each: (each.tone == "danger", not each.tone))


def _fuels(report: FuelReport) -> Iterator[dict[str, Any]]:
    for use in report.in_law.fuels if report.in_law else ():
        cells = [
            (getattr(use.consumers, name, None), getattr(use.not_under_way, name, None))
            for name in CONSUMERS
        ]
        yield {"use": use, "cells": cells, "co2": use.tonnes * use.c_f}


def _inputs(report: FuelReport) -> Iterator[tuple[str, str]]:
    """List in words what the table of fuels leaves out."""
    in_table = ("fuel", "tonnes", "consumers", "not_under_way", "name", "carbon_factor")
    for group in GROUPS:
        for number, row in enumerate(group.rows_of(report.figures)):
            fuel = f"{report.in_law.fuels[number].label}, " if group.key and report.in_law else ""
            for spec in group.inputs:
                if spec.key in row and not (fuel and spec.key.split(".")[0] in in_table):
                    label = f"{fuel}{spec.fold}: {spec.label}" if fuel else str(spec.label)
                    yield label, _in_words(spec, row[spec.key])


def _in_words(spec: Input, value: Any) -> str:
    if spec.choices:
        return str(spec.choices.get(value, value))
    exact = f"{value:,.15g}" if isinstance(value, float) else in_words(value)
    return f"{exact} {spec.unit}".strip()
