from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from regulations.dates import add_years, spell
from surveys.services import booking
from tests import fleet
from tests.browsing import confirm, sign_in


@pytest.fixture
def today():
    return timezone.localdate()


@pytest.fixture
def ship(live_server, today):
    """In the middle of her first window."""
    issued_on = add_years(today, -1)
    return fleet.certified_ship(issued_on, name="ПОЛЯРНАЯ ЗВЕЗДА", company=fleet.make_company())


def tab_to(page, name):
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent.trim()") == name:
            return
    pytest.fail(f"Tab never reached {name}.")


def test_a_ship_is_found_explained_and_booked_by_keyboard_alone(page, live_server, ship, today):
    sign_in(page, live_server.url, fleet.make_user("coordinator").username)
    page.keyboard.press("/")
    page.keyboard.type("звез")
    expect(page.locator(".sx-suggestions")).to_contain_text(ship.name)
    page.keyboard.press("ArrowDown")
    with page.expect_navigation():
        page.keyboard.press("Enter")

    tab_to(page, "More")
    page.keyboard.press("Enter")
    tab_to(page, "Lay up")
    page.keyboard.press("Escape")
    tab_to(page, spell(fleet.status(ship, today).due[0].closes))
    page.keyboard.press("Enter")
    expect(page.get_by_role("note")).to_contain_text("Regulation 5.1.4Three months either side")
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_have_text("Book")
    page.keyboard.press("Enter")
    page.wait_for_selector("dialog[open]")
    page.keyboard.press("Tab")
    page.keyboard.type(spell(today + timedelta(days=200)))
    expect(page.locator("[data-consequences]")).to_contain_text("after")
    page.keyboard.press("Control+a")
    page.keyboard.type(today.isoformat())
    page.keyboard.press("Enter")
    expect(page.locator(".sx-verdict")).to_contain_text(f"Booked for {spell(today)}")


def test_the_calendar_shows_her_standing_on_the_day_picked(page, live_server, ship, today):
    sign_in(page, live_server.url, fleet.make_user("viewer").username)
    page.goto(live_server.url + ship.get_absolute_url())
    later = today + timedelta(days=200)
    page.locator("#due input[type=date]").evaluate(
        "(picker, day) => { picker.value = day; picker.dispatchEvent(new Event('change')) }",
        later.isoformat(),
    )
    expect(page.locator(".sx-verdict")).to_contain_text("IAPP certificate lapsed")
    expect(page.get_by_label("Status on")).to_have_value(spell(later))


def test_a_surveyor_works_the_checklist_on_a_phone(page, live_server, ship, today):
    surveyor = fleet.make_user("surveyor")
    booked = {"kind": "annual", "scheduled_for": today, "surveyor": surveyor}
    survey = booking.book_survey(ship, **fleet.at(today), **booked)
    page.set_viewport_size({"width": 360, "height": 740})
    sign_in(page, live_server.url, surveyor.username)
    page.locator("#mine").get_by_role("link", name="Open the survey").click()
    item = page.locator(".sx-checklist > li", has_text="Nitrogen oxides")
    item.get_by_label("Deficient").check()
    item.get_by_role("textbox").fill("No technical file")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert item.get_by_label("Deficient").bounding_box()["height"] >= 42

    # Nothing has been saved yet: opening a dialog must not lose it.
    item.get_by_role("link", name="Raise its finding").click()
    expect(page.locator("dialog [name=regulation]")).to_have_value("13")
    confirm(page, description="No technical file", due_on=spell(today + timedelta(days=30)))
    page.get_by_role("button", name="Mark the rest satisfactory").click()
    page.get_by_role("link", name="Complete the survey").click()
    confirm(page)
    expect(page.locator("#certificates")).to_contain_text("Annual survey endorsed")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert survey.checklist.get(result="deficient").note == "No technical file"


def test_a_company_user_requests_a_survey_and_reports_a_defect(page, live_server, ship):
    sign_in(page, live_server.url, fleet.make_user(company=ship.company).username)
    page.goto(live_server.url + ship.get_absolute_url())
    page.get_by_role("link", name="Request a survey").click()
    confirm(page, note="In Busan next week")
    page.get_by_role("link", name="Report a defect").click()
    confirm(page, description="The incinerator is out of order")
    page.get_by_role("link", name="Work queue").click()
    expect(page.locator("#booked li")).to_contain_text(["In Busan next week", "The incinerator"])
