from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from playwright.sync_api import expect

from ships.roles import Role
from surveys.models import DueItem, Survey
from surveys.services import booking, certification
from surveys.visits import best_visit
from tests import browsing, fleet
from tests.fleet import at, day

TODAY = date(2023, 3, 1)


def ship_expiring(expires="2027-03-15", **particulars):
    ship = fleet.make_ship(domestic_only=True, **particulars)
    dates = {"issued_on": day("2022-09-01"), "expires_on": day(expires)}
    certification.record_certificate(ship, **at("2022-09-01"), number="X", **dates)
    return ship


def book(ship, on, surveyor):
    return booking.book_survey(
        ship, **at(TODAY), kind="annual", scheduled_for=day(on), surveyor=surveyor
    )


@pytest.fixture
def office(db, client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user(Role.COORDINATOR))
    return client


def items(*specs):
    return [DueItem(kind=k, opens=day(opens), closes=day(closes)) for k, opens, closes in specs]


def test_the_best_visit_is_where_most_windows_overlap_and_names_what_cannot_wait():
    owed = items(
        ("finding", "2023-01-01", "2023-03-20"),
        ("annual", "2023-05-01", "2023-11-01"),
        ("eexi", "2023-05-01", "2023-11-01"),
        ("finding", "2023-01-01", "2023-06-10"),
        ("additional", "2023-02-01", None),
        ("tell_administration", "2023-02-01", None),
        ("renewal", "2024-05-01", "2024-08-01"),
    )
    visit = best_visit(owed, TODAY)
    assert (visit.first_day, visit.last_day) == (day("2023-05-01"), day("2023-06-10"))
    assert [item.kind for item in visit.clears] == ["annual", "eexi", "finding", "additional"]
    assert [item.closes for item in visit.sooner] == [day("2023-03-20")]


def test_a_lapsed_ship_is_never_told_to_wait():
    later = ("2023-06-01", "2023-12-01")
    visit = best_visit(
        items(("annual", "2022-06-01", "2022-12-01"), ("annual", *later), ("eexi", *later)), TODAY
    )
    assert (visit.urgent, visit.first_day, len(visit.clears)) == (True, TODAY, 1)


def test_the_timeline_follows_the_filter_and_its_queries_do_not_grow(office):
    def shown(**query):
        with CaptureQueriesContext(connection) as queries:
            rows = office.get(reverse("planner"), query).context["rows"]
        return [row["item"].ship.name for row in rows], len(queries)

    ship_expiring(name="LATER", flag=fleet.flag("CY"))
    shown()
    _, few = shown()
    book(ship_expiring("2027-01-15", name="SOONER"), "2023-03-10", fleet.make_user(Role.SURVEYOR))
    assert shown() == (["SOONER", "LATER"], few)
    assert shown(flag="CY")[0] == shown(booked="no")[0] == ["LATER"]
    assert shown(months="12")[0] == ["SOONER", "LATER", "SOONER", "LATER"]


def test_the_load_agrees_with_its_list_and_a_clash_is_named(office):
    surveyor = fleet.make_user(Role.SURVEYOR)
    for name, on in [
        ("A", "2023-03-07"),
        ("B", "2023-03-07"),
        ("C", "2023-03-12"),
        ("D", "2023-03-13"),
    ]:
        book(ship_expiring(name=f"SHIP {name}"), on, surveyor)
    context = office.get(reverse("planner")).context
    weeks = context["loads"][0].weeks
    assert [count for count, _ in weeks[:3]] == [0, 3, 1]
    listed = office.get(weeks[1][1]).text
    assert [f"SHIP {name}" in listed for name in "ABCD"] == [True, True, True, False]
    assert [[s.ship.name for s in group] for group in context["clashes"]] == [["SHIP A", "SHIP B"]]


def test_if_one_booking_is_refused_none_is_made(office):
    windows = [ship_expiring().due.by_urgency().first() for _ in range(2)]
    book(windows[1].ship, "2023-03-10", None)
    url = f"{reverse('planner-book')}?item={windows[0].pk}&item={windows[1].pk}"
    typed = {
        f"{w.pk}-{k}": v
        for w in windows
        for k, v in [("kind", "annual"), ("scheduled_for", "2023-04-01")]
    }
    assert "Move or cancel that one" in office.post(url, typed).text
    assert Survey.objects.count() == 1


def test_a_coordinator_books_several_at_once_after_seeing_the_warnings(
    live_server, page, set_today
):
    set_today(TODAY)
    for name in ("FIRST", "SECOND"):
        ship_expiring(name=name)
    browsing.sign_in(page, live_server.url, fleet.make_user(Role.COORDINATOR).username)
    page.get_by_role("link", name="Planner").click()
    for name in ("FIRST", "SECOND"):
        page.get_by_label(f"{name}, Annual survey").check()
    page.get_by_role("button", name="Book those ticked").click()
    page.get_by_role("textbox", name="Date").last.fill("20 Jun 2023")
    page.get_by_role("button", name="Book all").click()
    expect(page.get_by_text("is after the window")).to_be_visible()
    assert not Survey.objects.exists()
    page.get_by_role("button", name="Book all the same").click()
    expect(page.get_by_text("2 surveys are booked.")).to_be_visible()
    booked = Survey.objects.order_by("pk").values_list("scheduled_for", flat=True)
    assert list(booked) == [TODAY, date(2023, 6, 20)]
