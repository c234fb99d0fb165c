import re
from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reports.lists import fleet as fleet_filter
from reports.lists import views
from reports.lists.due import DueList
from reports.lists.links import list_url
from reports.lists.urls import LISTS
from ships.roles import Role
from surveys.models import DueItem
from surveys.services import booking, findings
from tests import efficiency, fleet
from tests.fleet import at
from tests.reports.links import count_on, exported, page

pytestmark = pytest.mark.django_db
TODAY = date(2024, 7, 1)
ROUTES = [kind.route for kind in LISTS.values()]


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.user = fleet.make_user()
    client.force_login(client.user)
    return client


def ship_in_every_list(**particulars):
    ship = fleet.make_ship("2022-03-16", **efficiency.KAMSARMAX | particulars)
    fleet.certify(ship)
    fleet.hold_survey(ship, "annual", "2023-06-20", revalidation_reason="No berth")
    efficiency.verified_file(ship, "2023-06-20", index="eexi")
    survey = fleet.survey_in_progress(ship, "additional", TODAY)
    details = {"regulation": "13", "severity": "minor", "description": "No record book"}
    findings.raise_finding(survey, **at(TODAY), **details, due_on=TODAY)
    return ship


def names(client, route, **params):
    return [row["Ship name"] for row in exported(client, list_url(route, **params))]


def test_a_company_user_finds_no_trace_of_another_companys_ship(office):
    own, other = fleet.make_company("Own Lines"), fleet.make_company("Rival Lines")
    ship_in_every_list(name="OURS", company=own)
    rival = ship_in_every_list(name="THEIRS", company=other, flag=fleet.flag("LR"))
    totals = {route: count_on(page(office, reverse(route))) for route in ROUTES}
    office.force_login(fleet.make_user(company=own))
    for route in ROUTES:
        html = page(office, reverse(route))
        assert "OURS" in html
        assert not re.search("THEIRS|Rival|Liberia", html), route
        assert count_on(html) * 2 == totals[route]
        assert set(names(office, route)) == {"OURS"}
        assert names(office, route, ship=rival) == names(office, route, q="THEIRS") == []
        assert "THEIRS" not in page(office, reverse(route), ship=rival.pk)
        assert "no such company" in page(office, reverse(route), company=other.pk)
    assert office.get(reverse("company-names"), {"q": "lines"}).json() == {"names": ["Own Lines"]}
    assert office.user.username not in page(office, reverse("survey-list"))


@pytest.mark.slow
def test_no_list_makes_more_queries_for_more_rows(office):
    def queries(route):
        with CaptureQueriesContext(connection) as captured:
            assert count_on(page(office, reverse(route)))
        return len(captured)

    ship_in_every_list(company=fleet.make_company())
    before = {route: queries(route) for route in ROUTES}
    ship_in_every_list(company=fleet.make_company(), flag=fleet.flag("LR"))
    assert {route: queries(route) for route in ROUTES} == before
    assert max(before.values()) <= 12


@pytest.mark.slow
def test_every_order_and_shortcut_of_every_list_opens(office):
    ship_in_every_list()
    for kind in LISTS.values():
        whole = count_on(page(office, reverse(kind.route)))
        for sort in (sign + h.sort for h in kind.headings if h.sort for sign in ("", "-")):
            assert len(names(office, kind.route, sort=sort)) == whole
        for _title, params in kind.shortcuts:
            assert count_on(page(office, reverse(kind.route), **params)) <= whole


def test_ships_are_found_by_flag_company_type_name_and_standing(office):
    owner = fleet.make_company()
    fleet.certified_ship("2024-03-16", name="Ægir", company=owner)
    fleet.certified_ship("2022-03-16", name="Борей", flag=fleet.flag("LR"), ship_type="tanker")
    fleet.make_ship(name="Cirrus", flag=None, ship_type="")
    for params, expected in [
        ({"flag": "LR"}, ["Борей"]),
        ({"flag": ["LR", "unknown"]}, ["Cirrus", "Борей"]),
        ({"flag": "PA"}, []),
        ({"company": owner}, ["Ægir"]),
        ({"type": "unknown"}, ["Cirrus"]),
        ({"q": "БОРЕЙ"}, ["Борей"]),
        ({"iapp": "valid"}, ["Ægir"]),
        ({"iapp": "lapsed", "type": "bulk_carrier"}, []),
        ({"lapsed_from": "16 Jun 2023", "lapsed_to": "2023-06-16"}, ["Борей"]),
        ({"lapsed_from": "17 Jun 2023"}, []),
    ]:
        assert sorted(names(office, "ship-list", **params)) == expected, params


def test_ships_without_a_value_sort_last_either_way(office):
    for name, tonnage in (("SMALL", 500), ("UNKNOWN", None), ("LARGE", 50_000)):
        fleet.make_ship(name=name, gross_tonnage=tonnage)
    assert names(office, "ship-list", sort="tonnage") == ["SMALL", "LARGE", "UNKNOWN"]
    assert names(office, "ship-list", sort="-tonnage") == ["LARGE", "SMALL", "UNKNOWN"]


