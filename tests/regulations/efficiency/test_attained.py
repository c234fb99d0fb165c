import pytest
from pytest import approx

from regulations.efficiency.calculator import calculate
from tests.regulations.efficiency.examples import CASES, DIESEL, KAMSARMAX, TODAY

OLD = {"contract_date": "2006-01-01", "delivery_date": "2008-01-01"}
BASE = (7447.5 * 165 + 496.5 * 210) * 3.206 / (81_200 * 14)


def result(**changes):
    return calculate(KAMSARMAX | changes, TODAY)


def terms(index="eedi", **changes):
    return {term["symbol"]: term["value"] for term in result(**changes)[index]["terms"]}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["note"])
def test_each_worked_example_holds_to_four_decimals(case):
    found = calculate(case["ship"], TODAY)
    assert {key: found[key] and round(found[key], 4) for key in case["expected"]} == case[
        "expected"
    ]


def dual(gas, pilot, liquid=None, **more):
    modes = {"pilot": {"sfc": pilot, "fuel": "diesel"}}
    if liquid:
        modes["liquid"] = {"sfc": liquid, "fuel": "diesel"}
    return {"sfc": gas, "fuel": "lng", **modes, **more}


def tanks(*volumes):
    return [
        {"fuel": f, "volume": v} for f, v in zip(("lng", "hfo", "diesel"), volumes, strict=True)
    ]


@pytest.mark.parametrize(
    ("engines", "auxiliary", "volumes", "gas_share", "eedi"),
    [
        ([dual(136, 6, mcr=9930)], dual(160, 7), (3100, 1200, 400), 0.5068, 2.7782),
        ([dual(136, 6, 165, mcr=9930)], dual(160, 7, 187), (600, 1800, 400), 0.1261, 3.6077),
        (
            [{"mcr": 5000, "sfc": 180, "fuel": "diesel"}, dual(158, 6, mcr=4000)],
            dual(160, 7),
            (1000, 1200, 400),
            0.5195,
            3.2841,
        ),
    ],
)
def test_the_dual_fuel_examples_hold_to_four_decimals(engines, auxiliary, volumes, gas_share, eedi):
    found = terms(main_engines=engines, auxiliary=auxiliary, fuel_tanks=tanks(*volumes))
    assert (round(found["f_DFgas"], 4), round(found["EEDI"], 4)) == (gas_share, eedi)


def test_the_gas_share_is_at_most_one():
    engines = [{"mcr": 9000, **DIESEL}, dual(158, 6, mcr=1000)]
    assert terms(main_engines=engines, fuel_tanks=tanks(3000, 100, 100))["f_DFgas"] == 1


def test_every_term_is_shown():
    found = terms()
    assert (found["P_ME"], found["P_AE"], found["Capacity"]) == (7447.5, 496.5, 81_200)
    assert found["ME"] + found["AE"] == approx(found["Emissions"])
    assert found["Emissions"] / found["Transport work"] == approx(BASE)


@pytest.mark.parametrize(("mcr", "power"), [(9_999, 499.95), (10_000, 500), (12_000, 550)])
def test_auxiliary_power_changes_its_rule_at_10000_kw(mcr, power):
    assert terms(main_engines=[{"mcr": mcr, **DIESEL}])["P_AE"] == approx(power)


def test_a_power_table_replaces_the_rule_for_auxiliary_power():
    assert terms(auxiliary={**DIESEL, "power": 800})["AE"] == approx(800 * 165 * 3.206)


def test_a_shaft_generator_is_shared_among_the_engines_by_power():
    engines = [{"mcr": 6000, **DIESEL}, {"mcr": 2000, "sfc": 200, "fuel": "hfo"}]
    found = terms(main_engines=engines, shaft_generators=[{"rated_output": 400}])
    assert (found["P_ME(1)"], found["P_ME(2)"]) == approx((0.75 * 5775, 0.25 * 5775))
    main_rate = 0.75 * 165 * 3.206 + 0.25 * 200 * 3.114
    assert found["AE"] == approx(225 * main_rate + 175 * 210 * 3.206)


