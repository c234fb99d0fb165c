import pytest

from exchange.reading.flags import parse_flag
from exchange.reading.ship_types import parse_ship_type

TYPES = {
    "containership": "Fully cellular containership|Feeder container vessel",
    "roro_passenger": "Passenger/Ro-Ro Ship (Vehicles)|Passenger/Ro-Ro Ship (Vehicles/Rail)",
    "gas_carrier": "Liquefied gas tanker|Gas carrier (LPG)",
    "lng_carrier": "Liquefied natural gas carrier",
    "tanker": "Chemical and oil tanker|Oil/chemical tanker, IMO II|Tanker for oil",
    "bulk_carrier": "Cement carrier|Wood chip carrier|Bulk Carrier, Self-discharging, Laker",
    "general_cargo": "Multi-purpose dry cargo ship|General Cargo Ship (with Ro-Ro facility)",
    "cruise_passenger": "Passenger/Cruise",
    "platform": "Drilling rig, semi-submersible|Jack-up drilling unit",
    "other": "Anchor handling tug|Trailing suction hopper dredger|Offshore Tug/Supply Ship",
}


@pytest.mark.parametrize("ship_type", TYPES)
def test_a_registers_name_gives_the_type(ship_type):
    assert {parse_ship_type(name)[0] for name in TYPES[ship_type].split("|")} == {ship_type}


@pytest.mark.parametrize(
    "name", ["Ferry", "Handysize", "Cargo ship", "Drilling tender", "Crew/passenger", "Tanker/tug"]
)
def test_a_name_that_fits_two_types_is_not_guessed(name):
    with pytest.raises(ValueError, match="not known"):
        parse_ship_type(name)


def test_a_flag_is_read_from_its_formal_or_shortened_name():
    flags = {
        "East Timor": "TL", "Togolese Rep": "TG", "Gabonese Republic": "GA", "Cayman Is.": "KY",
        "Hellenic Republic": "GR", "Dominican Rep.": "DO", "Congo, Dem. Rep.": "CD", "IS": "IS",
        "Democratic Socialist Republic of Sri Lanka": "LK", "Arab Republic of Egypt": "EG",
        "Tanzania, United Rep. of": "TZ", "United Arab Emirates": "AE", "Korea, Rep. of": "KR",
    }  # fmt: skip
    assert {name: parse_flag(name) for name in flags} == flags
