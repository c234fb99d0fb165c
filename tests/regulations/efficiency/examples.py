"""Ships that the efficiency tests vary."""

import json
from datetime import date
from pathlib import Path

from regulations.particulars import Particulars, Propulsion, ShipType

TODAY = date(2026, 12, 1)
CASES = json.loads(Path(__file__).with_name("eedi_cases.json").read_text())
KAMSARMAX = CASES[1]["ship"]
DIESEL = {"sfc": 165, "fuel": "diesel"}


def ship(ship_type="bulk_carrier", **changes):
    """A phase 2 ship of 81,200 DWT. Dates may be given as text."""
    facts = {
        "ship_type": ship_type and ShipType(ship_type),
        "deadweight": 81_200,
        "gross_tonnage": 44_660,
        "contract_date": "2021-03-01",
        "delivery_date": "2023-03-01",
        "propulsion": Propulsion.DIESEL,
    } | changes
    for name, value in facts.items():
        if name.endswith("_date") and isinstance(value, str):
            facts[name] = date.fromisoformat(value)
    return Particulars(**facts)


def existing(ship_type="bulk_carrier", **changes):
    return ship(
        ship_type, **{"contract_date": "2006-01-01", "delivery_date": "2008-01-01"} | changes
    )


def engines(*powers, sfc=165, fuel="diesel", **more):
    return [{"mcr": mcr, "sfc": sfc, "fuel": fuel, **more} for mcr in powers]


# IACS's example of an LNG carrier with reliquefaction. Her tonnage and dates are made up.
LNG_CARRIER = {"ship_type": "lng_carrier", "deadweight": 109_000, "gross_tonnage": 136_000}
LNG_MACHINERY = {
    "speed": 19.7,
    "main_engines": engines(18_660, 18_660),
    "auxiliary": {"sfc": 198, "fuel": "diesel"},
}
RELIQUEFACTION = {"cargo_tank_volume": 211_900, "boil_off_percent": 0.15, "share": 1}
RORO = {"ship_type": "roro_cargo", "deadweight": 12_000, "gross_tonnage": 28_000}
RORO_MACHINERY = {
    "speed": 19.5,
    "main_engines": engines(20_000, sfc=185, limited_mcr=12_600),
    "auxiliary": {"sfc": 210, "fuel": "diesel"},
    "hull": {"length": 190, "breadth": 26.5, "draught": 7.4, "displacement_volume": 22_500},
}
