from datetime import date, timedelta

import pytest
from pytest import approx

from regulations.efficiency.build_dates import Background
from regulations.efficiency.curves import curves
from regulations.efficiency.required import eedi_limit, eexi_limit
from regulations.efficiency.scope import what_applies
from regulations.efficiency.terms import Index, printed
from regulations.particulars import ShipType
from tests.regulations.efficiency.examples import TODAY, existing, ship

# type, a, c, from, full from, X in phases 0 to 3, Y at the full size
TABLE = [
    ("bulk_carrier", 961.79, 0.477, 10_000, 20_000, (0, 10, 20, 30), 20),
    ("gas_carrier", 1120.00, 0.456, 2_000, 10_000, (0, 10, 20, 30), 20),
    ("tanker", 1218.80, 0.488, 4_000, 20_000, (0, 10, 20, 30), 20),
    ("containership", 174.22, 0.201, 10_000, 15_000, (0, 10, 20, 30), 20),
    ("general_cargo", 107.48, 0.216, 3_000, 15_000, (0, 10, 15, 30), 30),
    ("refrigerated_cargo", 227.01, 0.244, 3_000, 5_000, (0, 10, 15, 30), 15),
    ("combination_carrier", 1219.00, 0.488, 4_000, 20_000, (0, 10, 20, 30), 20),
    ("lng_carrier", 2253.7, 0.474, 10_000, 10_000, (None, 10, 20, 30), 30),
    ("vehicle_carrier", 1812.63, 0.471, 10_000, 10_000, (None, 5, 15, 30), 15),
    ("roro_cargo", 1405.15, 0.498, 1_000, 2_000, (None, 5, 20, 30), 5),
    ("roro_passenger", 752.16, 0.381, 250, 1_000, (None, 5, 20, 30), 5),
    ("cruise_passenger", 170.84, 0.214, 25_000, 85_000, (None, 5, 20, 30), 30),
]
FROM_PHASE_2 = {"roro_cargo": 1686.17, "roro_passenger": 902.59}


def eedi(kind, size, phase, on=TODAY):
    return eedi_limit(ship(kind, deadweight=size, gross_tonnage=size), ShipType(kind), phase, on)


def eexi(kind, size):
    return eexi_limit(ship(kind, deadweight=size, gross_tonnage=size), ShipType(kind), TODAY)


@pytest.mark.parametrize("phase", range(4))
@pytest.mark.parametrize("row", TABLE, ids=lambda row: row[0])
def test_the_required_eedi_on_both_sides_of_each_size_edge(row, phase):
    kind, a, c, smallest, full, reductions, _ = row
    x = reductions[phase]
    if x is None:
        assert eedi(kind, full, phase).applies is False
        return
    a = FROM_PHASE_2.get(kind, a) if phase >= 2 else a
    for size in (full, full + 1):
        assert eedi(kind, size, phase).value == approx((1 - x / 100) * a * size**-c)
    assert eedi(kind, smallest - 1, phase).applies is False
    if phase == 0 or smallest == full:
        assert eedi(kind, full - 1, phase).applies is False
        return
    start = 15 if (kind, phase) == ("containership", 3) else 0
    assert eedi(kind, smallest, phase).limit.reduction == start
    assert eedi(kind, full - 1, phase).limit.reduction == approx(
        x - (x - start) / (full - smallest)
    )


@pytest.mark.parametrize("row", TABLE, ids=lambda row: row[0])
def test_the_required_eexi_on_both_sides_of_each_size_edge(row):
    kind, a, c, smallest, full, _, y = row
    assert eexi(kind, full).value == approx((1 - y / 100) * FROM_PHASE_2.get(kind, a) * full**-c)
    assert eexi(kind, smallest - 1).applies is False
    if smallest < full:
        assert eexi(kind, smallest).limit.reduction == 0
        assert eexi(kind, full - 1).limit.reduction == approx(y - y / (full - smallest))


@pytest.mark.parametrize(
    ("edge", "below", "above"),
    [(40_000, 30, 35), (80_000, 35, 40), (120_000, 40, 45), (200_000, 45, 50)],
)
def test_containership_bands_in_phase_3(edge, below, above):
    found = [eedi("containership", size, 3).limit.reduction for size in (edge - 1, edge)]
    assert found == [below, above]


@pytest.mark.parametrize(
    ("kind", "edge", "below", "above"),
    [
        ("bulk_carrier", 200_000, 20, 15),
        ("tanker", 200_000, 20, 15),
        ("gas_carrier", 15_000, 20, 30),
        ("containership", 40_000, 20, 30),
        ("containership", 80_000, 30, 35),
        ("containership", 120_000, 35, 45),
        ("containership", 200_000, 45, 50),
    ],
)
def test_eexi_bands(kind, edge, below, above):
    assert [eexi(kind, size).limit.reduction for size in (edge - 1, edge)] == [below, above]


@pytest.mark.parametrize(
    ("kind", "cap"), [("bulk_carrier", 279_000), ("roro_cargo", 17_000), ("roro_passenger", 10_000)]
)
def test_the_line_is_flat_above_its_cap(kind, cap):
    assert eedi(kind, cap - 1, 2).value > eedi(kind, cap, 2).value == eedi(kind, cap + 1, 2).value


