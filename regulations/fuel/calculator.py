"""One ship object in, one result out: what `sextant cii` and the API offer."""

from calendar import isleap
from dataclasses import asdict
from typing import Annotated, Any

from regulations.efficiency.checking import InvalidInput, Text, between, read
from regulations.fuel.assessment import assess
from regulations.fuel.contradictions import contradictions
from regulations.fuel.figures import MOST_HOURS, MOST_MILES, Figures
from regulations.fuel.plausibility import implausible
from regulations.fuel.projection import Projection, project


class CiiInput(Figures):
    """A ship's whole year. Unlike a report it must have miles, or there is nothing to work out."""

    name: Text | None = None
    distance: Annotated[float, between(1, MOST_MILES, "nautical miles")]
    hours_under_way: Annotated[float, between(1, MOST_HOURS, "hours")] | None = None

    @property
    def days(self) -> int:
        return 365 + isleap(self.year)


def read_ship(data: object) -> CiiInput:
    """Check a ship object. Raises `InvalidInput`, naming each field at fault."""
    ship = read(CiiInput, data)
    faults = contradictions(ship, ship.days)
    if ship.capacity_field and ship.capacity is None:
        faults[ship.capacity_field] = "is needed: it is the capacity in her CII"
    if ship.excluded_distance == ship.distance:
        faults["excluded_distance"] = "leaves no miles to rate her on"
    if faults:
        raise InvalidInput(faults)
    return ship


def calculate(data: object) -> dict[str, Any]:
    """Work out the result for a ship object. Raises `InvalidInput`."""
    ship = read_ship(data)
    result = assess(ship)
    bands, projection = result.bands, project(result)
    return {
        "name": ship.name,
        "year": ship.year,
        "attained_cii": result.attained,
        "attained_before_corrections": result.before_corrections,
        "required_cii": bands.required if bands else None,
        "boundaries": list(bands.boundaries) if bands else None,
        "rating": result.rating,
        "outcome": result.outcome,
        "regulation": result.reason.paragraph,
        "reason": result.reason.text,
        "metric": result.metric,
        "unit": result.unit,
        "co2_tonnes": ship.co2_tonnes,
        "missing": list(result.missing),
        "warnings": [str(each) for each in (*implausible(ship, ship.days), *result.warnings)],
        "terms": [asdict(term) for term in result.terms],
        "projection": _as_json(projection) if projection else None,
    }


def _as_json(projection: Projection) -> dict[str, Any]:
    return {
        "turns_d": projection.turns_d,
        "plan_year": projection.plan_year,
        "saving_percent": projection.saving_percent,
        "years": [
            {
                "year": each.year,
                "required_cii": each.bands.required,
                "boundaries": list(each.bands.boundaries),
                "rating": each.rating,
                "saving_percent": each.saving_percent,
                "needs_plan": each.needs_plan,
            }
            for each in projection.years
        ],
    }