def test_only_those_who_may_register_a_ship_are_offered_it(office):
    assert "Register a ship" in page(office, reverse("ship-list"))
    office.force_login(fleet.make_user(Role.VIEWER))
    assert "Register a ship" not in page(office, reverse("ship-list"))


def test_what_is_due_offers_each_rows_next_action(office):
    ship = fleet.certified_ship("2023-07-16")
    url = list_url("due-list", state="open", kind="window")
    assert f"/do/book-survey/{ship.pk}/" in page(office, url)
    assert count_on(page(office, f"{url}&booked=no")) == 1
    survey = booking.book_survey(ship, **at(TODAY), kind="annual", scheduled_for=TODAY)
    assert survey.get_absolute_url() in page(office, url)
    assert count_on(page(office, f"{url}&booked=not_in_time")) == 0
    booking.schedule_survey(survey, **at(TODAY), scheduled_for=date(2024, 10, 16))
    assert count_on(page(office, f"{url}&booked=no")) == 0
    assert count_on(page(office, f"{url}&booked=not_in_time")) == 1
    assert "after it closes" in page(office, url)


@pytest.mark.parametrize("day", ["2022-12-14", "2022-12-15", "2023-06-15", "2023-06-16"])
def test_the_state_filter_agrees_with_the_law_at_each_edge_of_a_window(day):
    fleet.certified_ship("2022-03-16")
    today = fleet.day(day)
    for state in ("upcoming", "open", "overdue"):
        listed = DueList.of(fleet.OFFICE, today, state=state).rows()
        assert set(listed) == {i for i in DueItem.objects.all() if i.state_on(today) == state}


def test_surveys_are_found_by_their_surveyor(office):
    for name, surveyor in (("MINE", office.user), ("NOBODYS", None)):
        booking.book_survey(
            fleet.make_ship(name=name),
            **at(TODAY),
            kind="initial",
            scheduled_for=TODAY + timedelta(days=3),
            surveyor=surveyor,
        )
    assert names(office, "survey-list", surveyor="me", state="unfinished") == ["MINE"]
    assert names(office, "survey-list", surveyor=office.user) == ["MINE"]
    assert names(office, "survey-list", surveyor="none") == ["NOBODYS"]


def test_a_certificate_whose_window_was_missed_is_listed_as_lapsed(office):
    fleet.certified_ship("2022-03-16")
    (row,) = exported(office, reverse("certificate-list"))
    assert (row["Standing"], row["Expires on"]) == ("Lapsed", "2027-03-15")
    assert ">Lapsed</span>" in page(office, reverse("certificate-list"))


@pytest.mark.slow
def test_pages_of_fifty_hold_every_ship_once(office, monkeypatch):
    ships = [fleet.make_ship(name="SAME NAME", domestic_only=True) for _ in range(52)]
    monkeypatch.setattr(views, "COUNT_LIMIT", 10)

    def listed(**params):
        return re.findall(r'<a href="/ships/(\d+)/"', page(office, "/ships/", **params))

    assert len(listed()) == 50
    assert listed() + listed(page=2) == [str(ship.pk) for ship in ships]
    assert listed(page=99) == listed(page=2)
    assert listed(page="²") == listed(page=-1) == listed()
    first = page(office, "/ships/")
    assert "More than 50 ships" in first
    assert 'rel="next"' in first
    assert count_on(page(office, "/ships/", count="all")) == 52


@pytest.mark.parametrize(
    ("params", "cause"),
    [
        ({"state": "late"}, "“late” is not one of the choices"),
        ({"flag": "\x00"}, "is not one of the choices"),
        ({"closes_to": "03/04/2027"}, "Closes to: "),
        ({"company": "9" * 30}, "Company: "),
        ({"ship": "first"}, "Ship: "),
        ({"q": "a\x00"}, "Null characters"),
        ({"sort": "ship__company__users__password"}, "can be sorted by: ship, kind"),
    ],
)
def test_a_bad_filter_names_its_cause_and_shows_nothing(office, params, cause):
    fleet.make_ship(name="HIDDEN")
    html = page(office, reverse("due-list"), **params)
    assert cause in html
    assert "HIDDEN" not in html
    refused = office.get(reverse("due-list"), params | {"format": "csv"})
    assert refused.status_code == 400
    assert cause in refused.content.decode()


def test_with_many_companies_the_name_is_typed(office, monkeypatch):
    monkeypatch.setattr(fleet_filter, "MENU_LIMIT", 1)
    north, _south = fleet.make_company("North Lines"), fleet.make_company("South Lines")
    fleet.make_ship(company=north)
    html = page(office, "/ships/", company_name="north")
    assert count_on(html) == 1
    assert f"company={north.pk}&amp;format=csv" in html
    assert 'value="North Lines"' in page(office, "/ships/", company=north.pk)
    assert "Several companies" in page(office, "/ships/", company_name="lines")
    assert "No company has" in page(office, "/ships/", company_name="west")


def test_a_misspelt_filter_in_code_is_an_error_not_a_longer_list():
    with pytest.raises(TypeError, match="no filter closes"):
        DueList.of(fleet.OFFICE, TODAY, closes=TODAY)
