import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ships.models import Office
from ships.roles import Role
from tests import fleet
from tests.browsing import confirm, sign_in
from tests.fleet import day

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.needs("chromium")]
expect.set_options(timeout=30_000)


def follow(scope, name):
    scope.get_by_role("link", name=name, exact=True).first.click()


def test_a_season_as_company_surveyor_and_certifier(page, live_server, set_today):
    def become(user, on, path):
        set_today(day(on))
        page.context.clear_cookies()
        sign_in(page, live_server.url, user.username)
        page.goto(live_server.url + path)

    def no_serious_finding():
        found = Axe().run(page, context=".sx-page").response["violations"]
        assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []

    Office(name="Harbour Survey Office", place="Valletta").save()
    ship = fleet.make_ship(name="NORTHERN STAR", company=fleet.make_company("Halcyon Bulk"))
    owner, ship_page = fleet.make_user(company=ship.company), ship.get_absolute_url()
    surveyor, certifier = fleet.make_user(Role.SURVEYOR), fleet.make_user(Role.CERTIFIER)
    become(fleet.make_user(Role.ADMINISTRATOR), "2026-12-21", "/following/")
    follow(page, "Turn fuel reports on or off")
    expect(page.locator("dialog[open]")).to_contain_text("reports 2026 by 31 Mar 2027")
    confirm(page)

    become(owner, "2027-02-10", ship_page)
    follow(page, "Report")
    typed = {
        "sailed-0-distance": "60000",
        "sailed-0-hours_under_way": "5000",
        "sailed-0-tonne_miles": "1800000000",
        "fuels-0-tonnes": "7000",
        "fuels-0-consumers.main_engines": "6000",
        "fuels-0-consumers.auxiliary_engines": "100",
        "fuels-0-not_under_way.auxiliary_engines": "40",
    }
    page.locator("[name=fuels-0-fuel]").select_option("hfo")
    for name, value in typed.items():
        page.locator(f"[name='{name}']").fill(value)
    notes = page.locator("[data-consequences]")
    expect(notes).to_contain_text("6,100")
    page.locator("[name='fuels-0-consumers.main_engines']").fill("6900")
    expect(notes).to_contain_text("Rated E for 2026")
    expect(notes).to_contain_text("Method of measuring fuel")
    no_serious_finding()
    page.get_by_role("button", name="Submit the fuel report").click()
    page.wait_for_url("**/fuel/reports/*/")
    report_page = page.url.removeprefix(live_server.url)

    become(surveyor, "2027-02-12", ship_page)
    follow(page, "Open the report")
    follow(page, "Return the report")
    confirm(page, reason="Say how the fuel was measured.")

    become(owner, "2027-02-15", report_page)
    expect(page.get_by_role("main")).to_contain_text("Returned: Say how the fuel was measured.")
    follow(page, "Change the figures")
    page.locator("[name=sailed-0-method]").select_option("flow_meters")
    page.get_by_role("button", name="Submit the fuel report").click()
    follow(page, "Hand in the corrective plan")
    plan = {"cause": "A fouled hull", "measures": "Clean it", "responsible": "The superintendent"}
    confirm(page, plan_revision="Rev. 4", **plan)

    become(surveyor, "2027-02-20", report_page)
    follow(page, "Verify the report")
    confirm(page)

    become(certifier, "2027-03-20", report_page)
    expect(page.get_by_role("link", name="Issue the Statement")).to_have_count(0)
    follow(page, "Verify the plan")
    confirm(page)
    follow(page, "Issue the Statement")
    expect(page.locator("dialog[open]")).to_contain_text("valid until 31 May 2028")
    confirm(page)
    link = page.get_by_role("link", name="SOC-000001 (PDF)")
    pdf = page.request.get(live_server.url + link.get_attribute("href")).body()
    assert pdf.startswith(b"%PDF")
    follow(page, "Mark as sent to IMO")
    confirm(page)
    page.locator("summary", has_text="term by term").click()
    no_serious_finding()
    page.goto(live_server.url + ship_page)
    expect(page.get_by_role("main")).to_contain_text("31 May 2028")
    assert [item.key for item in ship.due.filter(certificate_kind="SOC")] == [
        "fuel_report:2027-12-31"
    ]
