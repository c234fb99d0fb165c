import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from playwright.sync_api import expect

from ships.roles import Role
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from tests import browsing, fleet
from tests.browsing import words_of
from tests.fleet import day
from tests.surveys.test_visits import book, ship_with, states
from workplace.visit.section import visit_section

TODAY = day("2026-05-07")


@pytest.fixture
def office(db, client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user())
    return client


def as_shown(response, **typed):
    """What the browser would send back from a visit's form."""
    form = response.context["form"]
    fields = [*form, *(field for line in form.lines if line.open for field in line)]
    return {f.html_name: f.value() for f in fields if f.value()} | {"shown": form.shown} | typed


def test_days_that_change_the_surveys_are_shown_before_anything_is_booked(office):
    url = reverse("book-visit", args=[ship_with("IAPP", "IOPP").pk])
    shown = office.post(url, as_shown(office.get(url), first_day="2 Nov 2026"))
    assert "needs a certifier" in words_of(shown) and not Visit.objects.exists()
    done = office.post(url, as_shown(shown, **{"IOPP-annual-wanted": "on"}), follow=True)
    assert "1 survey is booked. IOPP annual survey: Its last day, 11 Oct 2026" in words_of(done)


def test_a_visit_that_class_held_is_recorded_in_one_form_or_not_at_all(office):
    ship = ship_with("IAPP", "IOPP", "LOAD_LINE")
    url = reverse("record-visit", args=[ship.pk]) + "?first_day=2026-05-04"
    typed = as_shown(office.get(url), society="<b>DNV")
    assert "No survey was held" in words_of(office.post(url, typed))
    results = {"IAPP": "passed", "IOPP": "failed", "LOAD_LINE": "passed"}
    typed |= {f"{kind}-annual-result": result for kind, result in results.items()}
    assert "Give the reason" in words_of(office.post(url, typed)) and not states(ship)
    done = office.post(url, typed | {"IOPP-annual-reason": "Alarm dead"}, follow=True)
    assert "2 passed, 1 failed" in words_of(done) and "<b>DNV" not in done.text


def test_the_planner_has_one_row_for_a_ships_visit_and_books_it_whole(office):
    ship_with("IAPP", "IOPP", "CARGO_SAFETY", "DOC", company=fleet.make_company())
    (row,) = office.get(reverse("planner")).context["rows"]
    pk = row["unbooked"].pk
    office.post(f"{reverse('planner-book')}?item={pk}", {f"{pk}-scheduled_for": "1 Jun 2026"})
    assert Visit.objects.get().surveys.count() == len(row["items"]) == 5
    assert office.get(reverse("planner"), {"booked": "no"}).context["rows"] == []


def test_the_dialogs_book_complete_and_record_the_surveys_of_any_certificate(office):
    ship = ship_with("IAPP", "CARGO_SAFETY")
    item = ship.due.filter(track="radio").earliest("closes")
    url = reverse("dialog", args=["book-survey", ship.pk])
    shown = office.get(url, {"item": item.key, "certificate": "CARGO_SAFETY"})
    assert "7 May 2026 is inside the window" in shown.text
    office.post(url, shown.context["form"].initial)
    survey = Survey.objects.get(track="radio", kind="periodical")
    assert "Complete the survey" in office.get(survey.get_absolute_url()).text
    url = reverse("dialog", args=["complete-survey", survey.pk])
    office.post(url, office.get(url).context["form"].initial)
    url = reverse("dialog", args=["record-survey", ship.pk]) + "?certificate=CARGO_SAFETY"
    office.post(url, {"kind": "annual:CARGO_SAFETY:equipment", "completed_on": "1 May 2026"})
    assert states(ship) == [("CARGO_SAFETY", "completed")] * 2
    assert [item.track for item in ship.due.filter(closes="2026-10-11").order_by("track")] == [
        "",
        "construction",
    ]


def test_the_card_of_visits_makes_two_queries_and_spares_an_office_with_annex_vi_alone(office, rf):
    request = rf.get("/")
    request.user = fleet.make_user()
    assert visit_section(request, load_one(ship_with("IAPP")), TODAY) == ""
    ship = ship_with("IAPP", "IOPP", "SAFCON", "SMC", "CLASS")
    book(ship, surveyor=request.user)
    records = load_one(ship)
    with CaptureQueriesContext(connection) as queries:
        card = visit_section(request, records, TODAY)
    assert len(queries) == 2
    assert "2 visits keep her valid" in card and "11 Jul 2027 – 11 Oct 2027" in card


def test_a_visit_that_class_held_is_marked_passed_with_one_button(live_server, page, set_today):
    set_today(TODAY)
    ship = ship_with("IAPP", "IOPP", "SMC")
    browsing.sign_in(page, live_server.url, fleet.make_user(Role.COORDINATOR).username)
    page.goto(live_server.url + reverse("record-visit", args=[ship.pk]) + "?first_day=2026-05-04")
    page.get_by_role("button", name="Mark these passed").click()
    page.get_by_label("Held by").fill("DNV")
    page.get_by_role("button", name="Record the visit").click()
    expect(page.get_by_text("The visit is on record: 2 passed.")).to_be_visible()


def test_a_coordinator_books_a_societys_visit_and_enters_its_outcome(live_server, page, set_today):
    set_today(TODAY)
    ship = ship_with("IAPP", "IOPP", "SAFCON")
    browsing.sign_in(page, live_server.url, fleet.make_user(Role.COORDINATOR).username)
    page.goto(live_server.url + ship.get_absolute_url())
    page.locator("#visits").get_by_role("link", name="Book a visit").click()
    page.get_by_label("Or an outside society").fill("DNV")
    page.get_by_label("She docks").check()
    expect(page.get_by_role("checkbox", name="bottom inspection")).to_be_checked()
    page.get_by_role("button", name="Book the visit").click()
    page.get_by_role("link", name="Complete the visit").click()
    iopp = page.get_by_role("group", name="IOPP annual survey")
    iopp.get_by_label("Result").select_option("failed")
    iopp.get_by_label("Reason for failing").fill("Alarm dead")
    page.get_by_role("button", name="Complete the visit").click()
    expect(page.get_by_text("3 passed, 1 failed")).to_be_visible()
