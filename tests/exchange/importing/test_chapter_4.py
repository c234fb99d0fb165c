"""Conversions, waivers and plans under verification, as an office would type them."""

from datetime import date

import pytest

from ships.models import HistoryEntry
from ships.roles import Role
from surveys.models import Conversion, Waiver
from tests.efficiency import KAMSARMAX, due, verify_plan
from tests.exchange.loading import TODAY, errors, load, table
from tests.fleet import make_ship, make_user

pytestmark = pytest.mark.django_db
CONVERSION = {
    "kind": "Major conversion",
    "issued_on": "2026-05-04",
    "conversion_work": "Lengthened",
    "deadweight_before_work": "75 000",
}
WAIVER = {"kind": "waiver", "issued_on": "2016-05-04", "waiver_grounds": "Built before the tables"}
HANDED_IN = {"kind": "SEEMP II plan", "number": "Revision 3", "issued_on": "2026-11-02"}
DEFICIENT = {
    "kind": "SEEMP I plan",
    "issued_on": "2026-11-02",
    "plan_deficient_on": "2026-11-09",
    "plan_deficiency": "Another ship's plan",
}
INDEX = {"kind": "EEDI", "number": "T", "issued_on": "2026-06-01", "issuer": "Class", "attained": 3}


@pytest.fixture
def ship():
    return make_ship(**KAMSARMAX, contract_date=date(2014, 3, 1), delivery_date=date(2016, 3, 1))


def enter(ship, *rows, **options):
    return load("certificates", table(ship, *rows), **options)


@pytest.mark.parametrize("row", [CONVERSION, WAIVER, HANDED_IN, DEFICIENT])
def test_a_row_is_previewed_then_saved_once_with_its_history(ship, row):
    assert enter(ship, row, row, dry_run=True).counts == {"new": 1, "repeated": 1}
    assert HistoryEntry.objects.count() == 1
    assert enter(ship, row).counts == {"new": 1}
    entries = HistoryEntry.objects.count()
    assert enter(ship, row).counts == {"unchanged": 1}
    assert HistoryEntry.objects.count() == entries > 1


def test_a_conversion_raises_its_survey_and_the_index_after_it_belongs_to_it(ship):
    enter(ship, INDEX, CONVERSION | {"gross_tonnage_after_work": 46_000})
    conversion = Conversion.objects.get()
    assert (conversion.before["deadweight"], conversion.after["deadweight"]) == (75_000, 81_200)
    assert (conversion.ship.gross_tonnage, ship.technical_files.get().conversion) == (
        46_000,
        conversion,
    )
    assert due(ship, TODAY)["conversion"].survey.state == "requested"
    held = table(ship, {"kind": "EEDI survey after conversion", "completed_on": "2026-06-02"})
    assert load("surveys", held).counts == {"new": 1}
    assert list(ship.surveys.order_by("pk").values_list("state", flat=True)) == [
        "cancelled",
        "completed",
    ]
    assert ("conversion" in due(ship, TODAY), "iee_issue" in due(ship, TODAY)) == (False, True)


def test_a_waiver_and_its_end_are_each_told_to_imo_and_never_edited(ship):
    enter(ship, WAIVER | {"ended_on": "2020-01-01"})
    assert Waiver.objects.get().ended_on == date(2020, 1, 1)
    assert ship.tasks.filter(kind="tell_imo").count() == 2
    assert errors(enter(ship, WAIVER | {"ended_on": TODAY})) == [(2, "ended_on", TODAY)]


def test_an_open_plan_is_due_until_it_is_verified(ship):
    enter(ship, HANDED_IN, DEFICIENT)
    items = due(ship, TODAY)
    assert "“Revision 3” awaits verification" in items["seemp_part_ii"].reason
    assert items["seemp"].reason == "Found deficient on 9 Nov 2026: Another ship's plan"
    verify_plan(ship, TODAY)
    assert "seemp" not in due(ship, TODAY)


def test_her_engine_power_decides_minimum_power(ship):
    enter(ship, INDEX | {"total_main_engine_mcr": 5000})
    assert ship.technical_files.get().underpowered


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        (CONVERSION | {"issued_on": "2027-01-01"}, "issued_on", "in the future"),
        (CONVERSION | {"issued_on": "2015-01-01"}, "issued_on", "Her delivery"),
        (CONVERSION | {"conversion_contract_on": TODAY}, "conversion_contract_on", "cannot follow"),
        (CONVERSION | {"treated_as_newly_built": "yes"}, "conversion_decision", "decision"),
        (CONVERSION | {"conversion_survey": "none"}, "conversion_survey", "5.4.2"),
        (CONVERSION | {"deadweight_before_work": 9e6}, "deadweight_before_work", "1000000"),
        (CONVERSION | {"kind": "IAPP"}, "expires_on", "has an expiry"),
        (WAIVER | {"waiver_grounds": "W" * 5001}, "waiver_grounds", "5000"),
        (WAIVER | {"ended_on": "2016-05-03"}, "ended_on", "before it was granted"),
        (HANDED_IN | {"issued_on": "2027-01-01"}, "issued_on", "in the future"),
        (HANDED_IN | {"plan_verified_on": TODAY}, "plan_verified_on", "its confirmation"),
        (DEFICIENT | {"plan_deficiency": ""}, "plan_deficiency", "is needed"),
        (DEFICIENT | {"plan_deficient_on": "2026-11-01"}, "plan_deficient_on", "cannot precede"),
        (INDEX | {"total_main_engine_mcr": 9e6}, "total_main_engine_mcr", "200"),
    ],
)
def test_a_refused_row_names_its_column_and_nothing_is_saved(ship, row, column, cause):
    (error,) = enter(ship, row).errors
    assert (error.column, cause in error.cause, HistoryEntry.objects.count()) == (column, True, 1)


def test_the_law_and_the_pending_plan_are_not_overruled(ship):
    assert "no EEDI to waive" in enter(make_ship(), WAIVER).errors[0].cause
    assert "5,000 GT" in enter(make_ship(gross_tonnage=900), HANDED_IN).errors[0].cause
    second = HANDED_IN | {"issued_on": TODAY}
    assert "already under verification" in enter(ship, HANDED_IN, second).errors[0].cause


@pytest.mark.parametrize(
    ("row", "role"),
    [(CONVERSION, "coordinator"), (WAIVER, "certifier"), (DEFICIENT, "surveyor")],
)
def test_a_row_needs_the_role_that_its_page_needs(ship, row, role):
    assert role in enter(ship, row, actor=make_user(Role.ADMINISTRATOR)).errors[0].cause
