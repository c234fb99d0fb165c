"""Who needs a Part III and from which year, and what was verified early."""

from datetime import date

import pytest

from regulations.reasons import Refusal
from surveys.services import technical_files
from surveys.services.efficiency_surveys import efficiency_of
from tests import fleet
from tests.efficiency import KAMSARMAX, due, enter_file, newbuilding, verify_plan
from tests.exchange.loading import errors, load, table
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
TODAY = date(2024, 3, 1)


def test_a_polar_category_a_ship_needs_part_ii_but_no_part_iii():
    ship = fleet.make_ship(**KAMSARMAX, polar_category_a=True)
    assert {"seemp_part_ii", "seemp_part_iii"} & set(due(ship, TODAY)) == {"seemp_part_ii"}
    with pytest.raises(Refusal, match=r"19\.3.*category A"):
        verify_plan(ship, TODAY, "III")


@pytest.mark.parametrize("verified_on", ["2021-06-17", "2022-10-31"])
def test_a_part_iii_and_an_eexi_verified_before_november_2022_count(verified_on):
    ship, early = fleet.make_ship(**KAMSARMAX), {"verified_on": day(verified_on)}
    assert verify_plan(ship, TODAY, "III", **early).first_year == 2023
    file = enter_file(ship, TODAY, index="eexi")
    file = technical_files.verify_technical_file(file, **at(TODAY), **early)
    assert (round(file.attained, 2), round(file.required, 2)) == (3.44, 3.50)
    items = due(ship, TODAY)
    assert "eexi" not in items and items["seemp_part_iii"].closes == date(2025, 12, 31)
    assert efficiency_of(ship, TODAY).supplement()["entries"]["9.3"] == verified_on


@pytest.mark.parametrize(("issued_on", "refused"), [("2022-08-15", 0), ("2021-06-16", 2)])
def test_they_are_imported_unless_they_are_older_than_the_rules(issued_on, refused):
    ship, both = fleet.make_ship(**KAMSARMAX), {"issued_on": issued_on, "issuer": "Class"}
    plan = {"kind": "SEEMP III", "number": "C-3", "first_year": 2023}
    index = {"kind": "EEXI", "number": "TF-1", "attained": 3.4}
    assert len(errors(load("certificates", table(ship, plan | both, index | both)))) == refused
    assert ("eexi" in due(ship, TODAY)) == bool(refused)


def test_after_a_delivery_from_october_part_iii_may_start_with_the_next_year():
    ship = newbuilding(delivery_date=date(2024, 10, 1))
    assert due(ship, TODAY)["seemp_part_iii"].closes == date(2024, 10, 1)
    with pytest.raises(Refusal, match="to 2025"):
        verify_plan(ship, "2024-09-20", "III", first_year=2026)
    verify_plan(ship, "2024-09-20", "III", first_year=2025)
    assert due(ship, "2024-10-01")["seemp_part_iii"].closes == date(2027, 12, 31)


def test_after_an_earlier_delivery_it_starts_with_that_year():
    ship = newbuilding(delivery_date=date(2024, 9, 30))
    with pytest.raises(Refusal, match="to 2024"):
        verify_plan(ship, "2024-09-20", "III", first_year=2025)
