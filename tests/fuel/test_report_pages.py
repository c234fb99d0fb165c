import pytest
from django.urls import reverse

from fuel.records import load_one
from ships.models import Office
from tests import fleet
from tests.browsing import words_of
from tests.fuel_reports import submit, turn_on, verified

pytestmark = pytest.mark.django_db


@pytest.fixture
def ship(client, set_today):
    set_today(fleet.day("2027-04-10"))
    client.force_login(fleet.make_user())
    ship = fleet.make_ship()
    turn_on()
    return ship


def url(slug, record, query=""):
    return reverse("dialog", args=[slug, record.pk]) + query


def test_the_form_asks_for_the_items_of_that_year_and_type(client, ship):
    def asked(ship, year):
        page = client.get(url("submit-fuel", ship, f"?year={year}")).content.decode()
        return [key in page for key in ("consumers.boilers", "teu_miles", "declared_rating")]

    assert asked(ship, 2022) == [False, False, False]
    assert asked(ship, 2025) == [False, False, True]
    assert asked(ship, 2026) == [True, False, True]
    assert asked(fleet.make_ship(ship_type="containership"), 2026) == [True, True, True]


def test_a_past_year_is_entered_and_a_fault_is_named(client, ship):
    typed = {"period": "2024-12-31", "sailed-0-distance": "far", "fuels-0-fuel": "hfo"}
    typed["fuels-0-tonnes"] = "5000"
    assert "Distance must be a number" in words_of(client.post(url("submit-fuel", ship), typed))
    page = client.post(
        url("submit-fuel", ship), typed | {"sailed-0-distance": "60 000"}, follow=True
    )
    assert "Rating for 2024 C" in words_of(page)
    assert ship.due.get(key="fuel_verification:2024-12-31").closes is None


def test_a_correction_starts_from_the_verified_figures_and_asks_why(client, ship):
    report = verified(ship, net_tonnage=18_000.5, innovative_technology="<b>Sails</b>")
    assert "&lt;b&gt;Sails" in client.get(report.get_absolute_url()).content.decode()
    address = url("submit-fuel", ship, "?end=2026-12-31")
    initial = client.get(address).context["form"].initial
    typed = {"period": "2026-12-31"} | {
        f"{group}-{number}-{key}": value
        for group, rows in initial.items()
        if isinstance(rows, list)
        for number, row in enumerate(rows)
        for key, value in row.items()
    }
    assert "Give the reason for correcting it" in words_of(client.post(address, typed))
    client.post(address, typed | {"reason": "To try it"})
    assert load_one(ship).open(report.end).figures == report.figures


def test_a_ship_manager_records_the_rating_and_statement_in_one_form(client, ship):
    Office.objects.update(kind=Office.Kind.MANAGER)
    page = words_of(client.get(submit(ship).get_absolute_url()))
    assert ("Record the rating" in page, "Verify the report" in page) == (True, False)
    typed = {"period": "2026-12-31", "rating": "C", "issued_on": "2 Apr 2027", "number": "S-7"}
    client.post(url("record-statement", ship), typed)
    page = words_of(client.get(load_one(ship).reports[0].get_absolute_url()))
    assert "S-7 Issued on 2 Apr 2027, valid until 31 May 2028" in page


def test_a_small_ship_is_told_why_she_has_no_report(client, ship):
    small = fleet.make_ship(gross_tonnage=900)
    for slug in ("submit-fuel", "record-statement"):
        assert "under 5,000 GT" in words_of(client.get(url(slug, small)))


def test_the_work_queue_lists_a_report_once_it_has_opened(client, ship, set_today):
    assert "Fuel reports and corrective plans" in words_of(client.get("/"))
    set_today(fleet.day("2026-12-22"))
    assert "Fuel report" not in words_of(client.get("/"))


def test_the_page_rounds_a_cii_as_the_statement_does(client, ship):
    page = words_of(client.get(submit(ship, tonnes=7000).get_absolute_url()))
    assert "Attained CII 6.487 " in page