@pytest.mark.parametrize(("deadweight", "a"), [(14_999, 780.36 * 0.29998**-0.7), (15_000, 1812.63)])
def test_a_vehicle_carriers_line_follows_her_deadweight_to_tonnage(deadweight, a):
    carrier = ship("vehicle_carrier", deadweight=deadweight, gross_tonnage=50_000)
    assert what_applies(carrier, TODAY).required_eedi.limit.a == approx(a)


@pytest.mark.parametrize(
    ("kind", "size", "phase", "amended", "before", "after"),
    [
        (
            "bulk_carrier",
            400_000,
            0,
            date(2022, 4, 1),
            961.79 * 400_000**-0.477,
            961.79 * 279_000**-0.477,
        ),
        (
            "containership",
            200_000,
            3,
            date(2022, 4, 1),
            0.7 * 174.22 * 2e5**-0.201,
            0.5 * 174.22 * 2e5**-0.201,
        ),
        (
            "roro_cargo",
            9_000,
            2,
            date(2019, 9, 1),
            0.8 * 1405.15 * 9e3**-0.498,
            0.8 * 1686.17 * 9e3**-0.498,
        ),
        ("lng_carrier", 90_000, 1, date(2015, 9, 1), None, 0.9 * 2253.7 * 9e4**-0.474),
    ],
)
def test_an_earlier_day_keeps_its_answer(kind, size, phase, amended, before, after):
    assert eedi(kind, size, phase, amended - timedelta(1)).value == approx(before)
    assert eedi(kind, size, phase, amended).value == approx(after)


def phase(particulars, on=TODAY, **background):
    return what_applies(particulars, on, Background(**background)).phase.number


STARTS = [
    ("bulk_carrier", None, 0, "2013-01-01", "2013-07-01", "2015-07-01"),
    ("bulk_carrier", 0, 1, "2015-01-01", "2015-07-01", "2019-01-01"),
    ("bulk_carrier", 1, 2, "2020-01-01", "2020-07-01", "2024-01-01"),
    ("bulk_carrier", 2, 3, "2025-01-01", "2025-07-01", "2029-01-01"),
    *[
        (kind, 2, 3, "2022-04-01", "2022-10-01", "2026-04-01")
        for kind in (
            "containership",
            "general_cargo",
            "lng_carrier",
            "cruise_passenger",
            "gas_carrier",
        )
    ],
    *[(row[0], None, 1, "2015-09-01", "2016-03-01", "2019-09-01") for row in TABLE[7:]],
]


@pytest.mark.parametrize(("kind", "before", "after", "contract", "keel", "delivery"), STARTS)
def test_each_phase_date_from_both_sides(kind, before, after, contract, keel, delivery):
    for shift, expected in ((timedelta(-1), before), (timedelta(0), after)):
        signed, laid, delivered = (
            date.fromisoformat(d) + shift for d in (contract, keel, delivery)
        )
        ships = (
            ship(kind, contract_date=signed, delivery_date=signed),
            ship(kind, contract_date=None, no_contract=True, keel_date=laid, delivery_date=laid),
            ship(kind, contract_date="2010-01-01", delivery_date=delivered),
        )
        assert [phase(each) for each in ships] == [expected] * 3


def test_the_keel_does_not_count_when_there_is_a_contract():
    assert phase(ship(contract_date="2019-12-31", keel_date="2021-01-01")) == 1


@pytest.mark.parametrize(("deadweight", "expected"), [(14_999, 2), (15_000, 3)])
def test_phase_3_is_early_only_for_large_gas_carriers(deadweight, expected):
    assert phase(ship("gas_carrier", deadweight=deadweight, contract_date="2022-04-01")) == expected


def test_the_early_phase_3_did_not_exist_before_april_2022():
    late = ship("containership", delivery_date="2026-04-01")
    assert (phase(late, date(2022, 3, 31)), phase(late, date(2022, 4, 1))) == (2, 3)


def test_a_converted_ship_stays_in_the_original_ships_phase():
    dates = {"contract_date": "2022-06-01"}
    converted = ship("containership", **dates)
    found = what_applies(converted, TODAY, Background(original=ship(**dates)))
    assert (phase(converted), found.phase.number) == (3, 2)
    assert found.required_eedi.value == approx(0.8 * 174.22 * 81_200**-0.201)


def test_a_ship_treated_as_newly_built_takes_the_conversions_phase():
    days = (date(2024, 12, 31), date(2025, 1, 1))
    assert [phase(existing(), rebuilt_on=day) for day in days] == [2, 3]


def test_a_ship_of_several_types_takes_the_lowest_value():
    both = what_applies(ship("general_cargo", other_types=(ShipType.BULK_CARRIER,)), TODAY)
    assert both.required_eedi.value == approx(3.502, abs=1e-4)
    assert both.required_eexi.limit.ship_type == ShipType.BULK_CARRIER


def test_the_binding_curve_passes_through_her_required_value():
    lines = curves(ship(), ShipType.BULK_CARRIER, Index.EEDI, 2, TODAY)
    assert [line.label for line in lines] == ["Reference line", "Phase 1", "Phase 2", "Phase 3"]
    (binding,) = (line for line in lines if line.binding)
    assert dict(binding.points)[81_200] == approx(3.502, abs=1e-4)


@pytest.mark.parametrize(
    ("value", "text"),
    [(3.502, "3.50"), (9.996, "10.0"), (0.98765, "0.988"), (123.4, "123"), (1234, "1230")],
)
def test_an_index_prints_with_three_significant_figures(value, text):
    assert printed(value) == text
