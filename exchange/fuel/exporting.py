"""A ship's fuel reports, Statements and corrective plans as rows of an export."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet

from certificates.models import Certificate
from common.bulk import among
from exchange.fuel.fields import CARRIED, FIGURES, PLAN
from exchange.fuel.fuel_columns import cells_of
from fuel.models import CompanyPeriod, FuelReport
from fuel.records import FuelRecords, load_for
from ships.models import Office, Ship
from surveys.due.rewrite import batches

Row = dict[str, Any]
_LOST = (Certificate.State.VOID, Certificate.State.WITHDRAWN)


def has_fuel() -> bool:
    """Tell whether an export has anything to say of fuel."""
    return bool(Office.current().fuel_since) or FuelReport.objects.exists()


def fuel_rows_by_ship(ships: QuerySet[Ship]) -> Iterator[tuple[Ship, Row]]:
    since = Office.current().fuel_since
    for batch in batches(ships.order_by("pk").values_list("pk", flat=True)):
        loaded = load_for(Ship.objects.filter(among("pk", batch)).order_by("pk"))
        superseded, companies = _superseded(batch), _companies(batch)
        for pk, records in loaded.items():
            # An office with no report yet still has duties, so its first ship says since when.
            if since or len(companies[pk]) > 1:
                periods = json.dumps(companies[pk]) if len(companies[pk]) > 1 else None
                yield records.ship, {"followed_since": since, "company_periods": periods}
                since = None
            standing = {report.statement_id for report in records.reports}
            earlier = [r for shown, r in superseded[pk].items() if shown not in standing]
            with_plan = {report.year: report for report in records.latest()}
            for report in (*earlier, *records.reports):
                plan = _plan(records, report) if with_plan.get(report.year) is report else {}
                yield records.ship, _report(report) | _statement(report) | plan


def _superseded(ids: list[int]) -> dict[int, dict[int | None, FuelReport]]:
    """Find, by ship and Statement, the corrected reports whose Statement was never voided."""
    found: dict[int, dict[int | None, FuelReport]] = defaultdict(dict)
    stands = Q(statement__isnull=False) & ~Q(statement__state__in=_LOST)
    rows = FuelReport.objects.filter(among("ship", ids), stands, state=FuelReport.State.SUPERSEDED)
    for report in rows.select_related("statement").order_by("pk"):
        found[report.ship_id][report.statement_id] = report
    return found


def _companies(ids: list[int]) -> dict[int, list[list[str]]]:
    found = defaultdict(list)
    rows = CompanyPeriod.objects.filter(among("ship", ids)).order_by("pk")
    for ship, name, since in rows.values_list("ship", "company__name", "since"):
        found[ship].append([name or "", since.isoformat() if since else ""])
    return found


def _report(report: FuelReport) -> Row:
    return {
        **{name: value for name, value in report.figures.items() if name in FIGURES},
        **cells_of(report.figures.get("fuels", ())),
        **{each.name: getattr(report, name) for each, name in CARRIED.items()},
        "year": report.year,
        "start": report.start,
        "end": report.end,
        "rating": report.rating,
        "attained_cii": report.attained,
        "correction_reason": report.correction_reason,
        "report_warnings": json.dumps(report.warnings) if report.warnings else None,
        "by_exporting_office": not report.recorded,
    }


def _statement(report: FuelReport) -> Row:
    if not (statement := report.standing_statement):
        return {}
    return {
        "statement_number": statement.number,
        "issued_on": statement.issued_on,
        "expires_on": statement.expires_on,
        "issuer": statement.issuer,
        "statement_place": statement.place,
        "statement_ground": statement.ground,
        "statement_ended_on": statement.ended_on if statement.ground else None,
    }


def _plan(records: FuelRecords, report: FuelReport) -> Row:
    if not (plan := records.plan(report.year)):
        return {}
    cells = {each.name: getattr(plan, name) for each, name in PLAN.items()}
    return cells | {"plan_verified_on": plan.verification.verified_on}
