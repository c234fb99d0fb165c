"""A year's attained and required CII and its rating, with every term."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from regulations.efficiency.rulings import cannot_tell
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import Term, Working
from regulations.fuel import attained
from regulations.fuel.figures import FieldWarning, Figures
from regulations.fuel.rating import BOUNDARY_NAMES, Bands, Rating, bands_for, printed
from regulations.fuel.scope import is_rated
from regulations.fuel.tables import LAST_SET_YEAR, Line, line_for
from regulations.reasons import Reason

# When to warn. No official tolerance was found. [choice]
NEAR_BOUNDARY = 0.001
DECLARED_TOLERANCE = 0.005
USUAL_SHARE_OF_REFERENCE = (0.25, 3)
USUAL_SHARE_AFTER_CORRECTIONS = 0.3


class Outcome(StrEnum):
    RATED = "rated"
    NOT_RATED = "not_rated"  # regulation 28 does not cover her, or that year
    NO_MILES = "no_miles"  # the CII is undefined, and a person decides [choice]
    NOT_YET_SET = "not_yet_set"  # no reduction factor exists for the year
    CANNOT_TELL = "cannot_tell"


@dataclass(frozen=True, slots=True)
class Assessment:
    year: int
    outcome: Outcome
    reason: Reason
    metric: str | None = None
    unit: str | None = None
    capacity: float | None = None
    line: Line | None = None
    before_corrections: float | None = None
    attained: float | None = None
    bands: Bands | None = None
    rating: Rating | None = None
    terms: tuple[Term, ...] = ()
    missing: tuple[str, ...] = ()
    warnings: tuple[FieldWarning, ...] = ()


def assess(figures: Figures) -> Assessment:
    """Rate a whole year's figures, which have been checked as they were read.

    [choice] A ship measured by deadweight is rated although her gross tonnage is not given;
    `missing` then names it.
    """
    year, capacity = figures.year, figures.capacity
    scope = is_rated(figures.particulars(), year)
    if figures.capacity_field is None or (capacity is None and scope.applies is False):
        return Assessment(year, Outcome.NOT_RATED, scope.reason)
    if capacity is None:
        unknown = cannot_tell("28.1", figures.capacity_field)
        return Assessment(year, Outcome.CANNOT_TELL, unknown.reason, missing=unknown.missing)
    working, unit = Working(), attained.unit(figures)
    line = line_for(figures.ship_type, capacity, high_speed_craft=figures.high_speed_craft)
    bands = None if scope.applies is False else bands_for(line, capacity, year)
    before = value = rating = None
    if figures.distance > figures.excluded_distance:
        before = attained.before_corrections(figures, capacity, working)
        value = attained.after_corrections(figures, capacity, working)
    if bands:
        _add_required_terms(working, line, capacity, bands, unit)
    if scope.applies is False:
        outcome, reason = Outcome.NOT_RATED, scope.reason
    elif value is None:
        text = f"She sailed no miles that count in {year}, so her CII is undefined"
        outcome, reason = Outcome.NO_MILES, Reason("28.1", text)
    elif bands is None:
        text = f"The required CII is not yet set for any year after {LAST_SET_YEAR}"
        outcome, reason = Outcome.NOT_YET_SET, Reason("28.4", text)
    else:
        rating = bands.rating(value)
        text = f"{printed(value)} against a required {printed(bands.required)} is rated {rating}"
        outcome, reason = Outcome.RATED, Reason("28.6", text)
    result = Assessment(
        year,
        outcome,
        reason,
        metric="AER" if figures.capacity_field == "deadweight" else "cgDIST",
        unit=unit,
        capacity=capacity,
        line=line,
        before_corrections=before,
        attained=value,
        bands=bands,
        rating=rating,
        terms=tuple(working.terms),
        missing=scope.missing,
    )
    return replace(result, warnings=tuple(_warnings(figures, result)))


def _add_required_terms(
    working: Working, line: Line, capacity: float, bands: Bands, unit: str
) -> None:
    working.add("a", line.a, "", "Reference line (G2)")
    working.add("c", line.c, "", "Reference line (G2)")
    size = line.size(capacity)
    text = "Her capacity" if size == capacity else "The line's own limit, in place of her capacity"
    working.add("Size", size, "", text)
    working.add("CII_ref", bands.reference, unit, "a × Size^−c")
    working.add("Z", bands.reduction_percent, "%", f"Reduction for {bands.year} (G3)")
    working.add("CII_required", bands.required, unit, "(1 − Z/100) × CII_ref", Evidence.LAW)
    for name, times, value in zip(BOUNDARY_NAMES, line.multipliers, bands.boundaries, strict=True):
        working.add(name, value, unit, f"{times:.2f} × CII_required (G4)")


def _warnings(figures: Figures, result: Assessment) -> Iterator[FieldWarning]:
    before, value, bands = result.before_corrections, result.attained, result.bands
    if result.outcome == Outcome.NO_MILES:
        yield FieldWarning("distance", f"{result.reason.text}. A person must decide on the year.")
    if before is None or value is None:
        return
    if figures.entered_attained and value > before * (1 + DECLARED_TOLERANCE):
        text = f"It is above the {printed(before)} that her figures give before corrections."
        yield FieldWarning("entered_attained", text)
    if value < before * USUAL_SHARE_AFTER_CORRECTIONS:
        text = f"The corrections take her CII from {printed(before)} to {printed(value)}."
        yield FieldWarning("entered_attained" if figures.entered_attained else "fuels", text)
    if figures.declared_cii and abs(figures.declared_cii - value) > value * DECLARED_TOLERANCE:
        text = (
            f"{printed(figures.declared_cii)} is declared, but the figures give {printed(value)}."
        )
        yield FieldWarning("declared_cii", text)
    if bands is None:
        return
    declared = figures.declared_rating or (
        bands.rating(figures.declared_cii) if figures.declared_cii else None
    )
    if declared and declared != result.rating:
        text = f"What is declared is rated {declared}, but the figures give {result.rating}."
        yield FieldWarning("declared_rating" if figures.declared_rating else "declared_cii", text)
    low, high = USUAL_SHARE_OF_REFERENCE
    if not low <= (times := before / bands.reference) <= high:
        text = f"Her CII is {times:,.2f} times the reference for her type and size. "
        yield FieldWarning("fuels", text + "Check the fuel, the miles and her capacity.")
    for name, boundary in zip(BOUNDARY_NAMES, bands.boundaries, strict=True):
        if abs(value - boundary) <= NEAR_BOUNDARY:
            text = (
                f"Her CII is within {NEAR_BOUNDARY} of the {name} boundary. No rule on rounding "
                "was found: Sextant rounds nothing, and gives a tie the better rating."
            )
            yield FieldWarning("rating", text)
