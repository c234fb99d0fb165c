import re
from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.fleet import histories
from reports.dashboards.charts import percent
from reports.dashboards.compaction import compact
from reports.dashboards.views import DASHBOARDS
from ships.models import Company, Ship
from ships.roles import Role
from ships.services import update_particulars
from surveys.services import certification, findings, ship_events
from tests import efficiency, fleet
from tests.fleet import at
from tests.reports.links import exported, figures, page

pytestmark = pytest.mark.django_db
TODAY = date(2026, 9, 10)
PAGES = [reverse(each.route) for each in DASHBOARDS if each.route != "dashboard-fuel"]


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user(Role.VIEWER))
    return client


@pytest.fixture(scope="class")
def varied_fleet(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        histories.build(TODAY, 60)
        first, second, *_others = Ship.objects.order_by("pk")
        ship_events.withdraw_from_service(first, **at(TODAY), on=TODAY, reason="Recycled")
        update_particulars(second, **at(TODAY), ship_type="tanker", company=first.company)
        fleet.make_ship(TODAY, flag=None, ship_type="")
        fleet.certified_ship("2021-06-01")
        efficiency.newbuilding()
        yield
        transaction.set_rollback(True)


def follow_every_link(client, pages, **params):
    found = {figure for url in pages for figure in figures(page(client, url, **params))}
    assert {(url, len(exported(client, url))) for url, _count in found} == found
    return found


def tile(client, route, title, **params):
    html = page(client, reverse(route), **params)
    return re.search(rf"<dt>{title}</dt><dd[^>]*><a [^>]*>([^<]*)", html)[1]


@pytest.mark.usefixtures("varied_fleet")
@pytest.mark.slow
class TestEveryNumberAgreesWithItsList:
    def test_for_the_whole_fleet(self, office):
        found = follow_every_link(office, PAGES)
        lists = {url.split("?")[0] for url, count in found if count}
        names = ("ships", "due", "surveys", "certificates", "findings", "lapses", "indices")
        assert lists == {f"/{name}/" for name in (*names, "certificates/status")}

    @pytest.mark.parametrize(
        "params",
        [
            {"flag": "PA", "period": "5y"},
            {"type": "tanker,unknown", "flag": "LR,MH,unknown", "period": "2024"},
            {"type": "bulk_carrier", "period": "all"},
        ],
    )
    def test_under_a_filter(self, office, params):
        assert sum(count for _url, count in follow_every_link(office, PAGES, **params)) > 20

    def test_for_one_company(self, office):
        company = Company.objects.order_by("pk")[1]
        follow_every_link(office, PAGES, company=company.pk, period="10y")
        assert tile(office, "dashboard", "Ships", company=company.pk) == str(
            company.ships.exclude(state="withdrawn").count()
        )

    def test_years_later_with_no_change_and_no_scheduler(self, client, set_today):
        set_today(TODAY + timedelta(days=700))
        client.force_login(fleet.make_user(Role.VIEWER))
        follow_every_link(client, [PAGES[0], PAGES[1], PAGES[4]])
        assert int(tile(client, "dashboard", "IAPP not valid")) > 50

    def test_settling_changes_no_number(self, office):
        before = [figures(page(office, url)) for url in PAGES]
        compact(TODAY)
        assert [figures(page(office, url)) for url in PAGES] == before

    def test_a_company_user_is_shown_what_the_office_sees_for_that_company(self, office):
        company = Company.objects.order_by("pk")[1]
        expected = [figures(page(office, url, company=company.pk)) for url in PAGES]
        office.force_login(fleet.make_user(company=company))
        for url, wanted in zip(PAGES, expected, strict=True):
            theirs = {(link.replace(f"company={company.pk}&", ""), n) for link, n in wanted}
            assert figures(page(office, url)) == theirs
        other = Company.objects.exclude(pk=company.pk).first()
        refused = page(office, PAGES[0], company=other.pk)
        assert not figures(refused)
        assert other.name not in refused

    @pytest.mark.parametrize(("url", "most"), list(zip(PAGES, (17, 12, 13, 11, 13), strict=True)))
    def test_the_queries_do_not_grow_with_the_fleet(self, office, url, most):
        def queries():
            with CaptureQueriesContext(connection) as captured:
                page(office, url)
            return len(captured)

        before = queries()
        for _ in range(3):
            fleet.make_ship(TODAY, company=fleet.make_company())
        assert queries() == before <= most


def test_a_certificate_stops_counting_as_valid_on_the_day_after_her_window(client, set_today):
    fleet.certified_ship("2022-03-16")
    viewer = fleet.make_user(Role.VIEWER)
    for day, expected in ((date(2023, 6, 15), "0"), (date(2023, 6, 16), "1")):
        set_today(day)
        client.force_login(viewer)
        assert tile(client, "dashboard", "IAPP not valid") == expected
        assert tile(client, "dashboard", "Surveys overdue") == expected
        assert tile(client, "dashboard-windows", "Still lapsed or expired") == expected


def test_a_late_survey_lowers_the_share_and_leaves_a_lapse(office):
    punctual, late = fleet.certified_ship("2025-03-16"), fleet.certified_ship("2025-03-16")
    fleet.hold_survey(punctual, "annual", "2026-06-15")
    fleet.hold_survey(late, "annual", "2026-06-23", revalidation_reason="No berth")
    assert tile(office, "dashboard", "Inside the window") == "50%"
    assert tile(office, "dashboard", "Inside the window", period="2025") == "–"
    found = follow_every_link(office, [PAGES[1]])
    (week,) = (url for url, count in found if "length=week&status=lapsed" in url and count)
    (lapse,) = exported(office, week)
    assert (lapse["First day"], lapse["Last day"], lapse["Days"]) == (
        "2026-06-16",
        "2026-06-22",
        "7",
    )


def test_a_survey_stops_falling_due_when_the_certificate_runs_out(client, set_today):
    ship = fleet.certified_ship("2022-03-16")
    set_today(date(2027, 3, 16))
    client.force_login(fleet.make_user(Role.VIEWER))
    follow_every_link(client, PAGES)
    assert tile(client, "dashboard-certificates", "Last day this month") == "1"
    assert ship.due.count() > ship.due.outstanding(date(2027, 3, 16)).count()


def test_an_extension_moves_the_expiry_to_its_last_day(client, set_today):
    ship = fleet.make_ship("2022-03-16")
    certificate = fleet.certify(ship)
    for year, kind in enumerate(("annual", "intermediate", "annual", "annual"), 2023):
        fleet.hold_survey(ship, kind, date(year, 3, 15))
    set_today(date(2027, 3, 10))
    client.force_login(fleet.make_user(Role.VIEWER))
    assert tile(client, "dashboard-certificates", "Last day this month") == "1"
    certification.extend_certificate(
        certificate, **at("2027-03-10"), paragraph="9.6", reason="Short voyages"
    )
    assert tile(client, "dashboard-certificates", "Last day this month") == "0"
    assert tile(client, "dashboard-certificates", "Last day next month") == "1"


def test_findings_age_from_one_band_into_the_next(client, set_today):
    survey = fleet.survey_in_progress(fleet.make_ship(), "initial", "2026-08-11")
    details = {"regulation": "13", "severity": "minor", "description": "No record book"}
    findings.raise_finding(survey, **at("2026-08-11"), **details, due_on=TODAY)
    viewer = fleet.make_user(Role.VIEWER)
    for day, band, overdue in ((TODAY, "Up to 30", "0"), (date(2026, 9, 11), "31 to 90", "1")):
        set_today(day)
        client.force_login(viewer)
        assert f'title="{band} days: 1"' in page(client, PAGES[2])
        assert tile(client, "dashboard-findings", "Overdue") == overdue
        follow_every_link(client, [PAGES[2]])


def test_the_mean_attained_eedi_is_set_against_the_mean_required(office):
    for value in (3.0, 3.6):
        design = {"entered_attained": {"value": value, "source": "Class"}}
        efficiency.verified_file(efficiency.newbuilding(), "2024-02-01", design)
    row = re.search(r"Bulk carrier <span.*?</tr>", page(office, PAGES[4]), re.DOTALL)[0]
    assert "Phase 2" in row
    assert re.findall(r">([^<>]+)</a>", row) == ["94%", "3.30", "3.50", "1", "1", "2"]


def test_an_empty_office_has_dashboards_of_noughts(office):
    assert {count for _url, count in follow_every_link(office, PAGES, period="all")} == {0}


def test_an_unknown_period_shows_no_number(office):
    html = page(office, PAGES[0], period="lately")
    assert "Choose one of the periods." in html
    assert not figures(html)


@pytest.mark.parametrize(
    ("part", "whole", "text"),
    [(999, 1000, ">99%"), (1, 1000, "<1%"), (5, 5, "100%"), (0, 5, "0%"), (0, 0, "–")],
)
def test_a_share_is_never_rounded_to_all_or_none(part, whole, text):
    assert percent(part, whole) == text
