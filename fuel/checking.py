"""The checks of a fuel report that the services and the importer share. None makes a query."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates.models import Certificate
from fuel.models import STATEMENT, FuelReport
from fuel.records import FuelRecords
from regulations.certificates.takeover import check_past
from regulations.dates import DAY, spell
from regulations.efficiency.checking import InvalidInput
from regulations.fuel import statements
from regulations.fuel.assessment import Outcome
from regulations.fuel.figures import FieldWarning
from regulations.fuel.periods import Period, ReportingPeriod, ReportKind
from regulations.fuel.rating import Rating, bands_for, printed
from regulations.fuel.reports import Report, read_report
from regulations.fuel.scope import is_rated, rated_type, reports_fuel
from regulations.fuel.tables import BY_GROSS_TONNAGE, line_for
from regulations.fuel.verification import Review, review
from regulations.reasons import Refusal
from ships.changes import validate
from ships.models import Ship

FROM_REGISTER = (
    *("gross_tonnage", "deadweight", "tanker_kind", "propulsion"),
    *("domestic_only", "polar_category_a"),
)


def registered(ship: Ship) -> dict[str, Any]:
    """Give the fields of a report that the register can fill."""
    known = {name: getattr(ship, name) for name in FROM_REGISTER}
    known["ship_type"] = str(rated_type(ship.particulars) or ship.ship_type)
    return {name: value for name, value in known.items() if value}


def check_report(records: FuelRecords, data: Mapping[str, Any], today: date) -> FuelReport:
    """Check figures as a verifier would, and return them as an unsaved, submitted report.

    `data` has the keys of `regulations.fuel.reports.Report`. The register fills her particulars,
    and the period is the year's last unless it is given. Raises a `Refusal`: for the figures, an
    `InvalidInput` with `faults` by field.

    The result takes the place of `records.open(report.end)`, if there is one. If
    `report.corrects` is set, the period has a verified report, and a reason is needed.
    """
    given = {name: value for name, value in data.items() if value is not None}
    filled = registered(records.ship) | given
    if type(year := given.get("year")) is int and 1 < year < date.max.year - 1:
        periods = _periods(records, year)
        ending = (p for p in periods if str(p.period.end) == str(given.get("end")))
        usual = next(ending, periods[-1] if "end" not in given else periods[0]).period
        filled = {"start": usual.start.isoformat(), "end": usual.end.isoformat()} | filled
    figures = read_report(filled, today=today)
    report = _new_report(records, figures.period, today)
    report.figures = figures.model_dump(mode="json", exclude_defaults=True)
    report.in_law = figures
    for name, value in results(review_of(records, report)).items():
        setattr(report, name, value)
    return report


def review_of(records: FuelRecords, report: FuelReport) -> Review:
    """Check a report against the register and her other reports, and rate her year."""
    figures = report.in_law
    if figures is None:
        return Review((), None)
    duty, known = period_for(records, report.period)
    others: list[Report] = [
        each.in_law
        for each in records.latest()
        if each.end != report.end and report.year - 1 <= each.year <= report.year and each.in_law
    ]
    edition = records.edition(report.year, report.reported_on)
    found = review(
        figures, ship=records.ship.particulars, duty=duty, edition=edition, others=others
    )
    if known:
        return found
    text = _("No change of flag or company is on record for %s, so the year is not over.")
    warning = FieldWarning("end", text % spell(report.end + DAY))
    return replace(found, warnings=(warning, *found.warnings))


def review_again(records: FuelRecords, report: FuelReport) -> None:
    """Bring an unverified report's results up to date with the register and her other reports."""
    try:
        found = results(review_of(records, report))
    except Refusal as refusal:
        found = {"warnings": [["start", str(refusal)]]}
    for name, value in found.items():
        setattr(report, name, value)


def results(found: Review) -> dict[str, Any]:
    """Give the values of `FuelReport.RESULTS`."""
    year = found.assessment
    rated = year if year and year.outcome != Outcome.NOT_RATED else None
    return {
        "warnings": [[warning.field, warning.text] for warning in found.warnings],
        "outcome": year.outcome.value if year else "",
        "before_corrections": rated and rated.before_corrections,
        "attained": rated and rated.attained,
        "required": rated.bands.required if rated and rated.bands else None,
        "rating": rated.rating.value if rated and rated.rating else "",
    }


def period_for(records: FuelRecords, period: Period) -> tuple[ReportingPeriod, bool]:
    """Find the duty that a period answers, and whether it ends where that duty does.

    [choice] One that ends early is taken for a transfer that is not on record.
    """
    periods = _periods(records, period.end.year)
    service = Period(periods[0].period.start, periods[-1].period.end)
    if period.start < service.start or period.end > service.end:
        name = "start" if period.start < service.start else "end"
        raise InvalidInput({name: _("lies outside her service that year, %s") % service})
    duty = next(each for each in periods if period.end <= each.period.end)
    if duty.period.end == period.end:
        return duty, True
    return replace(duty, kind=ReportKind.TRANSFER, period=period, rated_period=None), False


def placed(duty: ReportingPeriod) -> dict[str, Any]:
    """Give the fields that a report takes from its duty."""
    return {"kind": duty.kind.value, "flag_id": duty.flag, "company_id": duty.company}