def test_the_power_for_the_reference_speed_includes_shaft_motors_up_to_the_limit():
    motors = CASES[6]["ship"]
    assert terms(**motors)["P_ref"] == approx(13_500 + 1500 * 0.97)
    assert terms(**motors, limited_power=19_000)["P_ref"] == 14_250
    assert terms(**motors, limited_power=20_000)["P_ME"] == 13_500


def test_innovations_save_at_the_rate_of_the_engine_that_they_relieve():
    found = terms(
        innovations=[
            {"kind": "mechanical", "power": 600, "availability": 0.5},
            {"kind": "electrical", "power": 100, "availability": 1},
        ]
    )
    assert found["EEDI"] == approx(BASE - (300 * 165 + 100 * 210) * 3.206 / (81_200 * 14))


@pytest.mark.parametrize(
    ("propulsion", "power"),
    [("diesel", 7447.5), ("turbine", 0.83 * 9930), ("diesel_electric", 0.83 * 9930 / 0.913)],
)
def test_an_lng_carriers_power_follows_her_propulsion(propulsion, power):
    assert terms(ship_type="lng_carrier", propulsion=propulsion)["P_ME"] == approx(power)


def test_a_diesel_electric_cruise_ship_needs_no_main_engine():
    found = terms(
        ship_type="cruise_passenger",
        propulsion="diesel_electric",
        main_engines=[],
        shaft_motors=[{"rated_consumption": 19_000, "efficiency": 0.95}],
        generator_efficiency=0.95,
        auxiliary={**DIESEL, "power": 5000},
    )
    assert found["EEDI"] == approx(20_000 * 165 * 3.206 / (44_660 * 14))


HULL = {"length": 180, "breadth": 30, "draught": 7.5, "displacement_volume": 27_000}


@pytest.mark.parametrize(
    ("changes", "name", "value"),
    [
        ({"ship_type": "tanker", "redundant_shuttle_tanker": True}, "f_j", 0.77),
        ({"ship_type": "tanker", "redundant_shuttle_tanker": True, "deadweight": 79_999}, "f_j", 1),
        ({"ship_type": "roro_cargo", "hull": HULL, "speed": 22}, "f_j", 0.33168),
        ({"ship_type": "roro_passenger", "hull": HULL, "speed": 22}, "f_j", 0.40837),
        ({"ship_type": "roro_cargo", "hull": HULL, "speed": 10}, "f_j", 1),
        ({"ship_type": "general_cargo", "hull": HULL, "speed": 18}, "f_j", 0.81165),
        ({"ship_type": "general_cargo", "hull": HULL, "speed": 30}, "f_j", 0.63625),
        ({"csr_lightweight": 12_180}, "f_i", 1.012),
        ({"csr_lightweight": 12_180, "reference_deadweight": 82_012}, "f_i", 1.012 * 1.01),
        (
            {"ship_type": "tanker", "tanker_kind": "chemical", "cargo_volume": 101_500},
            "f_c",
            1.15506,
        ),
        ({"ship_type": "tanker", "tanker_kind": "chemical", "cargo_volume": 82_000}, "f_c", 1),
        ({"ship_type": "tanker", "cargo_volume": 101_500}, "f_c", 1),
        ({"cargo_volume": 162_400}, "f_c", 1.10957),
        ({"cargo_volume": 100_000}, "f_c", 1),
        ({"ship_type": "roro_passenger", "deadweight": 5582.5}, "f_c", 1.74110),
        (
            {"ship_type": "general_cargo", "cranes": [{"safe_working_load": 80, "reach": 25}] * 2},
            "f_l",
            1 + 271.82 / 81_200,
        ),
        ({"ice_class": "IA Super"}, "f_m", 1.05),
        ({"ice_class": "ib"}, "f_m", 1),
    ],
)
def test_each_correction_factor_is_found_and_enters_the_index(changes, name, value):
    found = terms(**changes)
    assert found[name] == approx(value, rel=2e-4)
    main, auxiliary = 7447.5 * 165 * 3.206, 496.5 * 210 * 3.206
    emitted = main * value + auxiliary if name == "f_j" else (main + auxiliary) / value
    assert found["EEDI"] == approx(emitted / found["Capacity"] / found["V_ref"], rel=2e-4)


