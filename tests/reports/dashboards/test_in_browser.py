from datetime import date

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from reports.lists import fleet as fleet_filter
from tests import fleet
from tests.browsing import sign_in


def serious_faults(page):
    violations = Axe().run(page).response["violations"]
    return [each["id"] for each in violations if each["impact"] in ("serious", "critical")]


def test_from_a_chart_to_its_list_and_its_file(page, live_server, set_today, monkeypatch):
    set_today(date(2024, 7, 1))
    monkeypatch.setattr(fleet_filter, "MENU_LIMIT", 1)
    fleet.certified_ship(name="BOREAS", company=fleet.make_company("North Lines"))
    fleet.certified_ship(name="NOTUS", company=fleet.make_company("South Lines"))
    sign_in(page, live_server.url, fleet.make_user().username)

    page.get_by_role("link", name="Dashboards").first.click()
    page.get_by_label("Company").fill("north")
    expect(page.locator("datalist option")).to_have_text(["North Lines"])
    page.get_by_role("button", name="Filter").click()
    page.wait_for_url("**/dashboards/?company_name=north")
    assert serious_faults(page) == []

    page.get_by_title("Lapsed: 1").click()
    expect(page.get_by_role("heading", name="1 ship")).to_be_visible()
    assert serious_faults(page) == []
    with page.expect_download() as download:
        page.get_by_role("link", name="Export CSV").click()
    _heading, row = download.value.path().read_text().splitlines()
    assert row.startswith("BOREAS,")
