"""A verifier's checks of a report. No official tolerance was found, so each is a [choice]."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.rulings import fact_names
from regulations.fuel.appendix_ix import Edition, items_lacking
from regulations.fuel.assessment import Assessment
from regulations.fuel.figures import FieldWarning
from regulations.fuel.periods import ReportingPeriod
from regulations.fuel.plausibility import implausible
from regulations.fuel.reports import Report
from regulations.fuel.whole_year import assess_year
from regulations.particulars import Particulars

SIZE_TOLERANCE = 1
# Above any engine's, even on methanol.
MOST_GRAMS_PER_KWH = 450
MOST_CHANGE_IN_A_YEAR = 1.5
LEAST_MILES_TO_COMPARE = 1_000


@dataclass(frozen=True, slots=True)
class Review:
    # All of them, the assessment's included. A report with none may be passed in bulk.
    warnings: tuple[FieldWarning, ...]
    # Of her whole year. None for a transfer report, which is not rated (6.7).
    assessment: Assessment | None


def review(
    report: Report,
    *,
    ship: Particulars,
    duty: ReportingPeriod,
    edition: Edition,
    others: Iterable[Report] = (),
) -> Review:
    """Check a report from `read_report` against the register, its period and her other reports.

    `others` are her reports of any year, without the one that this one supersedes. Raises
    `InvalidInput` if one of them covers any of the same days.
    """
    others = list(others)
    for other in others:
        if other.period.overlaps(report.period):
            raise InvalidInput({"start": f"overlaps her report for {other.period}"})
    warnings = [
        *implausible(report, report.period.days),
        *_against_register(report, ship),
        *_against_power(report),
        *_against_year_before(report, [each for each in others if each.year == report.year - 1]),
        *(
            FieldWarning(item.key, f"Appendix IX asks for this: {item.label}.")
            for item in items_lacking(report, edition)
        ),
    ]
    if report.period != duty.period:
        name = "start" if report.start != duty.period.start else "end"
        warnings.append(FieldWarning(name, f"The period to report is {duty.period}."))
    if duty.rated_period is None:
        return Review(tuple(warnings), None)
    parts = [report, *(each for each in others if each.year == report.year)]
    assessment = assess_year(parts, duty.rated_period)
    return Review((*warnings, *assessment.warnings), assessment)


def _against_register(report: Report, ship: Particulars) -> Iterator[FieldWarning]:
    if ship.ship_type and report.ship_type not in (ship.ship_type, *ship.other_types):
        text = f"The report says {report.ship_type}, but the register {ship.ship_type}."
        yield FieldWarning("ship_type", text.replace("_", " "))
    for name in ("gross_tonnage", "deadweight"):
        given, registered = getattr(report, name), getattr(ship, name)
        if given and registered and abs(given - registered) >= SIZE_TOLERANCE:
            text = (
                f"Her {fact_names([name])} is {registered:,.0f} in the register, not {given:,.0f}."
            )
            yield FieldWarning(name, text)
    if report.tanker_kind and ship.tanker_kind and report.tanker_kind != ship.tanker_kind:
        text = f"The report says {report.tanker_kind}, but the register {ship.tanker_kind}."
        yield FieldWarning("tanker_kind", text.replace("_", " "))
    for name in ("domestic_only", "polar_category_a"):
        if getattr(report, name) != getattr(ship, name):
            yield FieldWarning(name, "The register differs, and this decides whether she is rated.")


def _against_power(report: Report) -> Iterator[FieldWarning]:
    if report.main_power:
        power = report.main_power + (report.auxiliary_power or 0)
        if report.total_tonnes > power * report.period.days * 24 * MOST_GRAMS_PER_KWH / 1e6:
            text = f"Engines of {power:,.0f} kW cannot burn {report.total_tonnes:,.0f} t so soon."
            yield FieldWarning("main_power", text)
    if report.tonne_miles and report.deadweight:
        most = report.deadweight * report.distance
        if report.tonne_miles > most:
            text = f"It is more than her deadweight times her miles, {most:,.0f}."
            yield FieldWarning("tonne_miles", text)


def _against_year_before(report: Report, earlier: list[Report]) -> Iterator[FieldWarning]:
    miles = sum(each.distance for each in earlier)
    if min(miles, report.distance) < LEAST_MILES_TO_COMPARE:
        return
    # CO₂, so that a change to a fuel of less energy is not taken for a mistake.
    then, now = (
        sum(each.co2_tonnes for each in earlier) / miles,
        report.co2_tonnes / report.distance,
    )
    if max(then, now) > MOST_CHANGE_IN_A_YEAR * min(then, now):
        text = f"She emitted {now:,.3f} t of CO₂ a mile, against {then:,.3f} in {report.year - 1}."
        yield FieldWarning("fuels", text)
