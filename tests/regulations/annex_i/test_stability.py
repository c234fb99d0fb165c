from math import cos, pi, radians, sin

import pytest
from hypothesis import given
from hypothesis import strategies as st

from regulations.annex_i.curves import Curve
from regulations.annex_i.loading import read_loading
from regulations.annex_i.stability import assess, printed
from regulations.efficiency.checking import InvalidInput

SOUND = [[0, 0], [10, 0.21], [20, 0.45], [30, 0.62], [40, 0.68], [50, 0.55], [60, 0.3]]
# No point falls on 30°, 40° or the flooding angles used below.
SEVENS = range(0, 71, 7)


def judge(gz=SOUND, **fields):
    condition = {"name": "Ballast", "at_sea": True, "gm": 1.2, "gz": gz} | fields
    return assess(read_loading({"conditions": [condition]}))["conditions"][0]


def values(result, what="value"):
    return {criterion["key"]: criterion[what] for criterion in result["criteria"]}


def failures(result):
    return {key for key, passed in values(result, "passed").items() if not passed}


@pytest.mark.parametrize(("flooding", "upper"), [(None, 40), (37.5, 37.5), (40, 40), (55, 40)])
def test_the_areas_under_a_straight_line_are_exact_between_its_points(flooding, upper):
    found = values(judge([[a, a / 100] for a in SEVENS], flooding_angle=flooding))
    assert found["area_0_30"] == pytest.approx(pi / 40, abs=1e-9)
    assert found["area_0_40"] == pytest.approx(radians(upper**2 / 200), abs=1e-9)
    assert found["area_30_40"] == pytest.approx(radians((upper**2 - 900) / 200), abs=1e-9)


def test_a_peak_between_30_and_the_flooding_angle_is_integrated_on_both_sides():
    found = values(judge([[0, 0], [35, 0.7], [70, 0]], flooding_angle=38))
    # Trapezia from 0.60 m at 30° to 0.70 m at 35°, and on to 0.64 m at 38°.
    assert found["area_30_40"] == pytest.approx(radians(5 * 0.65 + 3 * 0.67), abs=1e-9)
    assert (found["gz_30"], found["angle_of_max_gz"]) == (0.7, 35)


@pytest.mark.parametrize(("step", "within"), [(7, 0.006), (3.5, 0.0015), (0.7, 0.00006)])
def test_the_areas_under_a_sine_approach_their_exact_values_from_below(step, within):
    angles = [n * step for n in range(round(70 / step) + 1)]
    found = values(judge([[a, sin(radians(2 * a))] for a in angles], flooding_angle=38))
    for key, start, stop in (("area_0_30", 0, 30), ("area_0_40", 0, 38), ("area_30_40", 30, 38)):
        exact = (cos(radians(2 * start)) - cos(radians(2 * stop))) / 2
        assert exact * (1 - within) < found[key] < exact


@given(st.lists(st.floats(-2, 2), min_size=11, max_size=11), st.floats(0, 70))
def test_the_areas_on_either_side_of_any_angle_make_up_the_whole(levers, cut):
    curve = Curve(tuple(zip(SEVENS, levers, strict=True)))
    assert curve.area(0, cut) + curve.area(cut, 70) == pytest.approx(curve.area(0, 70), abs=1e-12)


def test_each_criterion_has_the_limit_of_the_resolution_and_its_margin():
    result = judge()
    assert result["passed"]
    assert list(values(result, "limit").values()) == [0.055, 0.09, 0.03, 0.2, 25, 0.15]
    assert values(result, "margin")["gm"] == 1.05


@pytest.mark.parametrize(
    ("key", "at_limit", "curve"),
    [
        ("area_0_30", 0.055, lambda v: [[0, 0], [30, v * 12 / pi], [40, 0.4], [60, 0]]),
        ("area_30_40", 0.03, lambda v: [[0, 0], [5, 0.15], [30, v * 18 / pi], [40, v * 18 / pi],
                                        [50, 0.3], [60, 0]]),
        ("area_0_40", 0.09, lambda v: [[0, 0], [30, 0.215], [40, v * 36 / pi - 0.86], [60, 0]]),
        ("gz_30", 0.2, lambda v: [[0, 0], [10, 0.18], [35, v], [45, 0.18], [60, 0]]),
        ("angle_of_max_gz", 25, lambda v: [[0, 0], [v, 0.6], [60, 0]]),
    ],
)  # fmt: skip
def test_a_value_on_its_limit_passes_and_one_just_under_fails(key, at_limit, curve):
    assert failures(judge(curve(at_limit))) == set()
    assert failures(judge(curve(at_limit * 0.9999))) == {key}


