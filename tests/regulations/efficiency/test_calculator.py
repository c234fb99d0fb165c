import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from regulations.efficiency.calculator import ShipInput, calculate
from regulations.efficiency.checking import InvalidInput
from tests.regulations.efficiency.examples import DIESEL, KAMSARMAX, TODAY

GAS = {"mcr": 9930, "sfc": 136, "fuel": "lng", "pilot": {"sfc": 6, "fuel": "diesel"}}
LITTLE_GAS = [{"fuel": "lng", "volume": 100}, {"fuel": "hfo", "volume": 2000}]


def faults(**changes):
    with pytest.raises(InvalidInput) as refusal:
        calculate(KAMSARMAX | changes, TODAY)
    return refusal.value.faults


@pytest.mark.parametrize(
    "value", [0, -1, float("nan"), float("inf"), 1e12, 10**400, 1e-9, True, "14", [], {}], ids=type
)
def test_a_bad_number_is_refused_by_the_name_of_its_field(value):
    for name in ("speed", "deadweight", "gross_tonnage", "limited_power"):
        assert list(faults(**{name: value})) == [name]
    assert list(faults(main_engines=[{**DIESEL, "mcr": value}])) == ["main_engines[0].mcr"]


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"dedweight": 1}, "dedweight", "did you mean deadweight?"),
        ({"auxiliary": {**DIESEL, "powr": 1}}, "auxiliary.powr", "did you mean power?"),
        ({"deadweight": 5e6}, "deadweight", "at most 1,000,000"),
        ({"ship_type": "yacht"}, "ship_type", "'bulk_carrier'"),
        ({"contract_date": "01/02/2021"}, "contract_date", "written as 2027-03-15"),
        ({"contract_date": "2021-02-30"}, "contract_date", "day of the calendar"),
        ({"contract_date": 2021}, "contract_date", "must be a date"),
        ({"delivery_date": "2020-01-01"}, "delivery_date", "before the contract_date"),
        ({"main_engines": []}, "main_engines", "is missing"),
        ({"speed": None}, "speed", "is missing"),
        ({"limited_power": 10_000}, "limited_power", "above the installed power"),
        ({"shaft_generators": [{"rated_output": 9930}]}, "shaft_generators", "rated below"),
        (
            {"shaft_motors": [{"rated_consumption": 900, "efficiency": 0.9}]},
            "generator_efficiency",
            "is needed",
        ),
        ({"main_engines": [GAS]}, "fuel_tanks", "lng tanks"),
        ({"main_engines": [GAS], "fuel_tanks": LITTLE_GAS[:1]}, "fuel_tanks", "fuel oil tanks"),
        ({"main_engines": [GAS], "fuel_tanks": LITTLE_GAS}, "main_engines[0].liquid", "primary"),
        (
            {"fuel_tanks": [{"fuel": "methanol", "volume": 9}]},
            "fuel_tanks[0].density",
            "no default",
        ),
        ({"main_engines": [{**DIESEL, "mcr": 9930, "limited_mcr": 6000}]}, "eexi_speed", "needed"),
        (
            {"innovations": [{"kind": "electrical", "power": 900, "availability": 1}]},
            "innovations",
            "save 900 kW",
        ),
        ({"reference_deadweight": 80_000}, "reference_deadweight", "from 1 to 1.5 times"),
        ({"cargo_volume": 100}, "cargo_volume", "for each m³"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(changes, path, words):
    assert words in faults(**changes)[path]


def test_all_faults_are_reported_at_once():
    assert set(faults(speed=0, deadweight=-5, colour="red")) == {"speed", "deadweight", "colour"}


def test_a_null_contract_date_lets_the_keel_count():
    found = calculate(KAMSARMAX | {"contract_date": None, "keel_date": "2020-06-30"}, TODAY)
    assert (found["phase"], found["warnings"]) == (1, [])


def test_a_missing_date_is_named_and_gives_no_verdict():
    found = calculate(KAMSARMAX | {"contract_date": None}, TODAY)
    assert (found["verdict"], found["missing"]) == ("cannot_tell", ["keel_date"])


def test_an_existing_ship_has_an_eexi_and_no_eedi():
    old = {"contract_date": "2006-01-01", "delivery_date": "2008-01-01"}
    found = calculate(KAMSARMAX | old, TODAY)
    assert [found[key] for key in ("attained_eedi", "required_eedi", "phase")] == [None] * 3
    assert (round(found["required_eexi"], 4), found["eexi_verdict"]) == (3.502, "fails")


def test_particulars_alone_give_the_required_values():
    bare = {k: v for k, v in KAMSARMAX.items() if k not in ("speed", "main_engines", "auxiliary")}
    found = calculate(bare, TODAY)
    assert (round(found["required_eedi"], 4), found["verdict"]) == (3.502, "cannot_tell")


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers(-5, 200_000) | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["sfc", "fuel", "mcr", "value", ""]), inner, max_size=3)
    ),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.dictionaries(st.sampled_from(list(ShipInput.model_fields)), ANYTHING, max_size=2))
def test_any_input_gives_valid_json_or_a_refusal(changes):
    try:
        found = calculate(KAMSARMAX | changes, TODAY)
    except InvalidInput as refusal:
        assert refusal.field in str(refusal)
    else:
        assert json.loads(json.dumps(found, allow_nan=False)) == found
