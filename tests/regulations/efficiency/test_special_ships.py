"""LNG carriers, power limits, cruise and passenger ships, and what the verdict covers."""

from datetime import date

import pytest
from pytest import approx

from regulations.efficiency.calculator import calculate
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.scope import what_applies
from regulations.particulars import Propulsion
from tests.regulations.efficiency.examples import (
    CASES,
    DIESEL,
    KAMSARMAX,
    LNG_CARRIER,
    LNG_MACHINERY,
    RELIQUEFACTION,
    RORO,
    RORO_MACHINERY,
    TODAY,
    engines,
    existing,
    ship,
)

OLD = {"contract_date": "2006-01-01", "delivery_date": "2008-01-01"}
LNG = LNG_CARRIER | LNG_MACHINERY


def result(base=None, **changes):
    return calculate(KAMSARMAX | (base or {}) | changes, TODAY)


def terms(found, index="eedi"):
    return {term["symbol"]: term["value"] for term in found[index]["terms"]}


def test_reliquefaction_makes_the_iacs_lng_carrier_fail():
    found = result(LNG, cargo_plant={"reliquefaction": RELIQUEFACTION})
    assert (round(terms(found)["P_AE"], 1), round(found["attained_eedi"], 3)) == (5995.9, 8.668)
    assert (found["verdict"], found["warnings"]) == ("fails", [])
    bare = result(LNG, cargo_plant={"none_fitted": True})
    assert (round(bare["attained_eedi"], 3), bare["verdict"]) == (7.245, "complies")


def test_with_no_word_on_her_cargo_plant_an_lng_carrier_has_no_index():
    found = result(LNG)
    assert (found["verdict"], found["eexi_verdict"]) == ("cannot_tell", "cannot_tell")
    assert (found["attained_eedi"], found["attained_eexi"]) == (None, None)
    assert found["missing"] == ["cargo_plant"]
    assert "P_AE" not in terms(found)


@pytest.mark.parametrize(
    ("plant", "added"),
    [
        ({"reliquefaction": RELIQUEFACTION | {"share": 0.5, "cop": 0.332}}, 4812.9 / 4),
        ({"high_pressure_compressors": True}, 0.33 * 135 * 13.995),
        ({"low_pressure_compressors": True}, 0.02 * 27_990),
        ({"low_pressure_compressors": True, "reliquefaction": RELIQUEFACTION}, 559.8 + 4812.9),
    ],
)
def test_each_part_of_a_cargo_plant_adds_to_the_auxiliary_power(plant, added):
    one_on_gas = engines(18_660) + engines(18_660, sfc=135, fuel="lng")
    found = result(LNG, main_engines=one_on_gas, cargo_plant=plant)
    assert terms(found)["P_AE"] == approx(1183 + added, abs=0.1)


def test_a_power_table_includes_the_cargo_plant():
    table = {"auxiliary": {**DIESEL, "power": 6000}}
    assert terms(result(LNG | table))["P_AE"] == 6000
    both = result(LNG | table, cargo_plant={"reliquefaction": RELIQUEFACTION})
    assert terms(both)["P_AE"] == 6000
    assert both["warnings"] == ["cargo_plant was not used: her power table must include it."]


def test_only_a_steam_lng_carrier_can_do_without_auxiliary_power():
    assert terms(result(LNG, propulsion="turbine", integrated_generators=True))["P_AE"] == 0
    diesel = result(LNG, integrated_generators=True)
    assert diesel["missing"] == ["cargo_plant"]
    assert "integrated_generators was not used" in diesel["warnings"][0]


def test_a_cargo_plant_on_another_type_is_reported_as_unused():
    found = result(cargo_plant={"low_pressure_compressors": True})
    assert terms(found)["P_AE"] == 496.5
    assert found["warnings"] == ["cargo_plant was not used: it is for LNG carriers."]


@pytest.mark.parametrize(
    ("plant", "path"),
    [
        ({}, "cargo_plant"),
        ({"none_fitted": True, "low_pressure_compressors": True}, "cargo_plant.none_fitted"),
        ({"high_pressure_compressors": True}, "cargo_plant.high_pressure_compressors"),
        (
            {"reliquefaction": RELIQUEFACTION | {"boil_off_percent": 0.0015}},
            "cargo_plant.reliquefaction.boil_off_percent",
        ),
        ({"reliquefaction": RELIQUEFACTION | {"share": 100}}, "cargo_plant.reliquefaction.share"),
    ],
)
def test_a_cargo_plant_that_makes_no_sense_is_refused(plant, path):
    with pytest.raises(InvalidInput) as refusal:
        result(LNG, cargo_plant=plant)
    assert list(refusal.value.faults) == [path]


@pytest.mark.parametrize(
    "speeds",
    [
        {"speed": 22, "eexi_speed": 19.5},
        {"speed": 22, "eexi_speed": 19.5, **OLD},
        {"unlimited_speed": 22, **OLD},
    ],
)
def test_a_ro_ro_ships_hull_factor_takes_her_speed_without_the_limit(speeds):
    found = result(RORO | RORO_MACHINERY | speeds)
    assert (round(found["attained_eexi"], 2), found["warnings"]) == (10.38, [])


def test_without_that_speed_her_eexi_is_said_to_be_too_high():
    found = result(RORO | RORO_MACHINERY | OLD)
    assert round(found["attained_eexi"], 2) == 12.63
    assert "(unlimited_speed) was not given" in found["warnings"][0]


