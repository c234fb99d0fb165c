"""The lists, dashboards, search, queue and calendar, once ships hold certificates of many types."""

from datetime import date

import pytest
from django.urls import reverse

from reports import calendar_feed
from reports.dashboards.compaction import compact
from reports.dashboards.recounting import shortfall
from reports.dashboards.views import DASHBOARDS
from reports.lists.links import list_url
from surveys.services import visits
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at
from tests.other_certificates import record, record_survey
from tests.reports import several_certificates
from tests.reports.links import exported, figures, page
from tests.reports.several_certificates import TERM, TODAY
from workplace.queue import views

pytestmark = pytest.mark.django_db
PAGES = [reverse(each.route) for each in DASHBOARDS if each.route != "dashboard-fuel"]


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.user = fleet.make_user()
    client.force_login(client.user)
    return client


@pytest.fixture
def ships(office):
    return several_certificates.build()


def listed(client, route, *columns, **params):
    rows = exported(client, list_url(route, **params))
    return sorted(" ".join(row[name] for name in ("Ship name", *columns)) for row in rows)


def test_every_list_names_the_certificate_and_is_filtered_by_it(office, ships):
    record(ships[1], "LOAD_LINE", "2026-12-05", "2031-11-30", number="LL-8")
    assert listed(office, "ship-list", "May trade", may_trade="cannot_tell") == [
        "CEDAR Cannot tell"
    ]
    assert listed(office, "due-list", "Certificate", certificate="IOPP", state="open") == [
        "ALDER IOPP"
    ]
    assert listed(office, "survey-list", "Certificate", certificate="others") == ["BIRCH IOPP"]
    assert listed(office, "survey-list", certificate="annex_vi") == []
    assert listed(office, "lapse-list", "Certificate", "First day", "Last day") == [
        "BIRCH Load Line 2026-12-01 2026-12-04"
    ]
    assert listed(office, "lapse-list", certificate="annex_vi") == []
    assert listed(office, "standing-list", "Certificate", status="none") == ["CEDAR IOPP"]
    assert "is not one of the choices" in page(office, reverse("finding-list"), certificate="X")


def test_a_certificate_is_listed_with_its_status_today_and_never_as_issued(office, ships):
    assert listed(office, "certificate-list", "Standing", kind="LOAD_LINE") == [
        "ALDER Valid",
        "BIRCH Expired",
        "CEDAR Valid",
    ]
    assert listed(office, "certificate-list", "Number", status="expired") == ["BIRCH LL-7"]
    assert listed(
        office, "certificate-list", "Title", valid_until_from=TODAY, valid_until_to="2027-06-01"
    ) == ["CEDAR Life raft <1>"]
    assert "Northern Lines The company's" in words_of(
        office.get(list_url("certificate-list", kind="DOC"))
    )


def test_search_gives_the_verdict_and_the_type_of_the_certificate_found(office, ships):
    found = words_of(office.get(reverse("search"), {"q": "LL"}))
    assert "Found by Load Line LL-7" in found
    assert "May not trade" in found


@pytest.mark.slow
def test_other_certificates_move_no_figure_of_annex_vi(office):
    ship = several_certificates.ship_in_order("ALDER", None, ["IAPP"])
    before = {figure for url in PAGES for figure in figures(page(office, url))}
    record(ship, "IOPP", **TERM)
    record_survey(ship, "IOPP", "annual", "2026-11-02")
    record(ship, "SAFRADIO", **TERM)
    record(ship, "LOAD_LINE", "2021-12-01", "2026-11-30")
    record(ship, "LOAD_LINE", "2026-12-05", "2031-11-30", number="LL-8")
    assert before <= {figure for url in PAGES for figure in figures(page(office, url))}


