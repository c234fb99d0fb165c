"""Fuel reports: a few years of ratings, and the last season's reports at each stage.

The office turns them on today, so no ship is barred for a year before that.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services import plans, reports, statements
from fuel.services.switch import follow_fuel
from operations.demo.efficiency_steps import verify_plan
from operations.demo.office import Demo
from regulations.efficiency.fuels import FUELS, Fuel
from regulations.fuel.rating import bands_for
from regulations.fuel.scope import is_rated
from regulations.fuel.statements import year_needed
from regulations.fuel.tables import BY_GROSS_TONNAGE, FIRST_RATED_YEAR, LAST_SET_YEAR, line_for
from ships.models import Ship
from ships.roles import Role

# Her last CII as a share of that year's required one, and how far her report has come.
SEASON = (
    *((share, "certified") for share in (0.78, 0.9, 0.97, 1.0, 1.03, 1.12)),
    *((share, "verified") for share in (0.88, 0.99, 1.04)),
    (1.5, "verified"),
    *((share, "submitted") for share in (0.8, 0.92, 0.98, 1.02, 1.11)),
    (0.96, "warned"),
    (1.01, "warned"),
    (0.95, "returned"),
)
SOCIETY = "Example Register of Shipping"


def build(demo: Demo) -> None:
    year = min(demo.today.year - 1, LAST_SET_YEAR)
    follow_fuel(True, **demo.by(Role.ADMINISTRATOR))
    for ship, (share, stage) in zip(_rated_ships(year), SEASON, strict=False):
        cii = share * _bands(ship, year).required
        for earlier in range(max(FIRST_RATED_YEAR, year - 3), year):
            worse = 1 + 0.012 * (year - earlier)
            _record(demo, ship, earlier, cii * worse, certified=stage == "certified")
        _report(demo, ship, year, cii, stage)


def _rated_ships(year: int) -> Iterator[Ship]:
    """Find ships that sailed all those years unchanged."""
    ships = Ship.objects.filter(
        state=Ship.State.IN_SERVICE,
        delivery_date__year__lt=FIRST_RATED_YEAR,
        flag__is_party=True,
        flag_since=None,
        company_since=None,
    )
    return (ship for ship in ships.order_by("pk") if is_rated(ship.particulars, year).applies)


def _capacity(ship: Ship) -> float:
    return (ship.gross_tonnage if ship.ship_type in BY_GROSS_TONNAGE else ship.deadweight) or 0


def _bands(ship: Ship, year: int) -> Any:
    kind = ship.particulars.ship_type
    assert kind
    return bands_for(line_for(kind, _capacity(ship)), _capacity(ship), year)


def _record(demo: Demo, ship: Ship, year: int, cii: float, *, certified: bool) -> None:
    # Only a ship that also gets the last Statement has earlier ones, which would have run out.
    issued_on = date(year + 1, 4, 20)
    shown: dict[str, Any] = {"number": f"XRS-SOC-{ship.imo}-{year}", "issued_on": issued_on}
    statements.record_statement(
        ship,
        **demo.by(Role.COORDINATOR),
        year=year,
        rating=_bands(ship, year).rating(cii).value,
        attained=round(cii, 3),
        issuer=SOCIETY,
        **(shown if certified and year <= year_needed(demo.today) else {}),
    )


def _report(demo: Demo, ship: Ship, year: int, cii: float, stage: str) -> None:
    data = _figures(demo, ship, year, cii)
    if stage == "warned":
        data["declared_cii"] = round(cii * 0.96, 3)
    report = reports.submit_report(ship, **demo.by(Role.COORDINATOR), data=data)
    if stage == "returned":
        reason = "The delivery notes for March are missing from the summary."
        reports.return_report(report, **demo.by(Role.SURVEYOR), reason=reason)
    elif stage in ("verified", "certified"):
        note = "Checked against her log." if report.warnings else ""
        report = reports.verify_report(report, **demo.by(Role.SURVEYOR), note=note)
    if stage == "certified":
        _certify(demo, report)


def _certify(demo: Demo, report: FuelReport) -> None:
    records = load_one(report.ship)
    if records.needs_plan(report).applies:
        plans.submit_plan(
            report,
            **demo.by(Role.COORDINATOR),
            revision=f"SEEMP-{report.ship.imo}, revision 2",
            cause="A fouled hull, and long waits at anchor.",
            measures="Clean the hull twice a year, and sail half a knot slower in ballast.",
            responsible="Fleet desk",
        )
        verify_plan(demo, report.ship, demo.today, "III")
    statements.issue_statement(report, **demo.by(Role.CERTIFIER))


def _figures(demo: Demo, ship: Ship, year: int, cii: float) -> dict[str, Any]:
    """Make up a year that gives this CII, with all that appendix IX asks."""
    miles = float(demo.random.randrange(42_000, 68_000, 10))
    co2 = cii * _capacity(ship) * miles / 1e6
    fuels = []
    for fuel, share in ((Fuel.HFO, 0.9), (Fuel.DIESEL, 0.1)):
        tonnes = round(co2 * share / FUELS[fuel].carbon_factor, 1)
        auxiliary = round(tonnes * (0.1 if fuel == "hfo" else 0.7), 1)
        consumers = {"main_engines": round(tonnes - auxiliary, 1), "auxiliary_engines": auxiliary}
        idle = {"auxiliary_engines": round(auxiliary * 0.4, 1)}
        fuels.append(
            {"fuel": fuel, "tonnes": tonnes, "consumers": consumers, "not_under_way": idle}
        )
    work = float(round((ship.deadweight or 0) * miles * 0.45))
    return {
        "year": year,
        "distance": miles,
        "hours_under_way": float(round(miles / 12)),
        "method": "delivery_notes",
        "fuels": fuels,
        "tonne_miles": work,
        "teu_miles": float(round(work / 11)) if ship.ship_type == "containership" else None,
    }
