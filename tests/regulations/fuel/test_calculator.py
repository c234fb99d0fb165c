from itertools import pairwise
from random import Random

import pytest

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.tables import TWELVE_TYPES
from regulations.fuel.calculator import calculate
from regulations.fuel.tables import LINES
from tests.regulations.fuel.examples import CASES, TANKER, hfo

BULKER = {"ship_type": "bulk_carrier", "tanker_kind": None}
BOXSHIP = {"ship_type": "containership", "tanker_kind": None}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_a_worked_example_holds(case):
    result = calculate(case["ship"])
    for key, expected in case["expected"].items():
        assert result[key] == (expected if key == "rating" else pytest.approx(expected, abs=1e-6))
    on_boundary = case["id"] in ("lng-exactly-on-boundary", "ropax-hsc-rounding")
    assert [text.split(":")[0] for text in result["warnings"]] == ["rating"] * on_boundary


def test_the_rated_types_are_the_twelve():
    assert set(LINES) == TWELVE_TYPES


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"distance": 0}, "distance"),
        ({"distance": 1e7}, "distance"),
        ({"deadweight": -1}, "deadweight"),
        ({"deadweight": None}, "deadweight"),
        ({"year": 2018}, "year"),
        ({"year": "2024"}, "year"),
        ({"year": 2025, "hours_under_way": 8_761}, "hours_under_way"),
        ({"fuels": []}, "fuels"),
        (hfo(0), "fuels[0].tonnes"),
        (hfo(1e9), "fuels[0].tonnes"),
        (hfo(float("nan")), "fuels[0].tonnes"),
        (hfo(fuel="VLSFO"), "fuels[0].fuel"),
        (hfo(fuel=["hfo"]), "fuels[0].fuel"),
        (hfo(fuel="other"), "fuels[0].carbon_factor"),
        (hfo(carbon_factor=2), "fuels[0].carbon_factor"),
        (hfo(excluded_tonnes=6_400), "fuels[0].excluded_tonnes"),
        (hfo(boiler_tonnes=4_000, pump_tonnes=3_000), "fuels[0].boiler_tonnes"),
        (hfo(electrical_kwh=1_000), "fuels[0].sfoc"),
        (hfo(consumers={"main_engines": 6_000}), "fuels[0].consumers"),
        (hfo(consumers={"main_engine": 6_400}), "fuels[0].consumers.main_engine"),
        (
            hfo(consumers={"main_engines": 6_400}, not_under_way={"boilers": 5}),
            "fuels[0].not_under_way.boilers",
        ),
        ({"excluded_distance": 60_000}, "excluded_distance"),
        ({"high_speed_craft": True}, "high_speed_craft"),
        (BULKER | hfo(boiler_tonnes=10), "fuels[0].boiler_tonnes"),
        (BULKER | hfo(electrical_tonnes=10), "fuels[0].electrical_tonnes"),
        (BULKER | {"shuttle_tanker": True}, "shuttle_tanker"),
        ({"tanker_kind": "chemical"} | hfo(ship_to_ship_tonnes=9), "fuels[0].ship_to_ship_tonnes"),
        (hfo(ship_to_ship_tonnes=9, boiler_tonnes=9), "fuels[0].boiler_tonnes"),
        ({"shuttle_tanker": True} | hfo(ship_to_ship_tonnes=9), "fuels[0].ship_to_ship_tonnes"),
        ({"f_c": 1.03}, "f_c"),
        ({"f_ivse": 1.03}, "f_ivse"),
        ({"f_i": 1.01}, "f_i"),
        ({"f_m": 1.05, "ice_class": "ib"}, "f_m"),
        ({"f_m": 1.2, "ice_class": "ia"}, "f_m"),
        ({"entered_attained": 6} | hfo(boiler_tonnes=9), "fuels[0].boiler_tonnes"),
    ],
)
def test_a_wrong_figure_or_claim_is_refused_by_its_field(changes, field):
    with pytest.raises(InvalidInput) as refused:
        calculate(TANKER | changes)
    assert list(refused.value.faults) == [field]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (hfo(6_400_000), "Is 6,400,000 in kilograms?"),
        (hfo(6.4), "very little"),
        ({"hours_under_way": 500}, "120.0 knots"),
        ({"declared_cii": 7}, "7.000 is declared"),
        ({"declared_rating": "b"}, "is rated B, but the figures give C"),
        ({"entered_attained": 9}, "before corrections"),
        ({"excluded_distance": 900}, "both its fuel and its miles"),
        ({"tanker_kind": None, "shuttle_tanker": True}, "give her tanker_kind"),
        (hfo(stock={"opening": 500, "bunkered": 6_000, "closing": 400}), "leave 6,100.0 t"),
    ],
)
def test_an_unlikely_figure_gets_a_warning(changes, words):
    assert words in " ".join(calculate(TANKER | changes)["warnings"])


@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({"year": 2031}, "not_yet_set"),
        ({"year": 2022}, "not_rated"),
        ({"gross_tonnage": 4_999}, "not_rated"),
        ({"polar_category_a": True}, "not_rated"),
        ({"ship_type": "passenger", "tanker_kind": None}, "not_rated"),
    ],
)
def test_no_rating_is_guessed(changes, outcome):
    result = calculate(TANKER | changes)
    assert (result["outcome"], result["rating"], result["required_cii"]) == (outcome, None, None)


def test_unmetered_containers_count_as_their_fuel():
    by_days = calculate(TANKER | BOXSHIP | hfo(reefer_days=1_000, sfoc=175))
    by_mass = calculate(TANKER | BOXSHIP | hfo(electrical_tonnes=11.55))
    assert by_days["attained_cii"] == pytest.approx(by_mass["attained_cii"])


def test_the_projection_names_the_first_d_the_plan_and_the_saving():
    # 7.221 against C/D boundaries of 7.219 in 2026 and 6.367 in 2030.
    projection = calculate(TANKER)["projection"]
    assert "".join(year["rating"] for year in projection["years"]) == "CCDDDDD"
    assert (projection["turns_d"], projection["plan_year"]) == (2026, 2028)
    assert projection["saving_percent"] == pytest.approx(11.82, abs=0.01)


@pytest.mark.parametrize("ship_type", LINES)
def test_more_fuel_or_a_later_year_never_rates_better_and_the_saving_is_just_enough(ship_type):
    random = Random(ship_type.value)
    for _ in range(15):
        size, year = random.uniform(5_000, 320_000), random.randint(2023, 2030)
        ship = {"ship_type": ship_type, "deadweight": size, "gross_tonnage": size, "year": year}
        ship["distance"] = random.uniform(5_000, 120_000)
        unit = calculate(ship | hfo(1))
        tonnes = random.uniform(0.6, 1.6) * unit["required_cii"] / unit["attained_cii"]
        result = calculate(ship | hfo(tonnes))
        assert all(low < high for low, high in pairwise(result["boundaries"]))
        assert calculate(ship | hfo(tonnes * 1.1))["rating"] >= result["rating"]
        ratings = [each["rating"] for each in result["projection"]["years"]]
        assert ratings == sorted(ratings)
        if saving := result["projection"]["saving_percent"]:
            saved, last = tonnes * (1 - saving / 100), ship | {"year": 2030}
            assert calculate(last | hfo(saved))["rating"] == "C"
            assert calculate(last | hfo(saved * 1.0001))["rating"] == "D"
