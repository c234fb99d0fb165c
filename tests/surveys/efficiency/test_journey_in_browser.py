import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from surveys.services import ship_events
from tests import fleet
from tests.browsing import confirm, sign_in
from tests.efficiency import DELIVERY, newbuilding

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.needs("chromium"),
    pytest.mark.once,
]


def follow(scope, name):
    scope.get_by_role("link", name=name, exact=True).first.click()


def line(page, title):
    return page.locator("#efficiency").get_by_role("listitem", name=title, exact=True)


def due_row(page, text):
    return page.get_by_role("row").filter(has_text=text).first


def serious_findings(page):
    found = Axe().run(page, context=".sx-page").response["violations"]
    return [each["id"] for each in found if each["impact"] in ("serious", "critical")]


def fill_engine(page, row, **typed):
    for key, value in typed.items():
        page.locator(f"[name='{row}-{key}']").fill(value)
    page.locator(f"[name='{row}-fuel']").select_option("diesel")


def book_and_examine(page, ship, title):
    follow(due_row(page, title), "Book")
    confirm(page)
    page.goto(page.url.split("/ships/")[0] + ship.surveys.latest("pk").get_absolute_url())
    with page.expect_navigation():
        page.get_by_role("button", name="Mark the rest satisfactory").click()


def save_and_verify(page):
    page.get_by_role("button", name="Enter the EEDI technical file").click()
    expect(page.locator(".sx-plot circle")).to_be_visible()
    follow(page, "Verify the file")
    confirm(page)


def complete_and_issue(page):
    follow(page, "Complete the survey")
    confirm(page)
    follow(due_row(page, "Issue the IEE certificate"), "Issue")
    confirm(page, place="Valletta")


def test_a_newbuilding_gets_her_iee_certificate_and_after_a_conversion_the_next(
    page, live_server, set_today
):
    set_today(DELIVERY)
    ship = newbuilding()
    sign_in(page, live_server.url, fleet.make_user().username)
    page.goto(live_server.url + ship.get_absolute_url())
    book_and_examine(page, ship, "Initial energy efficiency survey")
    expect(page.get_by_text("No EEDI technical file is verified")).to_be_visible()

    follow(line(page, "EEDI"), "Enter the file")
    page.get_by_label("File number").fill("TF-1")
    page.get_by_label("Reference speed").fill("14")

    fill_engine(page, "main_engines-0", mcr="4965", sfc="150")
    page.get_by_role("button", name="Add an engine").click()
    fill_engine(page, "main_engines-1", mcr="4965", sfc="150")
    fill_engine(page, "auxiliary-0", sfc="210")
    expect(page.locator("[data-consequences]")).to_contain_text("3.44 is within the required 3.50")
    assert serious_findings(page) == []
    save_and_verify(page)
    assert serious_findings(page) == []

    follow(page, "Initial energy efficiency survey")
    expect(line(page, "EEXI")).to_contain_text("Her EEDI serves")
    follow(line(page, "SEEMP Part I"), "Verify")
    confirm(page, plan_revision="Revision 1")
    complete_and_issue(page)
    expect(page.locator("#certificates")).to_contain_text("IEE-000001")
    expect(due_row(page, "Report the EEDI to IMO")).to_contain_text("1 Oct 2024")

    ship_events.enter_service(ship, **fleet.at(DELIVERY), delivered_on=DELIVERY)
    page.reload()
    follow(page.locator("#efficiency"), "Record a major conversion")
    expect(page.locator("dialog[open]")).to_contain_text("in her original phase")
    confirm(page, description="Lengthened by 12 m", deadweight="85000")
    book_and_examine(page, ship, "EEDI survey after conversion")
    follow(line(page, "EEDI"), "Enter the file")
    page.get_by_label("File number").fill("TF-2")
    page.get_by_label("Reference speed").fill("13.8")
    save_and_verify(page)
    follow(page, "EEDI survey after conversion")
    complete_and_issue(page)

    certificates = ship.certificates.filter(kind="IEE").order_by("pk")
    assert [
        (each.number, each.state, each.particulars["supplement"]["entries"]["4.1"])
        for each in certificates
    ] == [("IEE-000001", "superseded", "3.50"), ("IEE-000002", "issued", "3.43")]
    expect(page.locator("#efficiency")).to_contain_text("Deadweight: 81,200 → 85,000")
