"""The ship's card, the list, the dashboard and the steps for many reports."""

import io
import re
from html import unescape
from unittest.mock import ANY

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from certificates.documents.publishing import deferred
from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services.reports import return_report, verify_report
from fuel.services.statements import issue_statement, record_statement
from tests.browsing import words_of
from tests.fleet import at, day, make_company, make_ship, make_user
from tests.fuel_files import SEASON, follow, reported
from workplace.fuel import bulk
from workplace.fuel.section import outlook


@pytest.fixture
def office(db, client, set_today):
    set_today(day(SEASON))
    follow()
    client.force_login(make_user())
    with deferred():
        yield client


def take(client, slug, page=None):
    """Confirm a step, and go on as the page does by itself."""
    url = reverse("fuel-step", args=[slug])
    page = client.post(url, (page or client.get(url)).context["progress"])
    return take(client, slug, page) if page.context["remaining"] else page


def test_her_page_says_when_she_turns_d_and_owes_a_plan_and_what_keeps_her_at_c(office):
    report = verify_report(reported(make_ship()), **at(SEASON))
    issue_statement(report, **at(SEASON))
    said = words_of(office.get(report.ship.get_absolute_url()))
    # 4.634 against C/D boundaries of 4.690 in 2028, 4.543 in 2029 and 4.396 in 2030.
    assert "Projection if her CII stays at 4.634, as in 2026" in said
    assert "She turns D in 2029. No corrective plan is sure" in said
    assert "A saving of 5.2% keeps her at C to 2030" in said
    assert "SOC-000001 to 31 May 2028" in said


def test_the_projection_counts_the_ratings_that_others_gave(office):
    ship = make_ship()
    record_statement(ship, **at(SEASON), year=2024, rating="D")
    record_statement(ship, **at(SEASON), year=2025, rating="D", attained=5.3)
    found = outlook(load_one(ship))
    assert (found["projection"].plan_year, found["plan_owed_in"]) == (2026, 2027)
    assert [each["year"] for each in found["plot"]["columns"]] == list(range(2025, 2031))
    record_statement(ship, **at(SEASON), year=2026, rating="B")
    assert outlook(load_one(ship))["projection"] is None


def test_nothing_of_fuel_shows_while_fuel_reports_are_off(db, client):
    client.force_login(make_user())
    for url in (make_ship().get_absolute_url(), reverse("dashboard"), reverse("import")):
        assert not re.search(r"Fuel (reports|and CII)", words_of(client.get(url))), url
    for route in ("fuel-list", "fuel-due-list", "dashboard-fuel", "fuel-imo-data"):
        assert client.get(reverse(route)).status_code == 404


def test_clean_reports_pass_in_one_step_and_get_their_statements_in_another(office, monkeypatch):
    monkeypatch.setattr(bulk, "AT_ONCE", 1)
    clean, poor = reported(make_ship()), reported(make_ship(name="POOR"), "E")
    warned = reported(make_ship(), declared_rating="A")
    assert "Verified: 2." in words_of(take(office, "verify"))
    assert FuelReport.objects.get(state="submitted") == warned
    page = take(office, "issue")
    assert page.context["reasons"] == [["POOR, 2026", poor.get_absolute_url(), ANY]]
    assert "She is rated E for 2026" in words_of(page)
    assert "Issued: 1. Left as they were: 1." in words_of(page)
    assert FuelReport.objects.get(statement__isnull=False) == clean
    assert "Marked as sent: 1." in words_of(take(office, "sent"))


def test_a_report_that_came_in_after_the_page_was_opened_is_not_passed(office):
    reported(make_ship())
    page = office.get(reverse("fuel-step", args=["verify"]))
    late = reported(make_ship())
    assert "changed after you opened" in words_of(take(office, "verify", page))
    assert FuelReport.objects.get(state="submitted") == late


def test_the_spreadsheet_for_imo_holds_only_what_the_office_verified(office):
    report = verify_report(reported(make_ship(name="=1+1")), **at(SEASON))
    reported(make_ship())
    record_statement(make_ship(), **at(SEASON), year=2026, rating="A")
    file = office.get(reverse("fuel-imo-data"), {"year": 2026}).getvalue()
    header, row = CalamineWorkbook.from_filelike(io.BytesIO(file)).get_sheet_by_index(0).to_python()
    wanted = {
        "IMO number": report.ship.imo,
        "Ship name": "=1+1",
        "Distance travelled": 60000,
        "Rating": "C",
        "Heavy fuel oil (t)": 5000,
        "Heavy fuel oil, auxiliary engines, not under way (t)": 200,
    }
    assert wanted.items() <= dict(zip(header, row, strict=True)).items()


@pytest.mark.slow
def test_each_number_of_the_dashboard_opens_a_list_of_as_many(office):
    ours = make_company()
    make_ship(company=ours)
    reported(make_ship(), declared_rating="A")
    return_report(reported(make_ship()), **at(SEASON), reason="Notes are missing.")
    verify_report(reported(make_ship(ship_type="tanker", company=ours), "E"), **at(SEASON))
    issue_statement(verify_report(reported(make_ship()), **at(SEASON)), **at(SEASON))
    record_statement(make_ship(gross_tonnage=9000), **at(SEASON), year=2025, rating="B")
    for user, figures in ((None, [3, 0, 4, 2, 1]), (make_user(company=ours), [1, 0, 1, 1, 0])):
        if user:
            office.force_login(user)
        page = office.get(reverse("dashboard-fuel"), {"period": "12m"})
        assert [tile.figure.count for tile in page.context["tiles"]] == figures
        for url, count in set(re.findall(r'href="([^"]+)" data-count="([1-9]\d*)"', page.text)):
            assert office.get(unescape(url)).context["count"] == int(count), url