def test_a_factor_is_shown_as_not_claimed_or_as_entered():
    found = result(entered_factors=[{"name": "f_j", "value": 0.9, "source": "TF 4.2, ice"}])
    texts = {term["symbol"]: term["text"] for term in found["eedi"]["terms"]}
    assert (texts["f_l"], texts["f_j"]) == (
        "Not claimed: cargo gear",
        "As entered, from TF 4.2, ice",
    )


def test_an_entered_cubic_capacity_factor_replaces_the_computed_one():
    entered = [{"name": "f_c", "value": 1.2, "source": "TF"}]
    assert terms(cargo_volume=162_400, entered_factors=entered)["f_c"] == 1.2


def test_an_input_for_another_type_is_reported_as_unused():
    found = result(cranes=[{"safe_working_load": 30, "reach": 25}])
    assert found["attained_eedi"] == approx(BASE)
    assert found["warnings"] == ["cranes was not used: its factor is for general cargo ships."]


@pytest.mark.parametrize(("limit", "power"), [(6000, 4980), (9500, 7447.5)])
def test_an_overridable_limit_lowers_only_the_main_power_of_the_eexi(limit, power):
    engines = [{"mcr": 9930, "limited_mcr": limit, **DIESEL}]
    found = terms("eexi", main_engines=engines, **OLD)
    assert (found["P_ME"], found["P_AE"]) == approx((power, 496.5))
    new = result(main_engines=engines, eexi_speed=12.5)
    assert new["attained_eedi"] == approx(BASE)
    assert new["attained_eexi"] == approx((power * 165 + 496.5 * 210) * 3.206 / (81_200 * 12.5))


def test_a_vehicle_carrier_has_a_capacity_factor_in_the_eexi_only():
    carrier = {"ship_type": "vehicle_carrier", "deadweight": 14_000, "gross_tonnage": 50_000}
    assert terms("eexi", **carrier)["f_c"] == approx(0.8**-0.8)
    assert terms("eedi", **carrier)["f_c"] == 1


def entered(value, **more):
    return result(entered_attained={"value": value, "source": "TF"}, **more)


def test_the_comparison_is_unrounded_and_warns_where_rounding_would_pass_her():
    assert entered(3.5019)["verdict"] == "complies"
    assert entered(3.5019)["warnings"] == []
    assert entered(3.503)["verdict"] == "fails"
    assert "Rounding would change the verdict" in entered(3.503)["warnings"][0]


def test_the_margin_and_the_difference_from_the_yards_value_are_given():
    found = entered(3.1518, declared=3.0)["eedi"]
    assert (found["margin_percent"], found["above_declared"]) == approx((10, 0.1518), abs=1e-2)
    assert found["warnings"] == ["The yard declared 3; we find 3.15."]


@pytest.mark.parametrize(
    ("ship_type", "deadweight", "required"),
    [
        ("bulk_carrier", 19_999, None),
        ("bulk_carrier", 20_000, 4900.3),
        ("bulk_carrier", 144_999, 14_437.72),
        ("bulk_carrier", 145_000, 14_434),
        ("tanker", 100_000, 12_480.2),
        ("combination_carrier", 100_000, 12_480.2),
        ("containership", 100_000, None),
    ],
)
def test_minimum_power_follows_type_and_size(ship_type, deadweight, required):
    found = result(ship_type=ship_type, deadweight=deadweight)["eedi"]["minimum_power"]
    assert found["required"] == approx(required, abs=0.01)


def test_too_little_power_is_resolved_only_by_a_level_2_assessment():
    def verdict(mcr, **more):
        return result(main_engines=[{"mcr": mcr, **DIESEL}], **more)["eedi"]["minimum_power"][
            "verdict"
        ]

    assert (verdict(9570), verdict(9569)) == ("complies", "fails")
    assert verdict(9569, level_2_assessment="Report 12") == "complies"
