from datetime import date

import pytest
from playwright.sync_api import expect

from tests import fleet
from tests.browsing import confirm, sign_in
from tests.other_certificates import TODAY

pytestmark = [
    pytest.mark.django_db(transaction=True),
    pytest.mark.needs("chromium"),
    pytest.mark.once,
    pytest.mark.slow,
]


def test_choosing_a_type_changes_the_fields_and_keeps_what_was_entered(
    page, live_server, set_today
):
    set_today(date.fromisoformat(TODAY))
    ship = fleet.make_ship()
    sign_in(page, live_server.url, fleet.make_user().username)
    page.goto(live_server.url + ship.get_absolute_url())
    page.locator("a[href*=record-certificate]").first.dispatch_event("click")
    dialog = page.locator("dialog[open]")
    dialog.get_by_label("Date of issue").fill("1 Dec 2026")
    scan = {"name": "raft.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    dialog.get_by_label("Scan").set_input_files(scan)
    dialog.get_by_label("Certificate").select_option("OTHER")
    dialog.get_by_label("Title").fill("Port life raft")
    dialog.get_by_label("Or renewed every").fill("12")
    expect(dialog.get_by_text("A new one falls due by 1 Dec 2027.")).to_be_visible()
    expect(dialog.get_by_label("Term")).to_have_count(0)
    confirm(page)
    assert ship.certificates.get(title="Port life raft").scans.get().name == "raft.pdf"
