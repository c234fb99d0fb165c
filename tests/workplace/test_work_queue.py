from datetime import date, timedelta

import pytest
from django.urls import reverse

from ships.models import Office
from surveys.models import DueKind
from surveys.services import booking, certification, findings
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at
from workplace.queue import queues, views

pytestmark = pytest.mark.django_db
TODAY = date(2023, 5, 1)


@pytest.fixture
def home(client, set_today):
    set_today(TODAY)

    def visit(user):
        client.force_login(user)
        return client.get(reverse("home"))

    return visit


def piles(response):
    return {pile.queue.slug: pile.rows for pile in response.context["piles"]}


def names(response, slug):
    return [row.ship.name for row in piles(response).get(slug, [])]


def counts(response):
    return {pile.queue.slug: pile.count for pile in response.context["tiles"]}


def test_windows_are_sorted_by_their_last_day_which_is_included(home):
    for name, certified_on in {
        "CLOSED YESTERDAY": "2022-01-31",
        "LAST DAY": "2022-02-02",
        "SIXTY DAYS": "2022-03-31",
        "SIXTY-ONE DAYS": "2022-04-02",
        "OPENS TODAY": "2022-08-02",
        "OPENS TOMORROW": "2022-08-03",
    }.items():
        fleet.certified_ship(certified_on, name=name)
    page = home(fleet.make_user("coordinator"))
    assert counts(page) == {"overdue": "1", "unbooked": "2", "open": "4", "upcoming": "1"}
    assert names(page, "overdue") == ["CLOSED YESTERDAY"]
    assert names(page, "unbooked") == ["LAST DAY", "SIXTY DAYS"]
    assert "1 day overdue" in words_of(page)


@pytest.mark.parametrize(
    ("booked_for", "warning"),
    [
        ("2023-05-01", None),
        ("2023-06-15", None),
        ("2023-06-16", "Booked for 16 Jun 2023, after it closes"),
        ("2023-04-30", "Booked for 30 Apr 2023, not completed"),
    ],
)
def test_only_a_booking_that_can_still_meet_the_window_counts(home, booked_for, warning):
    ship = fleet.certified_ship()
    booking.book_survey(
        ship, **at("2023-04-01"), kind="annual", scheduled_for=fleet.day(booked_for)
    )
    rows = piles(home(fleet.make_user("coordinator"))).get("unbooked", [])
    assert [row.warning for row in rows] == ([warning] if warning else [])


def test_each_role_gets_its_own_work_with_the_next_action(home):
    company, surveyor = fleet.make_company(), fleet.make_user("surveyor")
    fleet.certified_ship(name="UNBOOKED", company=company)
    mine = {"kind": "annual", "scheduled_for": TODAY, "surveyor": surveyor}
    survey = booking.book_survey(fleet.certified_ship(name="MINE"), **at(TODAY), **mine)
    fleet.examine(survey, TODAY)
    found = {"regulation": "13", "severity": "minor", "description": "No file", "due_on": TODAY}
    findings.raise_finding(survey, **at(TODAY), **found)
    fleet.hold_survey(fleet.make_ship(name="AWAITING"), "initial", TODAY)

    def offered(user, slug):
        rows = piles(home(user)).get(slug, [])
        return [(row.ship.name, *[str(a.label) for a in row.actions[:1]]) for row in rows]

    assert offered(surveyor, "mine") == [("MINE", "Open the survey")]
    assert offered(surveyor, "findings") == [("MINE", "Close the finding")]
    assert offered(surveyor, "certificates") == []
    assert offered(fleet.make_user("surveyor"), "mine") == []
    assert ("AWAITING", "Issue") in offered(fleet.make_user("certifier"), "certificates")
    assert offered(fleet.make_user("coordinator"), "unbooked") == [("UNBOOKED", "Book")]
    assert offered(fleet.make_user("viewer"), "unbooked") == [("UNBOOKED",)]
    assert offered(fleet.make_user(company=company), "unbooked") == [("UNBOOKED", "Request")]
    assert offered(fleet.make_user(company=company), "findings") == []


def test_an_unconfirmed_window_is_a_record_to_confirm_and_not_overdue(home):
    dates = {"issued_on": date(2021, 1, 1), "expires_on": date(2025, 12, 31)}
    certification.record_certificate(
        fleet.make_ship(name="TAKEN"), **at(TODAY), number="1", **dates
    )
    page = home(fleet.make_user("coordinator"))
    assert (names(page, "confirm"), counts(page)["overdue"]) == (["TAKEN"], "0")


def test_a_company_counts_only_its_own_ships(home):
    company = fleet.make_company()
    fleet.certified_ship(company=company)
    fleet.certified_ship(company=fleet.make_company())
    fleet.certified_ship()
    assert counts(home(fleet.make_user(company=company)))["open"] == "1"


def test_every_count_agrees_with_the_list_behind_it_and_stops_at_the_cap(home, client, monkeypatch):
    for days in range(7):
        fleet.certified_ship(date(2022, 1, 29) + timedelta(days))
    user = fleet.make_user()
    page = home(user)
    monkeypatch.setattr("ui.paging.SIZE", 3)
    for pile in page.context["tiles"] + page.context["piles"]:
        listed, number = [], 1
        while number:
            shown = client.get(reverse("queue", args=[pile.queue.slug]), {"page": number}).context
            listed += [record.pk for record in shown["page"].records]
            number = number + 1 if shown["page"].has_next else 0
        assert (listed, str(len(listed))) == (pile.ids, pile.count)
    assert counts(page) == {"overdue": "4", "unbooked": "3", "open": "3", "upcoming": "0"}
    monkeypatch.setattr(views, "CAP", 3)
    assert counts(home(user)) == {"overdue": "3+", "unbooked": "3", "open": "3", "upcoming": "0"}


@pytest.mark.parametrize("typed", ["0", "-1", "x", "²", "9" * 40])
def test_a_page_number_that_is_none_gives_the_first_page(home, client, typed):
    home(fleet.make_user())
    assert client.get(reverse("queue", args=["open"]), {"page": typed}).context["page"].number == 1


def test_each_kind_of_duty_is_in_one_queue(home):
    ship, user = fleet.make_ship(), fleet.make_user()
    ship.due.all().delete()
    for kind in DueKind:
        day = TODAY - timedelta(1)
        item = ship.due.create(key=kind, kind=kind, opens=day, closes=day)
        selected = {queue.slug: queue.select(user, TODAY) for queue in queues.queues_for(user)}
        assert len([slug for slug, rows in selected.items() if item in rows]) == 1, kind


def test_an_empty_installation_guides_its_administrator_until_it_is_set_up(home):
    administrator = fleet.make_user()

    def undone():
        return [step.button for step in home(administrator).context["guide"] if not step.done]

    assert undone()[:3] == ["Office details", "Import ships", "Import certificates"]
    assert "Set EMAIL_URL" in words_of(home(administrator))
    assert home(fleet.make_user("coordinator")).context["guide"] == []
    Office(name="Harbour Survey Office").save()
    ship = fleet.make_ship()
    assert undone() == ["Import certificates", "Outbox"]
    fleet.certify(ship)
    assert undone() == []
