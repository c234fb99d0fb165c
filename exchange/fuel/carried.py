"""Fuel records that are carried over from another installation, and taken as they stood."""

from datetime import date
from typing import Any

from certificates.models import Certificate
from exchange.fuel.fields import CARRIED, PLAN
from exchange.fuel.figures import Row, figures_in, says_the_same, year_of
from exchange.fuel.ship_plan import FuelPlan
from exchange.importing.entries import Entry
from exchange.importing.record_columns import check_given
from fuel.checking import declared
from fuel.models import STATEMENT, CompanyPeriod, CorrectivePlan, FuelReport
from regulations.certificates.takeover import check_past
from regulations.efficiency.checking import read
from regulations.fuel import statements
from regulations.fuel.periods import ReportKind
from regulations.fuel.reports import Report
from regulations.reasons import Refusal
from ships.changes import validate

State = FuelReport.State


def on_record(work: FuelPlan, row: Row) -> bool:
    """Tell whether an exported report is here already, though it may have moved on since."""
    if row.get("report_state") == State.SUPERSEDED:
        named = (row.get("statement_number", ""), row.get("issued_on"))
        return any((each.number, each.issued_on) == named for each in work.statements)
    figures = _figures(row)
    return any(
        (known.end, known.rating) == (row.get("end"), row.get("rating", ""))
        and (known.state == State.VERIFIED or row.get("report_state") != State.VERIFIED)
        and (known.standing_statement or "issued_on" not in row)
        and (says_the_same(row, figures, known.figures) if figures else not known.figures)
        for known in work.records.reports
    )


def as_new(row: Row) -> dict[str, object]:
    """Turn an exported row that is not trusted into one that is checked as if typed today."""
    if row.get("report_state") == State.SUPERSEDED:
        raise Refusal("A superseded report is only ever carried over.", field="report_state")
    if row.get("report_state") in FuelReport.OPEN:
        return {k: v for k, v in row.items() if k not in ("rating", "attained_cii")}
    return {"issuer": row.get("report_verified_by", ""), **row}


def carry_report(work: FuelPlan, entry: Entry) -> None:
    row, records = entry.values, work.records
    check_given(row, "start", "end", "report_state", "report_kind", "report_reported_on")
    state, start, end = row["report_state"], row["start"], row["end"]
    if not start <= end or not start.year == end.year == year_of(row):
        raise Refusal("The period must lie in the report's year.", field="end")
    if state == State.VOID:
        raise Refusal("A void report is not carried over.", field="report_state")
    if state not in FuelReport.OPEN or "issued_on" in row:
        check_given(row, "report_verified_on")
    for name in ("end", "issued_on", *(each.name for each in CARRIED)):
        if isinstance(day := row.get(name), date):
            check_past(day, work.importer.today, what="The date", field=name)
    duty = next((p for p in records.periods(end.year) if end <= p.period.end), None)
    under: dict[str, Any] = {"flag_id": duty.flag, "company_id": duty.company} if duty else {}
    report = FuelReport(
        ship=records.ship,
        year=end.year,
        start=start,
        end=end,
        **under,
        figures=_figures(row),
        rating=row.get("rating", ""),
        attained=row.get("attained_cii"),
        recorded=state not in FuelReport.OPEN and not row.get("by_exporting_office"),
        corrects=records.verified(end) if state in FuelReport.OPEN else work.superseded.get(end),
        correction_reason=row.get("correction_reason", ""),
        **{name: row[each.name] for each, name in CARRIED.items() if each.name in row},
    )
    validate(report)
    for other in records.reports if state in report.CURRENT else ():
        side_by_side = other.end == end and (other.state in other.OPEN) != (state in report.OPEN)
        if other.period.overlaps(report.period) and not side_by_side:
            raise Refusal(f"Her report for {other.covers} is on record, and differs.", field="end")
    plan = _plan(work, row) if any(each.name in row for each in PLAN) else None
    if "issued_on" in row:
        report.statement = _statement(work, row, report)
    work.add(report)
    if state == State.SUPERSEDED:
        work.superseded[end] = report
    if plan:
        work.plan.new.append(plan)
        records.plans.append(plan)
    work.event("fuelreport.record", f"{report} carried over")
    work.count("new", entry, report)


def read_companies(work: FuelPlan, row: Row) -> list[tuple[str, date | None]]:
    """Give the row's periods of her companies, or none if her own records already tell of any."""
    try:
        periods = [
            (name, date.fromisoformat(since) if since else None)
            for name, since in row.get("company_periods", ())
        ]
    except ValueError:
        raise Refusal("This is not as an export wrote it.", field="company_periods") from None
    if any(len(name) > 200 for name, _since in periods):
        raise Refusal("A company's name is too long.", field="company_periods")
    held: list[CompanyPeriod] = work.records.companies
    return periods if len(held) < 2 else []


def _figures(row: Row) -> dict[str, object]:
    data = figures_in(row)
    return read(Report, data).model_dump(mode="json", exclude_defaults=True) if data else {}


def _statement(work: FuelPlan, row: Row, report: FuelReport) -> Certificate:
    number, issued_on = row.get("statement_number", ""), row["issued_on"]
    for known in work.statements:
        if number and (known.number, known.issued_on) == (number, issued_on):
            return known
    longest = statements.expiry(ReportKind(report.kind), issued_on)
    if not issued_on <= row.get("expires_on", longest) <= longest:
        text = "No Statement of that date runs to this day."
        raise Refusal(text, paragraph="9.12", field="expires_on")
    ground = row.get("statement_ground", "")
    if ground:
        check_given(row, "statement_ended_on")
    statement = Certificate(
        ship=report.ship,
        kind=STATEMENT,
        state=Certificate.State.CEASED if ground else Certificate.State.ISSUED,
        number=number,
        issuer=row.get("issuer", ""),
        place=row.get("statement_place", ""),
        issued_on=issued_on,
        valid_from=issued_on,
        expires_on=row.get("expires_on", longest),
        ended_on=row["statement_ended_on"] if ground else None,
        ground=ground,
        particulars={"statement": declared(report)},
        recorded=True,
    )
    validate(statement)
    work.add_statement(statement)
    return statement


def _plan(work: FuelPlan, row: Row) -> CorrectivePlan:
    check_given(row, "plan_submitted_on", "plan_cause", "plan_measures", "plan_responsible")
    verified_on = row.get("plan_verified_on")
    found = [each for each in work.verifications if each.verified_on == verified_on]
    if not found:
        raise Refusal(
            "Her SEEMP Part III with this corrective plan is not on record. It comes with the "
            "certificates: import those first.",
            field="plan_submitted_on",
        )
    plan = CorrectivePlan(
        ship=work.records.ship,
        year=year_of(row),
        verification=found[-1],
        **{name: row[each.name] for each, name in PLAN.items() if each.name in row},
    )
    validate(plan)
    return plan