def test_an_unlimited_speed_below_the_limited_one_is_refused():
    with pytest.raises(InvalidInput, match="unlimited_speed: is below the reference speed"):
        result(RORO | RORO_MACHINERY | OLD, unlimited_speed=19)


@pytest.mark.parametrize("limit", [19_000, 16_000])
def test_engine_and_shaft_motor_give_way_in_proportion_to_a_limit(limit):
    found = terms(result(CASES[6]["ship"], limited_power=limit))
    kept, take_in = 0.75 * limit / (13_500 + 1500 * 0.97), 1500 / 0.93
    auxiliary = 0.025 * (18_000 + take_in / 0.75) + 250
    burnt = kept * 13_500 * 190 + (kept * take_in + auxiliary) * 215
    assert (found["P_ref"], found["P_AE"]) == approx((0.75 * limit, auxiliary))
    assert found["EEDI"] == approx(burnt * 3.206 / (20_000 * 20))


def test_a_diesel_ship_with_only_her_shaft_motor_given_has_no_index():
    found = result(CASES[6]["ship"], main_engines=[])
    assert (found["verdict"], found["missing"]) == ("cannot_tell", ["main_engines"])


def test_a_slight_limit_does_not_cost_her_the_shaft_generators_deduction():
    found = result(CASES[4]["ship"], limited_power=19_900)
    assert round(found["attained_eedi"], 4) == CASES[4]["expected"]["attained_eedi"]
    assert "V_ref must have been measured at 14,250 kW" in found["warnings"][0]


def test_other_propulsion_is_non_conventional():
    found = result(propulsion="other")
    assert (found["verdict"], found["eexi_verdict"]) == ("not_required", "not_required")
    assert "non-conventional propulsion (regulation 19.3)" in found["eedi"]["reason"]
    cruise = result(ship_type="cruise_passenger", propulsion="other")
    assert cruise["required_eedi"] and cruise["required_eexi"]


def test_a_conventional_cruise_ship_may_have_an_eexi_but_is_asked_for_none():
    cruise = {"ship_type": "cruise_passenger", **OLD}
    found = result(cruise, entered_attained={"value": 11.2, "source": "Class"})
    assert [found[key] for key in ("attained_eexi", "required_eexi")] == [11.2, None]
    assert found["eexi_verdict"] == "not_required"
    assert result(cruise, speed=None, main_engines=[], auxiliary=None)["missing"] == []


@pytest.mark.parametrize(
    ("particulars", "day"),
    [
        (existing("cruise_passenger", polar_category_a=True), TODAY),
        (existing("cruise_passenger", domestic_only=True), TODAY),
        (existing("cruise_passenger"), date(2022, 10, 31)),
        (existing("passenger"), TODAY),
    ],
)
def test_no_eexi_is_accepted_from_a_ship_outside_regulation_23(particulars, day):
    assert not what_applies(particulars, day).eexi_optional


@pytest.mark.parametrize("ship_type", ["passenger", "roro_passenger", "cruise_passenger"])
def test_a_passenger_ship_without_a_power_table_is_warned(ship_type):
    def warned(**changes):
        return any(
            "No power table" in w for w in result(ship_type=ship_type, **changes)["warnings"]
        )

    assert warned()
    assert not warned(auxiliary={**DIESEL, "power": 4000})


def test_a_ship_short_of_minimum_power_does_not_comply():
    found = result(main_engines=engines(8200))
    assert (found["verdict"], found["eedi"]["verdict"]) == ("fails", "fails")
    assert found["eedi"]["index_verdict"] == "complies"
    assert "short of minimum propulsion power" in found["eedi"]["reason"]
    assert result(main_engines=engines(8200), level_2_assessment="R 12")["verdict"] == "complies"


def test_an_unknown_minimum_power_is_no_pass():
    entered = {"value": 3.2, "source": "TF"}
    found = result(main_engines=[], entered_attained=entered)
    assert (found["verdict"], found["missing"]) == ("cannot_tell", ["main_engines"])
    known = result(main_engines=[], entered_attained=entered | {"total_mcr": 9930})
    assert known["verdict"] == "complies"


def test_a_contract_date_left_out_does_not_pass_a_ship_that_a_contract_would_fail():
    given = {key: value for key, value in KAMSARMAX.items() if key != "contract_date"}
    found = calculate(given | {"keel_date": "2020-06-30"}, TODAY)
    assert (found["verdict"], found["missing"]) == ("cannot_tell", ["contract_date"])
    assert calculate(given | {"keel_date": "2019-06-30"}, TODAY)["verdict"] == "complies"
    assert result(contract_date=None, keel_date="2020-06-30")["verdict"] == "complies"


@pytest.mark.parametrize(
    "particulars",
    [ship(), existing(), ship("passenger"), ship("other"), ship(None), ship("cruise_passenger")],
)
def test_required_values_are_cited_as_24_1_and_25_1(particulars):
    applies = what_applies(particulars, TODAY)
    required = (applies.required_eedi, applies.required_eexi)
    assert [each.ruling.reason.paragraph for each in required] == ["24.1", "25.1"]


def test_the_2019_delivery_date_is_cited_as_2_2_1():
    dates = {"contract_date": "2014-01-01", "propulsion": Propulsion.DIESEL}
    early = what_applies(ship("roro_cargo", delivery_date="2019-08-31", **dates), TODAY)
    late = what_applies(ship("roro_cargo", delivery_date="2019-09-01", **dates), TODAY)
    assert early.required_eedi.ruling.reason.paragraph == "2.2.1"
    assert (late.phase.number, late.phase.ruling.reason.paragraph) == (1, "2.2.1")
