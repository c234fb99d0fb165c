"""One ship for each situation of regulation 5.4."""

from datetime import date
from typing import Any

from operations.demo.efficiency_steps import enter, pass_survey, verify, verify_plan
from operations.demo.efficiency_takeover import take_over
from operations.demo.office import Demo
from operations.demo.situations import closing
from regulations.dates import add_years
from ships.models import Ship
from ships.roles import Role
from surveys.models import DueKind
from surveys.services import conversions, duties, iee, seemp, ship_events, waivers

KAMSARMAX = {"ship_type": "bulk_carrier", "deadweight": 81_200.0, "gross_tonnage": 44_100.0}
DIESEL = {"sfc": 200, "fuel": "diesel"}
PILOT = {"sfc": 6, "fuel": "diesel"}


def build(demo: Demo) -> None:
    rest_of_the_fleet(demo)
    phased_fleet(demo)
    newbuildings(demo)
    converted(demo)
    existing_ships(demo)
    exceptions(demo)


def rest_of_the_fleet(demo: Demo) -> None:
    """Record the verifications of most ships, leaving one in twelve that still owes them."""
    ships = Ship.objects.filter(state=Ship.State.IN_SERVICE, flag_since=None).order_by("pk")
    done = [ship for number, ship in enumerate(ships.select_related("flag")) if number % 12]
    take_over(demo, done, demo.day(-300))


def phased_fleet(demo: Demo) -> None:
    """Add new ships of each phase, for the dashboard's chart."""
    day, ships = demo.day(-150), []
    for year in (2013, 2014, 2015, 2017, 2019, 2020, 2021, 2022, 2023, 2024):
        dates = {name: min(each, day) for name, each in _dates(date(year, 6, 1)).items()}
        ships.append(demo.ship(day, **dates))
        demo.take_over(ships[-1], add_years(day, 5))
    take_over(demo, ships, day)


def design(speed: float = 14.2, mcr: float = 9_660, **more: Any) -> dict[str, Any]:
    engine = {"mcr": mcr, "sfc": 156, "fuel": "diesel"}
    return {"speed": speed, "main_engines": [engine], "auxiliary": DIESEL, **more}


def new_ship(demo: Demo, delivered: date, name: str, **particulars: Any) -> Ship:
    """Register a new ship: by default, a phase 2 bulk carrier."""
    dates = {"contract_date": date(2021, 3, 1), "keel_date": None, "delivery_date": delivered}
    registered = min(delivered, demo.day(-60))
    return demo.ship(registered, name=name, **KAMSARMAX | dates | particulars)


def in_service(demo: Demo, name: str, *, new: bool = True, **particulars: Any) -> Ship:
    """Register a ship with both certificates and nothing outstanding."""
    day = demo.day(-200)
    if new:
        ship = demo.ship(day, name=name, **KAMSARMAX | _dates(date(2021, 3, 1)) | particulars)
    else:
        ship = demo.ship(day, name=name, **KAMSARMAX | particulars)
    demo.take_over(ship, add_years(day, 5))
    take_over(demo, [ship], day)
    return ship


def _dates(contract: date) -> dict[str, date]:
    return {
        "contract_date": contract,
        "keel_date": add_years(contract, 1),
        "delivery_date": add_years(contract, 2),
    }


def newbuildings(demo: Demo) -> None:
    building = {"under_construction": True}
    gas = {"sfc": 136, "fuel": "lng", "pilot": PILOT}
    tanks = {"lng": 3_100, "hfo": 1_200, "diesel": 400}
    dual_fuel = {
        "speed": 14,
        "declared": 2.77,
        "main_engines": [{"mcr": 9_930, **gas}],
        "auxiliary": {**gas, "sfc": 160},
        "fuel_tanks": [{"fuel": fuel, "volume": volume} for fuel, volume in tanks.items()],
    }
    ship = new_ship(demo, demo.day(45), "VERDANT PIONEER", company=demo.companies[0], **building)
    demo.book(ship, "iee_initial", demo.day(20))
    enter(demo, ship, demo.day(-4), dual_fuel)

    for name, inputs in (
        ("VERDANT HOPE", design(13.6, 10_800)),
        ("VERDANT GRACE", design(13.4, 8_200)),
    ):
        # The first is above her required EEDI, the second short of minimum power.
        ship = new_ship(demo, demo.day(25), name, **building)
        demo.examine(demo.book(ship, "iee_initial", demo.day(-3)), demo.day(-3))
        verify(demo, ship, demo.day(-3), inputs)

    pass_survey(
        demo, new_ship(demo, demo.day(6), "VERDANT STAR", **building), "iee_initial", demo.day(-2)
    )

    day = demo.day(-190)
    ship = demo.ship(
        day,
        name="VERDANT SPIRIT",
        **building,
        **KAMSARMAX | _dates(date(2021, 3, 1)) | {"delivery_date": day},
    )
    verify(
        demo,
        ship,
        day,
        design(shaft_generators=[{"rated_output": 500}], csr_lightweight=13_400, declared=3.33),
    )
    pass_survey(demo, ship, "iee_initial", day)
    iee.issue_iee(ship, **demo.by(Role.CERTIFIER, day))
    for part in ("II", "III"):
        verify_plan(demo, ship, day, part)
    demo.take_over(ship, add_years(day, 5))
    ship_events.enter_service(ship, **demo.by(Role.COORDINATOR, day), delivered_on=day)


