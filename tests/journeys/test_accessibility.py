"""axe-core on our own pages of the demo fleet, and no page wider than a tablet."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browsing import sign_in

pytestmark = pytest.mark.once


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [
        f"{page.url}: {each['id']} at {each['nodes'][0]['html'][:150]}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def links(page, selector):
    return page.locator(selector).evaluate_all("links => links.map(link => link.href)")


@pytest.mark.parametrize(("colours", "width"), [("light", 1360), ("dark", 768)])
def test_no_page_has_a_serious_finding(page, demo, colours, width):
    page.emulate_media(color_scheme=colours)
    page.set_viewport_size({"width": width, "height": 1000})
    page.goto(demo.url)
    findings = serious_findings(page)
    sign_in(page, demo.url, "admin", demo.password)
    assert page.evaluate("document.documentElement.classList.contains('dark')") == (
        colours == "dark"
    )
    ship = links(page, "#findings li a[href^='/ships/']")[0]
    urls = [url for url in links(page, ".sx-sidebar a") if "/admin/" not in url]
    urls += [ship, f"{ship}history/", f"{demo.url}/search/?q=a", f"{demo.url}/queue/upcoming/"]
    page.goto(f"{demo.url}/surveys/?state=in_progress")
    urls += links(page, "tbody a[href^='/surveys/']")[:1]
    assert len(set(urls)) > 15
    for url in dict.fromkeys(urls):
        page.goto(url)
        findings += serious_findings(page)
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            findings.append(f"{url} is wider than the screen")
    page.goto(ship)
    page.get_by_role("link", name="Book a survey").click()
    page.wait_for_selector("dialog[open]")
    findings += serious_findings(page)
    assert not findings, "\n".join(findings)