@pytest.mark.slow
@pytest.mark.parametrize("today", [TODAY, date(2027, 3, 1)], ids=str)
def test_each_figure_of_another_certificate_opens_the_list_it_counts(
    office, ships, set_today, today
):
    set_today(today)
    office.force_login(office.user)
    compact(today)
    assert not shortfall(today)
    filters = [
        {},
        {"certificate": "LOAD_LINE"},
        {"certificate": "IOPP", "company": ships[0].company_id},
    ]
    pages = (page(office, url, **params) for url in PAGES[:4] for params in filters)
    found = {(url, count) for html in pages for url, count in figures(html) if count}
    assert {(url, len(exported(office, url))) for url, _count in found} == found
    assert sum("LOAD_LINE" in url for url, _count in found) > 5


def queue(client, slug):
    rows = client.get(reverse("queue", args=[slug])).context["rows"]
    return [((row.company or row.ship).name, row.what) for row in rows]


def test_the_queue_has_one_row_for_a_visit_and_one_for_the_companys_survey(
    office, ships, monkeypatch
):
    assert queue(office, "unbooked") == [
        ("CEDAR", "Life raft <1>: renewal"),
        ("ALDER", "3 surveys"),
        ("Northern Lines", "DOC: annual survey"),
        ("BIRCH", "Annual survey"),
        ("CEDAR", "2 surveys"),
    ]
    for cap, count in ((500, "5"), (2, "2+")):
        monkeypatch.setattr(views, "CAP", cap)
        (pile,) = (p for p in office.get("/").context["piles"] if p.queue.slug == "unbooked")
        assert (pile.count, pile.rows[1].detail) == (count, "IAPP, IOPP, Load Line")
    assert pile.rows[1].actions[0].url.startswith(reverse("book-visit", args=[ships[0].pk]))


def test_a_visit_is_whole_on_its_page_even_if_its_surveys_lie_apart_in_the_index(
    office, monkeypatch
):
    ships = [several_certificates.ship_in_order(name, None, ["IAPP"]) for name in "ABC"]
    record(ships[0], "IOPP", **TERM)
    monkeypatch.setattr(views, "SIZE", 1)
    assert queue(office, "unbooked") == [("A", "2 surveys")]


def events(user):
    found = calendar_feed.calendar(user, TODAY).walk("VEVENT")
    by_uid = {
        str(event["uid"]): (str(event["dtstart"].dt), str(event["summary"])) for event in found
    }
    assert len(by_uid) == len(found)
    return by_uid


def test_the_calendar_has_one_event_for_a_visit_under_the_uid_of_annex_vi(office):
    company = fleet.make_company("Northern Lines")
    alder, _birch = (
        several_certificates.ship_in_order(n, company, ["IAPP"]) for n in ("ALDER", "BIRCH")
    )
    before = events(office.user)
    for kind in ("IOPP", "LOAD_LINE", "DOC"):
        record(alder, kind, **TERM)
    after = events(office.user)
    assert all(after[uid][0] == day for uid, (day, _summary) in before.items())
    assert sorted(summary for day, summary in after.values() if day == "2027-02-15") == [
        "ALDER: last day, 3 surveys",
        "BIRCH: last day, Annual survey",
        "Northern Lines: last day, DOC: annual survey",
    ]


def test_a_booked_visit_is_one_row_and_one_event(office):
    ship = several_certificates.ship_in_order("ALDER", None, ["IAPP", "IOPP", "LOAD_LINE"])
    days = {"first_day": date(2027, 1, 11), "last_day": date(2027, 1, 12), "place": "Valletta"}
    visit = visits.book_visit(ship, **at(TODAY), **days)
    what = f"{visit.surveys.count()} surveys"
    assert (queue(office, "unassigned"), queue(office, "unbooked")) == ([("ALDER", what)], [])
    assert [s for day, s in events(office.user).values() if day == "2027-01-11"] == [
        f"ALDER: {what}"
    ]
    other = several_certificates.ship_in_order("BIRCH", None, ["IOPP"])
    visits.book_visit(other, **at(TODAY), **days, society="Example Register")
    assert queue(office, "unassigned") == [("ALDER", what)]
