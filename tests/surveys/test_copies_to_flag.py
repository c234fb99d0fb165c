import pytest

from reminders.ladders import default_rungs
from ships.models import Office
from surveys.next_actions import next_actions
from surveys.services import completion, duties
from tests import fleet
from tests.efficiency import DELIVERY as DAY
from tests.efficiency import newbuilding, with_iee
from tests.fleet import at
from workplace.queue.queues import NOTICE_KINDS

pytestmark = pytest.mark.django_db


def issued_by(country):
    Office(kind="administration", country=fleet.flag(country)).save()
    return with_iee(newbuilding())


def copies(ship):
    return ship.due.filter(kind="copies_to_flag")


def test_an_iee_certificate_for_another_party_asks_for_copies_until_they_are_sent():
    ship = issued_by("CY").ship
    item = copies(ship).get()
    assert (item.regulation, item.state_on(DAY)) == ("7.2", "open")
    assert "IEE-000001 was issued at the request of Malta" in item.reason
    (action,) = next_actions(item, fleet.make_user())
    assert "finish-task" in action.url
    duties.finish_task(ship.tasks.get(pk=item.subject_id), **at(DAY), note="Sent")
    assert not copies(ship).exists()


def test_a_certificate_for_the_offices_own_flag_asks_for_none():
    assert not copies(issued_by("MT").ship).exists()


def test_voiding_the_survey_drops_the_task():
    ship = issued_by("CY").ship
    completion.void_survey(ship.surveys.get(), **at(DAY), reason="Wrong ship")
    assert not copies(ship).exists()


def test_sending_copies_is_a_notice_of_the_offices_own():
    assert "copies_to_flag" in NOTICE_KINDS
    assert all(r.to_coordinators and not r.to_company for r in default_rungs("copies_to_flag"))
