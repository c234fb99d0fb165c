"""A row that submits figures, or records the rating and Statement that others gave."""

from dataclasses import replace
from datetime import date
from typing import Any

from exchange.fuel.figures import Row, column_at, figures_in, says_the_same, year_of
from exchange.fuel.ship_plan import FuelPlan
from exchange.importing.entries import Entry
from fuel.checking import check_recorded, check_report
from fuel.models import FuelReport
from fuel.services.statements import RECORDERS
from regulations.fuel.rating import printed
from regulations.reasons import Refusal
from ships.changes import validate
from ships.roles import require

_OF_STATEMENT = ("statement_number", "issued_on", "expires_on")
_DECLARED = {"rating": "declared_rating", "attained_cii": "declared_cii"}


def take_row(work: FuelPlan, entry: Entry, *, manager: bool) -> None:
    """Plan a row as the dialogs would take it. A ship manager's ratings are always others'."""
    row, data = entry.values, figures_in(entry.values)
    rated_by_others = "rating" in row and (manager or data is None or "issuer" in row)
    if rated_by_others or any(name in row for name in _OF_STATEMENT):
        _record(work, entry, data)
    elif data is None:
        text = "The row has neither her fuel and distance, nor a rating or Statement."
        raise Refusal(text, field="distance")
    else:
        declared = {name: row[column] for column, name in _DECLARED.items() if column in row}
        _submit(work, entry, declared | data)


def _submit(work: FuelPlan, entry: Entry, data: dict[str, Any]) -> None:
    row, records, importer = entry.values, work.records, work.importer
    entered = check_report(records, data, importer.today)
    waiting = records.open(entered.end)
    for known in filter(None, (waiting, records.verified(entered.end))):
        if says_the_same(row, entered.figures, known.figures):
            work.count("unchanged", entry, known)
            return
    before, reason = waiting or entered.corrects, row.get("correction_reason", "")
    entered.reported_by = str(importer.actor)
    entered.correction_reason = reason or (waiting.correction_reason if waiting else "")
    if entered.corrects and not entered.correction_reason:
        text = f"Her report for {entered.covers} is verified with other figures. Give the reason."
        raise Refusal(text, field="correction_reason")
    validate(entered, only=["correction_reason"])
    if waiting:
        work.plan.resubmitted.append((records.ship, data, reason))
        records.reports[records.reports.index(waiting)] = entered
    else:
        work.add(entered)
        what = f"{entered}: correction" if entered.corrects else entered
        work.event("fuelreport.submit", f"{what} submitted")
    changes = _changes(before, entered) if before else None
    work.count("changed" if before else "new", entry, entered, changes=changes)
    work.submitted.append((entry, entered))


def _record(work: FuelPlan, entry: Entry, data: dict[str, Any] | None) -> None:
    row, records, importer = entry.values, work.records, work.importer
    year, today = year_of(row), importer.today
    entered = check_report(records, data, today) if data else None
    end: date | None = entered.end if entered else row.get("end")
    periods = records.periods(year)
    known = records.verified(end or periods[-1].period.end) if periods else None
    if known and not _differences(row, entered, known, lacking=True):
        work.count("unchanged", entry, known)
        return
    require(importer.actor, *RECORDERS)
    if (
        known
        and "correction_reason" not in row
        and (differing := _differences(row, entered, known))
    ):
        raise Refusal(
            f"Her report for {known.covers} is on record, verified, with another value. To replace "
            "it, give the reason in a column correction_reason.",
            field=differing[0],
        )
    # With the row's figures as her open report, which is where `check_recorded` takes them from.
    report, statement = check_recorded(
        replace(records, reports=[entered, *records.reports]) if entered else records,
        today,
        year=year,
        end=end,
        rating=row.get("rating", known.rating if known else ""),
        attained=row.get("attained_cii", known.attained if known else None),
        issuer=row.get("issuer", ""),
        number=row.get("statement_number", ""),
        issued_on=row.get("issued_on"),
        expires_on=row.get("expires_on"),
    )
    report.reported_by = str(importer.actor)
    report.correction_reason = row.get("correction_reason", "")
    validate(report, only=["verified_by", "correction_reason"])
    if entered and entered.rating and entered.rating != report.rating:
        text = f"Her figures give {entered.rating}. The rating is recorded as others gave it."
        importer.source.warn(entry, text, "rating")
    for name, text in report.warnings:
        importer.source.warn(entry, text, column_at(name, row))
    earlier = [each for each in (records.open(report.end), known) if each]
    changes = _changes(earlier[0], report) if earlier else None
    for each in earlier:
        work.supersede(each)
    standing = known.standing_statement if known else None
    if statement:
        if standing:
            work.void_statement(standing)
        work.add_statement(statement)
    report.statement = statement or standing
    work.add(report)
    rated = f": rated {report.rating}" if report.rating else ""
    work.event("fuelreport.record", f"{report} recorded, as verified by others{rated}")
    work.count("changed" if earlier else "new", entry, report, changes=changes)


def _differences(
    row: Row, entered: FuelReport | None, known: FuelReport, *, lacking: bool = False
) -> list[str]:
    """List the columns that contradict the record; with `lacking`, also those that add to it."""
    statement = known.standing_statement
    stored = {
        "rating": known.rating,
        "attained_cii": known.attained and printed(known.attained),
        "statement_number": statement and statement.number,
        "issued_on": statement and statement.issued_on,
        "expires_on": statement and statement.expires_on,
    }
    given = {**row, **({"attained_cii": printed(cii)} if (cii := row.get("attained_cii")) else {})}
    found = [
        name
        for name, value in stored.items()
        if name in given and given[name] != value and (value or lacking)
    ]
    compared = entered and (known.figures or lacking)
    if entered and compared and not says_the_same(row, entered.figures, known.figures):
        found.append("")
    return found


def _changes(before: FuelReport, after: FuelReport) -> dict[str, list[str]]:
    def shown(report: FuelReport) -> dict[str, str]:
        figures, cii = report.in_law, report.attained
        return {
            "Fuel": f"{figures.total_tonnes:,.10g} t" if figures else "",
            "Distance": f"{figures.distance:,.10g}" if figures else "",
            "Attained CII": printed(cii) if cii else "",
            "Rating": report.rating,
        }

    old, new = shown(before), shown(after)
    return {label: [old[label], new[label]] for label in new if old[label] != new[label]}