@pytest.mark.parametrize("at_sea", [True, False])
@pytest.mark.parametrize(("gm", "passed"), [(0.15, True), (0.1499, False), (-0.3, False)])
def test_gm_must_be_15_centimetres_at_sea_and_in_port(at_sea, gm, passed):
    assert judge(gm=gm, at_sea=at_sea)["passed"] is passed


@pytest.mark.parametrize("gz", [None, [], [[0, 0], [10, 0.01]]])
def test_in_port_only_gm_counts_and_no_curve_is_needed(gz):
    result = judge(gz, at_sea=False)
    assert result["passed"]
    assert values(result, "regulation") == {"gm": "25A(2)(a)"}


def test_one_failed_condition_fails_the_ship():
    port = {"name": "Transfer", "at_sea": False}
    result = assess(read_loading({"conditions": [port | {"gm": 1}, port | {"gm": 0.1}]}))
    assert [result["passed"], *(c["passed"] for c in result["conditions"])] == [False, True, False]


def test_the_lever_at_30_degrees_is_interpolated_on_a_falling_curve():
    result = judge([[0, 0], [26, 0.5], [36, 0.25], [46, 0]])
    assert values(result)["gz_30"] == 0.4
    assert values(result, "note")["angle_of_max_gz"] == "Over 30° is preferred."


def test_a_level_top_counts_from_where_it_starts():
    assert failures(judge([[0, 0], [20, 0.5], [35, 0.5], [60, 0]])) == {"angle_of_max_gz"}


def test_the_negative_levers_of_a_ship_that_lolls_count_against_her():
    found = values(judge([[0, 0], [10, -0.1], [20, 0], [30, 0.2], [50, 0.1]], gm=-0.2))
    assert found["area_0_30"] == 0


def test_a_ship_that_floods_before_30_degrees_has_no_area_beyond_and_fails():
    result = judge(flooding_angle=25)
    assert failures(result) == {"area_30_40"}
    assert values(result)["area_30_40"] == 0
    assert values(result)["area_0_40"] < values(result)["area_0_30"]


def test_a_curve_need_reach_only_the_flooding_angle():
    assert judge([*SOUND[:4], [35, 0.66]], flooding_angle=35)["passed"]


@pytest.mark.parametrize(
    ("gz", "fields", "cause"),
    [
        ([[0, 0], [20, 0.4], [10, 0.2], [50, 0.3]], {}, "not sorted: 10° follows 20°"),
        ([[0, 0], [20, 0.4], [20, 0.4], [50, 0.3]], {}, "20° repeated"),
        (SOUND[:4], {}, "too short to decide: it ends at 30° and must reach 40°"),
        (SOUND[:4], {"flooding_angle": 33}, "must reach 33°"),
        (SOUND[:3], {"flooding_angle": 15}, "must reach 30°"),
        (SOUND[1:], {}, "starts at 10°"),
        (None, {}, "is missing"),
        ([[0, 0], [10, 0.17], [40, 0.19]], {}, "too short to decide: it is still rising at 40°"),
        ([[0, 0], [20, 0.5], [30, 0.3], [40, 0.4]], {}, "still rising"),
        ([[0, 0], [40, 68]], {}, r"gz\[1\]\[1\]: must be at most 20"),
        ([[0, 0], [40, float("nan")]], {}, "finite"),
        ([[0, 0], [40]], {}, r"gz\[1\]\[1\]: is missing"),
        (SOUND, {"gm": "1.2"}, "gm: must be a number"),
        (SOUND, {"flood_angle": 33}, "did you mean flooding_angle"),
    ],
)
def test_a_condition_that_cannot_be_judged_is_refused_with_the_cause(gz, fields, cause):
    with pytest.raises(InvalidInput, match=cause):
        judge(gz, **fields)


def test_a_rising_curve_that_fails_whatever_follows_is_a_result():
    assert "area_0_30" in failures(judge([[0, 0], [40, 0.1]]))


@pytest.mark.parametrize("data", [[], {}, {"conditions": []}])
def test_no_conditions_is_not_a_pass(data):
    with pytest.raises(InvalidInput, match="conditions"):
        read_loading(data)


def test_a_coarse_or_listing_curve_is_judged_with_a_warning():
    assert judge()["warnings"] == []
    warnings = judge([[0, 0.05], [45, 0.8], [60, 0]], flooding_angle=38)["warnings"]
    assert [text.split()[0] for text in warnings] == ["Points", "The", "GZ"]


def test_a_value_that_fails_never_prints_as_its_limit():
    assert printed(0.054999, "m·rad") == "0.0549"
    assert printed(-0.000001, "m·rad", signed=True) == "-0.0001"
    assert printed(0.15, "m") == "0.150"
