from datetime import date

import pytest
from django.test import Client
from django.urls import reverse
from icalendar import Calendar

from reminders.models import Preference
from reports import calendar_feed
from ships.roles import Role
from surveys.services import booking
from tests import fleet
from tests.fleet import at, day
from tests.reminders.office import book, ship_of

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _clock(set_today):
    set_today(day("2022-11-01"))


def press(user, action, **more):
    client = Client()
    client.force_login(user)
    client.post(reverse("mail-and-calendar"), {"action": action, **more})


def subscribe(user, **more):
    press(user, "new-calendar", **more)
    return reverse("calendar", args=[Preference.objects.get(user=user).calendar_token])


def events(url):
    response = Client().get(url)
    assert response["Content-Type"].startswith("text/calendar")
    found = Calendar.from_ical(response.content).walk("VEVENT")
    by_uid = {str(event["uid"]): (event["dtstart"].dt, str(event["summary"])) for event in found}
    assert len(by_uid) == len(found)
    return by_uid


def test_it_shows_both_ends_of_each_window_and_the_bookings():
    book(ship_of(), "2022-11-01", "2023-02-01")
    shown = sorted(events(subscribe(fleet.make_user())).values())
    assert shown[:3] == [
        (date(2022, 12, 15), "TEST SHIP: window opens, Annual survey"),
        (date(2023, 2, 1), "TEST SHIP: Annual survey"),
        (date(2023, 6, 15), "TEST SHIP: last day, Annual survey"),
    ]
    assert shown[-1] == (date(2027, 3, 15), "TEST SHIP: last day, Renewal survey")


def test_a_moved_booking_or_anniversary_keeps_its_uid():
    ship, url = ship_of(), subscribe(fleet.make_user())
    survey = book(ship, "2022-11-01", "2023-02-01")
    uid_on = {on: uid for uid, (on, _) in events(url).items()}
    booking.schedule_survey(survey, **at("2022-11-01"), scheduled_for=day("2023-02-09"))
    assert events(url)[uid_on[date(2023, 2, 1)]][0] == date(2023, 2, 9)
    booking.cancel_survey(survey, **at("2022-11-01"), reason="Held early.")
    fleet.hold_survey(ship, "annual", "2022-11-01", new_anniversary=day("2023-02-01"))
    after = events(url)
    assert after[uid_on[date(2024, 6, 15)]][0] == date(2024, 5, 1)
    assert not {uid_on[date(2023, 2, 1)], uid_on[date(2023, 6, 15)]} & set(after)


def test_a_company_sees_its_own_ships_and_a_surveyor_may_choose_their_own_work():
    ours, theirs = ship_of(name="OURS"), ship_of(name="THEIRS")
    surveyor = fleet.make_user(Role.SURVEYOR)
    book(theirs, "2022-11-01", "2023-02-01", surveyor=surveyor)
    company = events(subscribe(fleet.make_user(company=ours.company))).values()
    assert {summary.split(":")[0] for _, summary in company} == {"OURS"}
    own = events(subscribe(surveyor, scope="mine")).values()
    assert [summary.split(":")[0] for _, summary in own] == ["THEIRS"] * 3


def test_an_address_stops_working_when_replaced_or_revoked_or_when_its_user_leaves():
    user = fleet.make_user()
    first, second = subscribe(user), subscribe(user)
    assert [Client().get(url).status_code for url in (first, second)] == [404, 200]
    press(user, "revoke-calendar")
    assert Client().get(second).status_code == Client().get("/calendar/ .ics").status_code == 404
    third = subscribe(user)
    user.is_active = False
    user.save()
    assert Client().get(third).status_code == 404


def test_a_ships_name_stays_text():
    ship_of(name="A;B,C\r\nEND:VEVENT")
    summaries = {summary for _, summary in events(subscribe(fleet.make_user())).values()}
    assert "A;B,C END:VEVENT: last day, Annual survey" in summaries


def test_a_feed_that_is_cut_says_so(monkeypatch):
    monkeypatch.setattr(calendar_feed, "MOST_ITEMS", 1)
    ship_of()
    shown = sorted(events(subscribe(fleet.make_user())).values())
    assert shown[2:] == [(date(2024, 6, 15), "Later windows are not shown here")]
