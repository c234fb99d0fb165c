import io
import re
from datetime import date

import pytest
from django.test import Client

from certificates.documents.publishing import deferred
from certificates.verification import limits
from ships.services import update_particulars
from surveys.services import certification, ship_events
from tests import fleet
from tests.fleet import at
from tests.pdfs import latest_pdf, qr_codes_of, stored

pytestmark = pytest.mark.usefixtures("office")


def address(certificate):
    return f"/verify/{certificate.tracking_number}/"


def standing(client, certificate):
    return re.search(r'data-status="(\w+)"', client.get(address(certificate)).text)[1]


@pytest.fixture
def certificate(set_today):
    """Without its file, which most of these tests do not need."""
    set_today(date(2022, 6, 1))
    with deferred():
        yield fleet.certify(fleet.make_ship(company=fleet.make_company("Secret Owners")))


@pytest.mark.needs("poppler")
def test_an_officer_follows_the_qr_code_on_a_phone(page, live_server, settings, set_today):
    set_today(date(2023, 4, 1))
    settings.SEXTANT_URL = live_server.url
    ship = fleet.make_ship(name="<i>STAR</i> " + "W" * 60)
    certificate = fleet.certify(ship)
    fleet.hold_survey(ship, "annual", "2023-03-01")
    pdf = latest_pdf(certificate)

    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(*qr_codes_of(pdf))
    assert page.locator("h1").inner_text() == "Valid"
    for words in ("<i>STAR</i>", "1 Mar 2023", certificate.documents.last().sha256):
        assert words in page.locator("main").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.set_input_files("#file", {"name": "c.pdf", "mimeType": "application/pdf", "buffer": pdf})
    page.get_by_role("button", name="Check the file").click()
    assert "The file is genuine." in page.get_by_role("status").inner_text()


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2023-06-15", "valid"), ("2023-06-16", "lapsed"), ("2027-03-16", "expired")],
)
def test_the_standing_follows_the_calendar_with_no_task_running(
    client, certificate, set_today, day, expected
):
    set_today(fleet.day(day))
    assert standing(client, certificate) == expected


@pytest.mark.parametrize(
    ("act", "expected"),
    [
        (certification.reissue_certificate, "superseded"),
        (certification.withdraw_certificate, "withdrawn"),
        (certification.void_certificate, "void"),
    ],
)
def test_an_ended_certificate_says_so_and_keeps_the_reason_private(
    client, certificate, act, expected
):
    update_particulars(certificate.ship, **at("2022-05-01"), name="SECRET NAME")
    successor = act(certificate, **at("2022-05-01"), reason="Secret reason")
    assert standing(client, certificate) == expected
    text = client.get(address(certificate)).text
    assert "secret" not in text.lower()
    assert "corrective" not in text
    assert not successor or successor.tracking_number not in text.replace("-", "")


def test_a_change_of_flag_ends_it(client, certificate):
    ship_events.change_flag(
        certificate.ship, **at("2022-05-01"), flag=fleet.flag("CY"), on=date(2022, 5, 1)
    )
    assert standing(client, certificate) == "ceased"


def test_a_file_is_checked_against_those_issued():
    client = Client(enforce_csrf_checks=True)
    ship = fleet.make_ship()
    certificate, other = fleet.certify(ship), fleet.certify(fleet.make_ship(name="ANOTHER"))
    first = latest_pdf(certificate)
    fleet.hold_survey(ship, "annual", "2023-03-01")
    second = latest_pdf(certificate)

    def check(pdf, url=None):
        return client.post(url or address(certificate), {"file": io.BytesIO(pdf)}).text

    assert "The file is genuine." in check(second)
    assert "an earlier version" in check(first)
    assert "matches nothing" in check(second[:500] + bytes([second[500] ^ 1]) + second[501:])
    assert "not this certificate" in check(latest_pdf(other))
    assert "ANOTHER" in check(latest_pdf(other), "/verify/")
    report = stored(ship.documents.filter(certificate=None).first())
    assert "A report is not a certificate" in check(report, "/verify/")
    assert "over 10 MB" in check(b"0" * 10_000_001)
    assert "Choose the PDF" in client.post("/verify/").text


def test_a_typed_number_is_read_however_it_is_spaced_or_cased(client, certificate):
    typed = " ".join(certificate.tracking_number.lower().replace("0", "o").replace("1", "l"))
    assert "TEST SHIP" in client.get("/verify/", {"number": typed}, follow=True).text


def test_nothing_but_the_tracking_number_of_our_own_certificate_finds_it(client, certificate):
    theirs = certification.record_certificate(
        fleet.make_ship(), **at("2022-04-01"), kind="IEE", number="X", issued_on=date(2022, 1, 1)
    )
    guesses = (certificate.pk, certificate.number, certificate.ship.imo, "%00", "-")
    for guess in (*guesses, certificate.tracking_number[:-1], theirs.tracking_number):
        assert client.get(f"/verify/{guess}/").status_code == 404
    found = client.get(address(certificate))
    assert "no-store" in found["Cache-Control"]
    assert "noindex" in found["X-Robots-Tag"]


def test_misses_shut_an_address_out_for_a_minute(client, certificate, time_machine):
    for _ in range(limits.MISSES):
        assert client.get("/verify/WRONG/").status_code == 404
    refused = client.get(address(certificate))
    assert (refused.status_code, refused["Retry-After"]) == (429, "60")
    assert client.get(address(certificate), REMOTE_ADDR="127.0.0.2").status_code == 200
    time_machine.shift(60)
    assert client.get(address(certificate)).status_code == 200


def test_true_numbers_are_limited_too_and_one_ipv6_subscriber_counts_once(
    client, certificate, monkeypatch
):
    monkeypatch.setattr(limits, "REQUESTS", 2)
    visitors = ("2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8:0:1::1")
    answers = [client.get(address(certificate), REMOTE_ADDR=visitor) for visitor in visitors]
    assert [answer.status_code for answer in answers] == [200, 200, 429, 200]
