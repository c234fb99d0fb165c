"""What must hold for any ship, tried on seeded random ones."""

from copy import deepcopy
from datetime import date, timedelta
from itertools import pairwise
from random import Random

import pytest

from regulations.efficiency.calculator import calculate
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.tables import TWELVE_TYPES
from tests.regulations.efficiency.examples import RELIQUEFACTION, RORO_MACHINERY, TODAY, engines

SHIPS = 12
TYPES = [*sorted(kind.value for kind in TWELVE_TYPES), "passenger"]
RANKS = {"fails": 0, "cannot_tell": 0, "complies": 1, "not_required": 1}
# Leaving one of these out says that she has no such thing, or asks for the guideline's default.
EQUIPMENT = {"shaft_generators", "shaft_motors", "power", "reliquefaction"}


def random_ship(random, ship_type):
    def sometimes(chance=0.4, **inputs):
        return inputs if random.random() < chance else {}

    deadweight = random.choice([3_000, 12_000, 30_000, 80_000, 150_000])
    contract = date(2010, 1, 1) + timedelta(days=random.randrange(5_500))
    keel = contract + timedelta(days=random.choice([30, 150, 400]))
    mcr = random.uniform(0.7, 2.5) * 12 * deadweight**0.6
    ship = {
        "ship_type": ship_type,
        "deadweight": deadweight,
        "gross_tonnage": deadweight * random.choice([0.6, 2, 5]),
        "contract_date": str(contract),
        "keel_date": str(keel),
        "delivery_date": str(keel + timedelta(days=random.choice([300, 1_500]))),
        "propulsion": random.choice(["diesel"] * 5 + ["diesel_electric", "turbine", "other"]),
        "speed": random.uniform(12, 24),
        "main_engines": engines(0.6 * mcr, sfc=170) + engines(0.4 * mcr, sfc=190, fuel="hfo"),
        "auxiliary": {"sfc": 210, "fuel": "diesel", **sometimes(power=0.08 * mcr)},
        **sometimes(shaft_generators=[{"rated_output": 0.08 * mcr}]),
        **sometimes(
            shaft_motors=[{"rated_consumption": 0.15 * mcr, "efficiency": 0.96}],
            generator_efficiency=0.94,
        ),
        **sometimes(0.8, hull=RORO_MACHINERY["hull"]),
        **sometimes(csr_lightweight=0.15 * deadweight),
        **sometimes(reference_deadweight=1.02 * deadweight),
        **sometimes(cargo_volume=1.9 * deadweight, tanker_kind="chemical"),
        **sometimes(cranes=[{"safe_working_load": 40, "reach": 28}]),
        **sometimes(ice_class="ia"),
        **sometimes(innovations=[{"kind": "mechanical", "power": 0.02 * mcr, "availability": 1}]),
        **sometimes(0.2, level_2_assessment="Report 1"),
    }
    if ship_type == "lng_carrier":
        plants = [{"reliquefaction": RELIQUEFACTION}, {"low_pressure_compressors": True}]
        ship["cargo_plant"] = random.choice(plants)
    return ship


def fleet(ship_type):
    random = Random(ship_type)
    return [random_ship(random, ship_type) for _ in range(SHIPS)]


def permanently_limited(ship, share):
    installed = sum(engine["mcr"] for engine in ship["main_engines"])
    installed += sum(motor["rated_consumption"] for motor in ship.get("shaft_motors", []))
    return ship | {"limited_power": share * installed}


def overridably_limited(ship, share):
    limited = [engine | {"limited_mcr": share * engine["mcr"]} for engine in ship["main_engines"]]
    return ship | {"main_engines": limited, "eexi_speed": ship["speed"]}


def limited_both_ways(ship, share):
    return overridably_limited(permanently_limited(ship, 0.8), share)


@pytest.mark.parametrize("limit", [permanently_limited, overridably_limited, limited_both_ways])
@pytest.mark.parametrize("ship_type", TYPES)
def test_a_lower_limit_at_the_same_speed_never_raises_an_index(ship_type, limit):
    for ship in fleet(ship_type):
        steps = [ship, *(limit(ship, share) for share in (1, 0.98, 0.85, 0.7, 0.5))]
        results = [calculate(step, TODAY) for step in steps]
        for index in ("eedi", "eexi"):
            # An EEDI that serves as the EEXI (23.3) is one term, and no calculation of its own.
            values = [r[index]["attained"] for r in results if len(r[index]["terms"]) > 1]
            for higher, lower in pairwise(values):
                assert lower <= higher * (1 + 1e-12), (index, ship)


@pytest.mark.parametrize("ship_type", ["roro_cargo", "roro_passenger"])
def test_a_limit_that_slows_a_ro_ro_ship_leaves_her_hull_factor_alone(ship_type):
    def hull_factor(ship):
        found = calculate(ship, TODAY)["eexi"]["terms"]
        return next(term["value"] for term in found if term["symbol"] == "f_j")

    for ship in fleet(ship_type):
        ship |= {"propulsion": "diesel"}
        slowed = overridably_limited(ship, 0.6) | {"eexi_speed": 0.87 * ship["speed"]}
        assert hull_factor(slowed) == hull_factor(ship)


def with_one_input_missing(ship):
    electric = ship["propulsion"] != "diesel" and ship["ship_type"] != "lng_carrier"
    for key, value in ship.items():
        if key not in EQUIPMENT and not (electric and key == "main_engines"):
            yield key, {name: each for name, each in ship.items() if name != key}
        for inner in value.keys() - EQUIPMENT if isinstance(value, dict) else ():
            fewer = deepcopy(ship)
            del fewer[key][inner]
            yield f"{key}.{inner}", fewer


def assert_no_missing_input_helps(ship):
    whole = calculate(ship, TODAY)
    for name, fewer in with_one_input_missing(ship):
        try:
            found = calculate(fewer, TODAY)
        except InvalidInput:
            continue
        for key in ("verdict", "eexi_verdict"):
            assert RANKS[found[key]] <= RANKS[whole[key]], (name, key, ship)


@pytest.mark.parametrize("ship_type", TYPES)
def test_a_missing_input_never_improves_a_verdict(ship_type):
    for number, ship in enumerate(fleet(ship_type)):
        assert_no_missing_input_helps(permanently_limited(ship, 0.97) if number % 2 else ship)


@pytest.mark.parametrize("ship_type", ["bulk_carrier", "tanker", "lng_carrier"])
def test_nor_does_it_where_the_attained_value_is_entered(ship_type):
    for ship in fleet(ship_type):
        required = calculate(ship, TODAY)["required_eedi"] or 5
        total_mcr = sum(engine["mcr"] for engine in ship.pop("main_engines"))
        ship.pop("shaft_generators", None)
        # Passes her own phase by little or fails it by little, so that an earlier one would show.
        for share in (0.99, 1.01):
            entered = {"value": share * required, "source": "TF", "total_mcr": total_mcr}
            assert_no_missing_input_helps(ship | {"entered_attained": entered})