def check_recorded(
    records: FuelRecords,
    today: date,
    *,
    year: int,
    end: date | None = None,
    rating: str = "",
    attained: float | None = None,
    issuer: str = "",
    number: str = "",
    issued_on: date | None = None,
    expires_on: date | None = None,
) -> tuple[FuelReport, Certificate | None]:
    """Check what others verified. Return a verified report and, with `issued_on`, its Statement.

    Both are unsaved. The report supersedes `records.open(end)` and `records.verified(end)`, and
    keeps their figures. `end` is the last day of a part-year.
    """
    if not 1 < year <= today.year or (end and end.year != year):
        raise Refusal(_("Give the year that the data cover."), field="year")
    periods = _periods(records, year)
    end = end or periods[-1].period.end
    if end > today:
        text = _("The period runs to %s, and is reported once it is over.")
        raise Refusal(text % spell(end), field="year")
    before = records.open(end) or records.verified(end)
    start = next((p.period.start for p in reversed(periods) if p.period.start <= end), end)
    report = _new_report(
        records, before.period if before else Period(start, end), today, "verified"
    )
    if report.corrects and not report.corrects.recorded and report.corrects.standing_statement:
        text = _("This office issued %s for that period. Correct its report, or void it first.")
        raise Refusal(text % report.corrects.statement, field="year")
    report.recorded, report.verified_by = True, issuer.strip()
    report.verified_on = issued_on or today
    report.reported_on = min(before.reported_on if before else today, report.verified_on)
    report.figures = before.figures if before else {}
    _add_rating(report, rating.strip().upper(), attained)
    if issued_on is None:
        if number or expires_on or not report.rating:
            raise Refusal(_("Give the Statement's date of issue."), field="issued_on")
        return report, None
    check_past(issued_on, today, what=_("The issue on"), field="issued_on")
    if issued_on < end:
        text = _("The Statement cannot be dated before the period's end on %s.")
        raise Refusal(text % spell(end), paragraph="6.6", field="issued_on")
    longest = statements.expiry(ReportKind(report.kind), issued_on)
    if expires_on and not issued_on <= expires_on <= longest:
        text = _("A Statement issued on %(day)s runs from then to %(last)s at most.")
        words = {"day": spell(issued_on), "last": spell(longest)}
        raise Refusal(text % words, paragraph="9.12", field="expires_on")
    statement = Certificate(
        ship=records.ship,
        kind=STATEMENT,
        number=number.strip(),
        issuer=report.verified_by,
        issued_on=issued_on,
        valid_from=issued_on,
        expires_on=expires_on or longest,
        particulars={"statement": declared(report)},
        recorded=True,
    )
    validate(statement)
    return report, statement


def declared(report: FuelReport) -> dict[str, Any]:
    """Give what a Statement freezes of its report."""
    return {
        "year": report.year,
        "kind": str(report.kind),
        "start": report.start.isoformat(),
        "end": report.end.isoformat(),
        "outcome": report.outcome,
        "attained": report.attained,
        "required": report.required,
        "rating": report.rating,
    }


def _add_rating(report: FuelReport, rating: str, attained: float | None) -> None:
    ship = report.ship.particulars
    scope = is_rated(ship, report.year)
    if rating and rating not in list(Rating):
        raise Refusal(_("A rating is a letter from A to E."), field="rating")
    if attained is not None and not 0 < attained < 10_000:
        raise Refusal(_("The attained CII must be above 0 and under 10,000."), field="attained")
    if report.kind == report.Kind.TRANSFER or scope.applies is False:
        if rating or attained:
            text = _("A part-year is not rated.") if scope.applies else f"{scope.reason.text}."
            raise Refusal(text, paragraph="28.1", field="rating" if rating else "attained")
        report.outcome = "" if report.kind == report.Kind.TRANSFER else Outcome.NOT_RATED.value
        return
    sailed = report.in_law is None or report.in_law.distance > 0
    if scope.applies and sailed and not rating:
        raise Refusal(_("Give the rating."), paragraph="28.6", field="rating")
    unrated = Outcome.CANNOT_TELL if sailed else Outcome.NO_MILES
    report.outcome = (Outcome.RATED if rating else unrated).value
    report.rating, report.attained = rating, attained
    kind = rated_type(ship)
    capacity = ship.gross_tonnage if kind in BY_GROSS_TONNAGE else ship.deadweight
    bands = kind and capacity and bands_for(line_for(kind, capacity), capacity, report.year)
    if bands:
        report.required = bands.required
        if attained and bands.rating(attained) != rating:
            text = _("By the register's particulars, %(cii)s is rated %(rating)s.")
            words = {"cii": printed(attained), "rating": bands.rating(attained)}
            report.warnings = [["rating", text % words]]


def _periods(records: FuelRecords, year: int) -> tuple[ReportingPeriod, ...]:
    ship = records.ship
    scope = reports_fuel(ship.particulars, year)
    if scope.applies is False:
        raise Refusal(f"{scope.reason.text}.", paragraph=scope.reason.paragraph, field="year")
    periods = records.periods(year)
    if ship.state == Ship.State.UNDER_CONSTRUCTION or not periods:
        raise Refusal(_("She was not in service in %d.") % year, paragraph="27.1", field="year")
    return periods


def _new_report(
    records: FuelRecords, period: Period, today: date, state: str = "submitted"
) -> FuelReport:
    duty, _known = period_for(records, period)
    for other in records.reports:
        if other.end != period.end and other.period.overlaps(period):
            raise InvalidInput({"start": _("overlaps her report for %s") % other.period})
    # 28.8 counts from the day of reporting, so entering it again gains no time.
    earlier = records.open(period.end)
    return FuelReport(
        ship=records.ship,
        year=period.end.year,
        start=period.start,
        end=period.end,
        state=state,
        reported_on=earlier.reported_on if earlier else today,
        corrects=records.verified(period.end),
        **placed(duty),
    )
