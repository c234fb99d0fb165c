"""Tankers with a stability check passed, failed and owed, and a defect in the North Sea."""

from math import radians, sin
from typing import Any

from operations.demo.office import Demo
from regulations.annex_i.stability import PROCEDURES
from ships.models import Ship
from ships.roles import Role
from surveys.services.ship_events import report_incident
from surveys.services.stability import record_stability


def build(demo: Demo) -> None:
    sound = [_at_sea("Laden, departure", 2.4, 44), _at_sea("Ballast, arrival", 1.3, 38)]
    tender = [_at_sea("Part cargo, all tanks slack", 0.38, 36), _in_port(0.11)]
    tanker = _in_service(demo, "STEADY FLAME", ship_type="tanker", tanker_kind="crude_oil")
    _record(demo, tanker, [*sound, _in_port(0.62)])
    report_incident(
        tanker,
        **demo.by(Role.SURVEYOR),
        kind="defect",
        occurred_on=demo.day(-2),
        description="Fuel injector of auxiliary engine 2 replaced with one of another type.",
        latitude=56.2,
        longitude=3.4,
    )
    carrier = _in_service(demo, "DUAL VENTURE", ship_type="combination_carrier")
    _record(demo, carrier, [*sound, _in_port(0.21)], procedures=list(PROCEDURES))
    newbuilding = demo.ship(
        name="TENDER PROMISE",
        ship_type="tanker",
        tanker_kind="oil",
        deadweight=49_900.0,
        gross_tonnage=29_600.0,
        under_construction=True,
        contract_date=demo.day(-600),
        keel_date=demo.day(-240),
        delivery_date=demo.day(150),
    )
    _record(demo, newbuilding, [sound[0], *tender])


def _in_service(demo: Demo, name: str, **particulars: Any) -> Ship:
    size = {"deadweight": 105_000.0, "gross_tonnage": 57_000.0}
    ship = demo.ship(demo.day(-120), name=name, **size, **particulars)
    demo.take_over(ship, demo.day(1700), on=demo.day(-120))
    return ship


def _record(demo: Demo, ship: Ship, conditions: list[dict[str, Any]], **options: Any) -> None:
    reference = f"Trim and stability booklet {ship.imo}, revision B"
    loading = {"conditions": conditions}
    record_stability(
        ship, **demo.by(Role.SURVEYOR), loading=loading, reference=reference, **options
    )


def _at_sea(name: str, gm: float, flooding_angle: float) -> dict[str, Any]:
    # Made up: a sine whose slope at 0° is the GM, with its peak at 36°.
    gz = [[heel, round(gm * sin(radians(2.5 * heel)) / 2.5, 3)] for heel in range(0, 71, 5)]
    return {"name": name, "at_sea": True, "gm": gm, "flooding_angle": flooding_angle, "gz": gz}


def _in_port(gm: float) -> dict[str, Any]:
    return {"name": "Discharging while ballasting", "at_sea": False, "gm": gm}
