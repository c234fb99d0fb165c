from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.models.base import Frozen
from ships.roles import NotAllowed
from ships.services import update_particulars
from surveys.models import DueItem, Incident
from surveys.services import conversions, ship_events
from surveys.services.duties import finish_task
from surveys.services.stability import record_stability, void_stability
from tests import fleet
from tests.tankers import SOUND, TENDER, make_tanker

pytestmark = pytest.mark.django_db

TODAY = "2027-01-10"
NOW = fleet.at(TODAY)
OLD = {"contract_date": date(1995, 1, 1), "delivery_date": date(1997, 1, 1)}


def newbuilding(**particulars):
    return make_tanker(TODAY, under_construction=True, delivery_date=None, **particulars)


def record(ship, loading=SOUND, **options):
    return record_stability(ship, **NOW | options, loading=loading, reference="Booklet 7")


def convert(ship):
    started = date(2026, 11, 1)
    return conversions.record_conversion(ship, **NOW, description="Lengthened", started_on=started)


def owed(ship):
    items = DueItem.objects.filter(ship=ship, kind="stability")
    return [item.reason.split(":")[0] for item in items]


def test_a_newbuilding_owes_the_check_through_delivery_and_until_one_passes():
    ship = newbuilding()
    ship_events.enter_service(ship, **NOW, delivered_on=date(2027, 1, 5))
    record(ship, TENDER)
    assert owed(ship) == ["Newbuilding"]
    check = record(ship)
    assert owed(ship) == []
    void_stability(check, **NOW, reason="Her sister's booklet")
    assert owed(ship) == ["Newbuilding"]


def test_the_task_follows_what_the_register_says_she_is():
    ship = newbuilding(tanker_kind="")
    seen = [owed(ship)]
    for kind in ("oil", "chemical", "crude_oil"):
        update_particulars(ship, **NOW, tanker_kind=kind)
        seen.append(owed(ship))
    assert seen == [[], ["Newbuilding"], [], ["Newbuilding"]]


def test_a_task_ticked_off_by_hand_does_not_come_back():
    ship = newbuilding()
    finish_task(ship.tasks.get(), **NOW, note="Approved by class")
    update_particulars(ship, **NOW, name="RENAMED")
    assert owed(ship) == []


def test_a_major_conversion_brings_an_old_tanker_in_whatever_was_checked_before():
    ship = make_tanker(**OLD)
    record(ship)
    assert owed(ship) == []
    conversion = convert(ship)
    assert owed(ship) == ["Major conversion of 1 Nov 2026"]
    conversions.void_conversion(conversion, **NOW, reason="Wrong ship")
    assert owed(ship) == []


def test_no_task_is_raised_where_the_regulation_does_not_apply():
    converted = make_tanker(deadweight=4999, **OLD)
    convert(converted)
    assert owed(converted) == owed(newbuilding(ship_type="bulk_carrier")) == []


def test_a_failed_check_neither_blocks_nor_changes_an_annex_vi_certificate():
    ship = newbuilding()
    assert not record(ship, TENDER).passed
    fleet.certify(ship, TODAY)
    before = fleet.status(ship, TODAY).as_json()
    record(ship, TENDER)
    assert fleet.status(ship, TODAY).as_json() == before
    assert before["iapp"]["status"] == "valid"


def test_a_recorded_check_is_frozen():
    check = record(make_tanker(), TENDER)
    check.refresh_from_db()
    check.passed = True
    for attempt in (check.save, check.delete):
        with pytest.raises(Frozen):
            attempt()


@pytest.mark.parametrize(
    ("loading", "letters", "passed"),
    [
        (SOUND, "abcdefgh", True),
        (SOUND, "abcdefg", False),
        (SOUND, "", False),
        (TENDER, "abcdefgh", False),
    ],
)
def test_written_procedures_need_all_eight_points_and_excuse_no_criterion(loading, letters, passed):
    carrier = make_tanker(ship_type="combination_carrier")
    assert record(carrier, loading, procedures=list(letters)).passed is passed


def test_a_check_that_could_mislead_is_refused():
    ship = make_tanker()
    with pytest.raises(Refusal, match=r"25A\(3\): Only a combination carrier"):
        record(ship, procedures=list("abcdefgh"))
    with pytest.raises(Refusal, match="Add a condition at sea"):
        record(ship, {"conditions": [{"name": "Alongside", "at_sea": False, "gm": 1}]})
    with pytest.raises(NotAllowed):
        record(ship, actor=fleet.make_user("viewer"))
    assert not ship.stability_checks.exists()


@pytest.mark.parametrize(
    ("position", "cause"),
    [({"latitude": 56}, "both"), ({"latitude": 56, "longitude": 181}, "lies from")],
)
def test_half_a_position_or_one_off_the_globe_records_nothing(position, cause):
    report = {"kind": "defect", "occurred_on": date(2027, 1, 9), "description": "Leak"}
    with pytest.raises(Refusal, match=cause):
        ship_events.report_incident(make_tanker(), **NOW, **report, **position)
    assert not Incident.objects.exists()
