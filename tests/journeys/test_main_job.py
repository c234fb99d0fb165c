"""From signing in to the reminder, in Chromium, against the real command."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from regulations.dates import add_months, add_years, spell
from tests.browsing import confirm, sign_in
from tests.exchange import cycles
from tests.parts import ROOT

pytestmark = pytest.mark.once
RORO_SHIPS = ROOT.parent / "shared/fleet-files/roro-ships.csv"


def click(page, name, role="link", within="body"):
    page.locator(within).get_by_role(role, name=name, exact=True).first.click()


def switch_to(page, server, username):
    page.context.clear_cookies()
    sign_in(page, server.url, username, server.password)


def book(page, row, today, **typed):
    row.get_by_role("link", name="Book", exact=True).click()
    expect(page.locator("[data-consequences]")).to_contain_text(f"{today} is inside the window")
    confirm(page, place="Rotterdam", **typed)
    expect(page.locator(".sx-messages")).to_contain_text(f"booked for {today}")


def complete(page, today):
    """From the survey's page to the ship's, where her certificate is endorsed."""
    click(page, "Mark the rest satisfactory", "button")
    click(page, "Complete the survey")
    expect(page.locator("[data-consequences]")).to_contain_text("is endorsed")
    confirm(page)
    expect(page.locator("#certificates")).to_contain_text(f"survey endorsed, {today}, Rotterdam")


def read_the_reminder(page, ship):
    page.goto(page.url.partition("#")[0] + "#reminders")
    page.locator("#reminders a[href^='/outbox/']:not([href*='?'])").first.click()
    expect(page.locator(".sx-mail-paper")).to_contain_text(ship)


def test_a_visit_goes_from_the_queue_to_the_certificates_on_the_demo_fleet(page, demo):
    today = datetime.now(UTC).date()
    switch_to(page, demo, "coordinator")
    expect(page.locator("#overdue")).to_contain_text("overdue")
    page.goto(f"{demo.url}/queue/unbooked/")
    rows = page.locator(".sx-work > li", has_text="IAPP: annual survey").filter(
        has_text="Load Line"
    )
    row = rows.filter(has=page.get_by_role("link", name="Book a visit")).first
    link = row.get_by_role("link").first
    ship, address = link.inner_text(), link.evaluate("link => link.href")
    booking = row.get_by_role("link", name="Book a visit").evaluate("link => link.href")
    page.goto(f"{booking}?first_day={today}")
    page.locator("[name=place]").fill("Rotterdam")
    page.locator("[name=surveyor]").select_option(label="Demo Surveyor")
    click(page, "Book the visit", "button")
    expect(page.get_by_role("link", name="Complete the visit")).to_be_visible()

    switch_to(page, demo, "surveyor")
    page.goto(f"{demo.url}/queue/mine/")
    page.locator(".sx-work > li", has_text=ship).get_by_role("link", name="Open the visit").click()
    page.wait_for_url("**/visits/*/")
    visit = page.url
    page.get_by_role("link", name="IAPP annual survey").click()
    with page.expect_navigation():
        click(page, "Mark the rest satisfactory", "button")
    page.goto(visit)
    click(page, "Complete the visit")
    click(page, "Complete the visit", "button")
    expect(page.locator(".sx-messages")).to_contain_text(re.compile(r"\d+ passed"))
    page.goto(address)
    endorsed = f"survey endorsed, {spell(today)}, Rotterdam"
    expect(page.locator("#certificates")).to_contain_text(endorsed)
    read_the_reminder(page, ship)


def upload(page, server, kind, content):
    page.goto(f"{server.url}/import/?kind={kind}")
    file = {"name": f"{kind}.csv", "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    click(page, "Upload and check", "button")
    page.get_by_role("button", name=re.compile(r"^Import \d+ rows?")).click(timeout=60_000)
    expect(page.get_by_text("The file was imported.")).to_be_visible(timeout=60_000)


@pytest.mark.main_journey
def test_the_same_on_an_empty_installation_after_importing(empty, page):
    today = datetime.now(UTC).date()
    # Her first window is open today, whatever today is, and closes in about three weeks.
    anniversary = add_months(today, -3) + timedelta(days=21)
    expiry = add_years(anniversary, 4)
    ship = "9074729,FIRST LIGHT,MT,other,3000,4000,2010-06-01,Tern Lines,fleet@tern.example\n"
    paper = f"9074729,IAPP,X-9,{add_years(expiry, -5) + timedelta(days=1)},{expiry},,\n"
    switch_to(page, empty, "admin")
    click(page, "Office details", within=".sx-steps")
    page.locator("[name=name]").fill("Harbour Survey Office")
    click(page, "Save", "button")
    click(page, "Work queue")
    expect(page.locator(".sx-steps > li").first).to_contain_text("Done")

    if RORO_SHIPS.exists():
        upload(page, empty, "ships", RORO_SHIPS.read_bytes())
    upload(page, empty, "ships", (cycles.SHIPS + ship).encode())
    upload(page, empty, "certificates", (cycles.CERTIFICATES + paper).encode())
    upload(page, empty, "surveys", cycles.SURVEYS.encode())
    click(page, "Outbox")
    click(page, "Check reminders now", "button")
    click(page, "Work queue")
    book(page, page.locator("#unbooked li", has_text="FIRST LIGHT"), spell(today))

    page.get_by_role("searchbox").fill("first light")
    page.keyboard.press("Enter")
    click(page, "Open the survey", within=".sx-verdict")
    complete(page, spell(today))
    closes = add_months(add_years(expiry, -3), 3)
    expect(page.locator("#due tbody tr", has_text="5.1.3").first).to_contain_text(spell(closes))
    read_the_reminder(page, "FIRST LIGHT")
    expect(page.locator("main")).to_contain_text("fleet@tern.example")