def convert(demo: Demo, ship: Ship, days: int, description: str, **options: Any) -> None:
    day = demo.day(days)
    who = demo.by(Role.CERTIFIER, day)
    conversions.record_conversion(ship, **who, description=description, started_on=day, **options)


def converted(demo: Demo) -> None:
    longer = {"deadweight": 88_400.0, "gross_tonnage": 47_900.0}
    convert(demo, in_service(demo, "LENGTHENED ARC"), -30, "Lengthened by 15 m.", **longer)
    convert(demo, in_service(demo, "REPOWERED ARC", new=False), -15, "A more powerful main engine.")
    convert(
        demo,
        in_service(demo, "REBUILT ARC", new=False),
        -90,
        "New forebody and cargo section; converted to carry containers.",
        contract_date=demo.day(-180),
        newly_built=True,
        decision="Decision 14: the work amounts to a new building, and a survey is needed.",
        ship_type="containership",
    )
    ship = in_service(demo, "RENEWED ARC")
    convert(demo, ship, -120, "Lengthened by 15 m.", **longer)
    pass_survey(demo, ship, "conversion", demo.day(-40))
    iee.issue_iee(ship, **demo.by(Role.CERTIFIER, demo.day(-39)))
    report = ship.tasks.get(kind=DueKind.REPORT_EEDI)
    duties.finish_task(report, **demo.by(Role.COORDINATOR, demo.day(-30)), note="Sent by mail.")


def existing_ships(demo: Demo) -> None:
    day, surveyor = demo.day(-5), demo.by(Role.SURVEYOR, demo.day(-5))
    ship = closing(demo, 100, 2, name="STEADY PLANNER", **KAMSARMAX).ship
    demo.book(ship, "intermediate", demo.day(8))
    limited = design(12.6, 11_060)
    limited["main_engines"][0] |= {"sfc": 175, "limited_mcr": 6_900}
    enter(demo, ship, day, limited, "eexi")

    ship = closing(demo, 100, 2, name="STEADY LAGGARD", company=demo.companies[0], **KAMSARMAX).ship
    demo.hold(ship, "intermediate", day)
    seemp.find_seemp_deficient(ship, **surveyor, part="I", reason="It is a sister ship's plan.")
    verify(demo, ship, day, design(14, 11_060), "eexi")

    ship = demo.ship(add_years(demo.today, -2), name="STEADY RENEWER", **KAMSARMAX)
    demo.keep_up(demo.take_over(ship, add_years(demo.today, 3)))
    take_over(demo, [ship], add_years(demo.today, -2))
    seemp.submit_seemp(ship, **surveyor, part="III", revision="Part III, the next three years")


def exceptions(demo: Demo) -> None:
    ship = demo.ship(demo.day(-50), name="WAIVED VENTURE", **KAMSARMAX | _dates(date(2014, 5, 1)))
    demo.take_over(ship, add_years(demo.day(-50), 5))
    waivers.record_waiver(
        ship,
        **demo.by(Role.CERTIFIER),
        granted_on=demo.today,
        reason="Decision 9: an early design.",
    )
    in_service(demo, "ELECTRIC VENTURE", propulsion="diesel_electric")
    certificate = in_service(demo, "ALTERED VENTURE").certificates.get(kind="IEE")
    iee.end_for_unapproved_changes(
        certificate,
        **demo.by(Role.CERTIFIER),
        on=demo.day(-7),
        reason="The engine power limitation was removed without approval.",
    )
