"""The ship page's card of fuel reports, with her ratings against the bands to 2030."""

from dataclasses import replace
from datetime import date
from math import ceil
from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string

from fuel.models import FuelReport
from fuel.records import FuelRecords, load_one
from regulations.fuel.assessment import Assessment, Outcome, assess
from regulations.fuel.projection import project
from regulations.fuel.rating import Bands, Rating, bands_for, printed
from regulations.fuel.scope import rated_type, reports_fuel
from regulations.fuel.tables import BY_GROSS_TONNAGE, LAST_SET_YEAR, line_for
from regulations.fuel.whole_year import add_up
from regulations.reasons import Reason
from reports.fuel.listing import dressed
from reports.fuel.views import fuel_is_on
from surveys.due.records import ShipRecords
from workplace.fuel.plot import Point, draw


def section(request: HttpRequest, records: ShipRecords, on: date) -> str:
    if not fuel_is_on():
        return ""
    ship, fuel = records.ship, load_one(records.ship)
    scope = reports_fuel(ship.particulars, on.year)
    if not fuel.reports and (scope.applies is False or ship.state == ship.State.UNDER_CONSTRUCTION):
        return ""
    context = {
        "ship": ship,
        "reports": [dressed(report) for report in reversed(fuel.reports)],
        **outlook(fuel),
    }
    return render_to_string("workplace/fuel/section.html", context, request)


def outlook(records: FuelRecords) -> dict[str, Any]:
    """Draw her rated years, and project the last of them. Empty without a CII to draw."""
    # A correction that is waiting goes before the report that it corrects.
    rated = {each.year: each for each in (*records.reports, *records.latest()) if _is_drawn(each)}
    years = {year: found for year, each in rated.items() if (found := _assessed(records, each))}
    if not years:
        return {}
    last = years[max(years)]
    points = {
        year: Point(each.attained, each.rating)
        for year, each in years.items()
        if each.attained and each.rating
    }
    assert last.line
    assert last.capacity
    bands: dict[int, Bands] = {}
    for year in range(min(years), LAST_SET_YEAR + 1):
        own = years[year].bands if year in years else bands_for(last.line, last.capacity, year)
        bands |= {year: own} if own else {}
    ratings = records.ratings() | {year: point.rating for year, point in points.items()}
    # A later rating that came without its CII makes this one too old to project.
    ended = records.ship.withdrawn_on or any(year > last.year and ratings[year] for year in ratings)
    projection = None if ended else project(last, ratings, records.ship.delivery_date)
    ahead = projection.years[1:] if projection else ()
    if projection:
        # A rating that others gave stands, even where the register's particulars give another.
        own_year = replace(projection.years[0], rating=last.rating or projection.years[0].rating)
        projection = replace(projection, years=(own_year, *ahead))
        points |= {y.year: Point(projection.attained, y.rating, projected=True) for y in ahead}
    size = "GT" if last.metric == "cgDIST" else "DWT"
    return {
        "plot": draw(bands, points),
        "unit": f"g CO₂ / ({size} × mile)",
        "basis": rated[last.year],
        "attained": printed(points[last.year].attained),
        "projection": projection,
        "turns_to": projection and next((y for y in projection.years if y.rating >= "D"), None),
        "plan_owed_in": projection and projection.plan_year and projection.plan_year + 1,
        "savings": [(y.year, _rounded_up(y.saving_percent)) for y in ahead if y.saving_percent],
        "last_year": LAST_SET_YEAR,
    }


def _is_drawn(report: FuelReport) -> bool:
    return bool(report.rating and report.attained) and report.state != report.State.RETURNED


def _assessed(records: FuelRecords, report: FuelReport) -> Assessment | None:
    """Give a rated year's CII with its reference line: the report's own, or the register's."""
    stored = {"attained": report.attained, "rating": Rating(report.rating)}
    if report.in_law:
        others = (r for r in records.latest() if r.year == report.year and r.end < report.start)
        found = assess(add_up([report.in_law, *(each.in_law for each in others if each.in_law)]))
        return replace(found, **stored) if found.bands else None  # type: ignore[arg-type]
    ship = records.ship
    kind = rated_type(ship.particulars)
    by_volume = kind in BY_GROSS_TONNAGE
    capacity = ship.gross_tonnage if by_volume else ship.deadweight
    if not (kind and capacity):
        return None
    line = line_for(kind, capacity)
    return Assessment(
        report.year,
        Outcome.RATED,
        Reason("28.6", "Rated by others"),
        metric="cgDIST" if by_volume else "AER",
        capacity=capacity,
        line=line,
        bands=bands_for(line, capacity, report.year),
        **stored,  # type: ignore[arg-type]
    )


def _rounded_up(percent: float) -> str:
    """Spell a saving so that making exactly that much is enough."""
    return f"{ceil(round(percent * 10, 6)) / 10:.1f}"
