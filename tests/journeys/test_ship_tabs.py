"""The tabs of a ship with 25 certificates, in Chromium."""

from playwright.sync_api import expect

from tests import fleet
from tests.browsing import sign_in
from tests.journeys.test_accessibility import serious_findings
from tests.other_certificates import TODAY
from tests.workplace.whole_ship import whole_ship


def test_tabs_work_by_keyboard_and_address_on_a_phone_in_print_and_without_script(
    page, live_server, set_today
):
    set_today(fleet.day(TODAY))
    ship = whole_ship()
    url = live_server.url + ship.get_absolute_url()
    sign_in(page, live_server.url, fleet.make_user().username)
    page.goto(url)
    part = page.locator("#due tr", has_text="Load Line: annual survey").first
    expect(part).to_be_hidden()
    page.get_by_text("8 surveys close on 11 Oct 2027").click()
    expect(part.get_by_role("link", name="Book")).to_be_visible()
    assert serious_findings(page) == []

    page.get_by_role("tab", name="Overview").press("ArrowRight")
    expect(page.get_by_role("tab", selected=True)).to_have_text("Certificates")
    page.reload()
    expect(page.get_by_role("tabpanel", name="Certificates")).to_be_visible()
    expect(page.locator("#due")).to_be_hidden()
    page.goto(f"{url}#certificate-{ship.certificates.get(kind='IOPP').pk}")
    expect(page.locator("#certificates [open]").get_by_text("survey endorsed")).to_be_visible()
    assert serious_findings(page) == []

    page.set_viewport_size({"width": 390, "height": 800})
    for tab in page.get_by_role("tab").all():
        tab.click()
        assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.emulate_media(media="print")
    for card in ("#due", "#certificates", "#history"):
        expect(page.locator(card)).to_be_visible()
    page.emulate_media(media="screen")

    page.route("**/tabs*.js", lambda route: route.fulfill(content_type="text/javascript"))
    page.goto(f"{url}?on={TODAY}")
    expect(page.locator("#due")).to_be_visible()
    page.locator(".sx-tabs").get_by_role("link", name="Certificates").click()
    expect(page.locator("#certificates")).to_be_visible()
    expect(page.locator("#due")).to_be_hidden()
    page.goto(f"{url}?on={TODAY}#reminders")
    expect(page.locator("#history")).to_be_visible()
