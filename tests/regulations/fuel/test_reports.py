from datetime import date
from random import Random

import pytest

from regulations.efficiency.checking import InvalidInput
from regulations.fuel.appendix_ix import ITEMS, Edition, Need
from regulations.fuel.calculator import calculate
from regulations.fuel.figures import FuelUse
from regulations.fuel.periods import Tenure, periods_to_report, service_in
from regulations.fuel.projection import project
from regulations.fuel.reports import Report, read_report
from regulations.fuel.verification import review
from regulations.fuel.whole_year import add_up, assess_year
from tests.regulations.fuel.examples import TANKER, hfo, report

(ANNUAL,) = periods_to_report(2024)
SOLD = periods_to_report(2024, companies=[Tenure(1), Tenure(2, date(2024, 7, 1))])
HALF = {"distance": 30_000, "hours_under_way": 2_500, **hfo(3_200)}


def reviewed(given, duty=ANNUAL, edition=Edition.CII, others=()):
    return review(given, ship=report().particulars(), duty=duty, edition=edition, others=others)


def test_a_sound_report_is_rated_without_a_warning_and_can_be_stored():
    found = reviewed(report())
    assert (found.warnings, found.assessment.rating) == ((), "C")
    assert read_report(report().model_dump(mode="json")) == report()


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"end": "2025-01-01"}, "end"),
        ({"start": "2024-12-01", "end": "2024-11-30"}, "end"),
        ({"end": "2024-03-31"}, "hours_under_way"),
        ({"laden_distance": 60_001}, "laden_distance"),
        ({"deadweight": None}, "deadweight"),
        (hfo(fuel="other", carbon_factor=2.4), "fuels[0].carbon_factor_source"),
    ],
)
def test_an_impossible_report_is_refused_by_field(changes, field):
    with pytest.raises(InvalidInput) as refused:
        report(**changes)
    assert list(refused.value.faults) == [field]


def test_a_period_is_not_reported_before_its_end_or_twice():
    with pytest.raises(InvalidInput, match="end: is in the future"):
        read_report(report().model_dump(), today=date(2024, 12, 30))
    with pytest.raises(InvalidInput, match="overlaps her report for 1 Jan 2024 to 30 Jun 2024"):
        reviewed(report(), others=[report(end="2024-06-30", **HALF)])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"deadweight": 47_000}, "46,000 in the register"),
        ({"ship_type": "bulk_carrier", "tanker_kind": None}, "but the register tanker"),
        ({"polar_category_a": True}, "The register differs"),
        ({"main_power": 900}, "cannot burn"),
        ({"method": None}, "Method of measuring fuel"),
        ({"start": "2024-02-01"}, "No report covers 1 Jan 2024 to 31 Jan 2024"),
        (hfo(10_000), "against 0.332 in 2023"),
    ],
)
def test_the_verifier_is_warned(changes, words):
    found = reviewed(report(**changes), others=[report("2023-01-01", "2023-12-31")])
    assert words in " ".join(map(str, found.warnings))


def test_a_granular_report_needs_its_consumers_and_its_transport_work():
    lacking = [each.field for each in reviewed(report(), edition=Edition.GRANULAR).warnings]
    assert lacking == ["fuels.consumers", "fuels.not_under_way", "tonne_miles"]
    full = report(tonne_miles=1e9, **hfo(consumers={"main_engines": 6_400}, not_under_way={}))
    assert reviewed(full, edition=Edition.GRANULAR).warnings == ()


def test_a_report_has_a_field_for_every_item_that_is_not_derived():
    fields = {*Report.model_fields, *(f"fuels.{name}" for name in FuelUse.model_fields)}
    assert {item.key for item in ITEMS if item.need != Need.DERIVED} <= fields


def test_a_year_with_no_miles_is_not_rated_and_goes_to_a_person():
    found = reviewed(report(distance=0, hours_under_way=0, fuels=[]))
    assert (found.assessment.outcome, found.assessment.attained) == ("no_miles", None)
    assert [each.field for each in found.warnings] == ["distance"]
    assert project(found.assessment) is None


def test_a_transfer_is_not_rated_but_counts_in_the_year():
    first = report(end="2024-06-30", **HALF | hfo(5_000))
    assert reviewed(first, SOLD[0]).assessment is None
    found = reviewed(report("2024-07-01", **HALF), SOLD[1], others=[first])
    assert (found.warnings, found.assessment.rating) == ((), "E")


def test_however_a_year_is_split_its_cii_is_the_same():
    random, whole = Random(28), calculate(TANKER)["attained_cii"]
    for _ in range(30):
        miles, tonnes = random.uniform(0, 60_000), random.uniform(1, 6_399)
        parts = [
            report("2024-07-01", distance=60_000 - miles, hours_under_way=9, **hfo(6_400 - tonnes)),
            report(end="2024-06-30", distance=miles, hours_under_way=9, **hfo(tonnes)),
        ]
        assert assess_year(parts, service_in(2024, None, None)).attained == pytest.approx(whole)


def test_a_changed_capacity_is_weighted_by_distance():
    later = report("2024-07-01", **HALF | {"deadweight": 50_000, "distance": 10_000})
    assert add_up([report(end="2024-06-30", **HALF), later]).deadweight == 47_000


def test_earlier_ds_bring_the_projected_plan_forward():
    year = assess_year([report("2026-01-01", "2026-12-31")], service_in(2026, None, None))
    assert project(year, {2024: "D", 2025: "D"}).plan_year == 2026
    assert [each.needs_plan for each in project(year).years[:3]] == [None, None, True]
