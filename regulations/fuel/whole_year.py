"""Adding part-years into the year that is rated: 28.3. Two CIIs are never averaged."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from regulations.fuel import corrections
from regulations.fuel.assessment import Assessment, assess
from regulations.fuel.figures import FieldWarning, Figures
from regulations.fuel.periods import Period, gaps
from regulations.fuel.reports import Report
from regulations.reasons import Refusal


def add_up(reports: Iterable[Report]) -> Figures:
    """Add the fuel and miles of one ship's reports of one year. Refuses periods that overlap.

    [choice] Her type, her factors and any entered or declared CII are the last report's, and she
    is a shuttle tanker only if she was one throughout.
    [unconfirmed] A capacity that changed is weighted by distance.
    """
    parts = sorted(reports, key=lambda report: report.start)
    if len({part.year for part in parts}) != 1:
        raise Refusal("A rating needs the reports of exactly one year.", paragraph="28.3")
    for earlier, later in pairwise(parts):
        if earlier.period.overlaps(later.period):
            text = f"The periods {earlier.period} and {later.period} overlap."
            raise Refusal(text, paragraph="28.3", field="start")
    last, hours = parts[-1], [part.hours_under_way for part in parts]
    totals: dict[str, Any] = {
        "distance": sum(part.distance for part in parts),
        "excluded_distance": sum(part.excluded_distance for part in parts),
        "hours_under_way": None if None in hours else sum(each or 0 for each in hours),
        "fuels": tuple(use for part in parts for use in part.fuels),
        "shuttle_tanker": all(part.shuttle_tanker for part in parts),
    }
    if (name := last.capacity_field) and last.capacity:
        sizes = [(getattr(part, name) or last.capacity, part.distance) for part in parts]
        miles = sum(distance for _, distance in sizes)
        if miles and len({size for size, _ in sizes}) > 1:
            totals[name] = sum(size * distance for size, distance in sizes) / miles
    values = {name: getattr(last, name) for name in Figures.model_fields} | totals
    # Each part was checked as it was read, and their sums may pass the limits of one report.
    return Figures.model_construct(**values)


def assess_year(reports: Iterable[Report], service: Period) -> Assessment:
    """Rate her days of a year, from `service_in`, on all the reports that cover them.

    [unconfirmed] Where a part is lacking she is rated on the rest, with a warning.
    """
    parts = list(reports)
    year = add_up(parts)
    result = assess(year)
    return replace(result, warnings=(*_warnings(parts, year, service), *result.warnings))


def _warnings(parts: list[Report], year: Figures, service: Period) -> Iterator[FieldWarning]:
    for gap in gaps(service, (part.period for part in parts)):
        yield FieldWarning("start", f"No report covers {gap}, so the year is incomplete.")
    size = [year.capacity_field] if year.capacity_field else []
    for name in ("ship_type", *size, "high_speed_craft", "shuttle_tanker", *corrections.FACTORS):
        if len({getattr(part, name) for part in parts}) > 1:
            text = f"It differs between the year's reports; the rating takes {getattr(year, name)}."
            yield FieldWarning(name, text)
    if corrections.tanker_factor(year) and any(map(corrections.cargo_tonnes, year.fuels)):
        text = "The tanker correction of G5 4.2 rules out those for cargo, which are left out."
        yield FieldWarning("fuels", text)
    if not year.entered_attained and any(part.entered_attained for part in parts):
        text = "The corrected CII of an earlier part cannot be added: itemise its corrections."
        yield FieldWarning("entered_attained", text)
