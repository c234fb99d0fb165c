"""The ship's page and the status report, for a ship with certificates beyond Annex VI."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from surveys.due.records import load_one
from surveys.due.status import status_on
from surveys.services import certification, findings
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at, day
from tests.other_certificates import TODAY, record, record_survey
from tests.pdfs import text_of
from tests.workplace.whole_ship import follow, whole_ship
from workplace.ship import views
from workplace.ship.cycles import cycles
from workplace.ship.verdict import verdict

pytestmark = pytest.mark.django_db
MARKUP = '<script>alert("x")</script> #panic()'
TERM = ("2026-07-12", "2031-07-11")
# Its first window closed on 11 Oct 2026, with no survey.
LAPSED = ("2025-07-12", "2030-07-11")
EXPIRED = ("2025-02-20", "2026-02-20")


@pytest.fixture
def client(client, set_today):
    set_today(day(TODAY))
    client.force_login(fleet.make_user())
    return client


def ship_with(iapp=TERM, name="TERN", company=None, **terms):
    """Outside chapter 4, so that she needs no IEE certificate."""
    ship = fleet.make_ship(domestic_only=True, name=name, company=company)
    for kind, term in {"IAPP": iapp, **terms}.items():
        record(ship, kind, *term, number=f"{kind}-{ship.pk}")
    return ship


def needing(ship, *kinds):
    follow(*kinds)
    ship.certificates_needed = dict.fromkeys(kinds, True)
    return ship


def judged(ship, on=TODAY):
    records = load_one(ship)
    status = status_on(records, day(on))
    return status.trading.answer.value, verdict(records, status)


def printed(response):
    return " ".join(text_of(response.content).split())


@pytest.mark.parametrize(
    ("held", "followed", "answer", "tone", "headline"),
    [
        ({"IOPP": TERM}, ["IOPP"], "yes", "good", "May trade"),
        ({"IOPP": TERM}, [], "yes", "good", "May trade under Annex VI"),
        ({"IOPP": LAPSED}, ["IOPP"], "no", "danger", "May not trade: IOPP certificate lapsed"),
        (
            {"iapp": LAPSED, "IOPP": EXPIRED},
            ["IOPP"],
            *("no", "danger", "May not trade: IAPP and IOPP certificates not valid"),
        ),
        ({"IOPP": LAPSED}, [], "yes", "warning", "May trade under Annex VI, but IOPP is lapsed"),
        (
            {"IOPP": TERM, "CLASS": LAPSED},
            ["IOPP", "CLASS"],
            *("yes", "warning", "May trade, but Class is lapsed"),
        ),
        (
            {"IOPP": TERM, "CLC": EXPIRED, "WRECK": EXPIRED},
            ["IOPP"],
            *("yes", "warning", "May trade, but 2 other certificates need attention"),
        ),
        (
            {},
            ["IOPP", "SMC"],
            *("cannot_tell", "unknown", "Cannot tell: no IOPP or SMC certificate on record"),
        ),
    ],
)
def test_the_verdict_words_the_one_answer(held, followed, answer, tone, headline):
    given, found = judged(needing(ship_with(**held), *followed))
    assert (given, found.tone, found.headline) == (answer, tone, headline)


def test_one_line_names_all_that_she_lacks_and_a_bar_does_not_hide_it():
    kinds = ("IOPP", "LOAD_LINE", "SMC", "ISSC")
    line = "Not on record: IOPP, Load Line, SMC and ISSC."
    assert judged(needing(ship_with(), *kinds))[1].reason == line
    barred = judged(needing(ship_with(LAPSED, CLC=EXPIRED), *kinds))[1]
    assert barred.notes == (line, "Not counted in the verdict: CLC (expired).")


def test_an_extension_cites_its_own_instrument_and_limits_her_voyage(client):
    ship = ship_with()
    follow("SEWAGE")
    sewage = record(ship, "SEWAGE", "2021-12-20", "2026-12-19", today="2026-12-01")
    ground = {"paragraph": "9.5", "port": "Busan", "reason": "At sea"}
    certification.extend_certificate(sewage, **at("2026-12-10"), **ground)
    words = words_of(client.get(ship.get_absolute_url()))
    assert "May sail only to her port of survey Sewage:" in words
    assert f"Extended to 19 Mar 2027 , Busan {sewage.type.cite('9.5')}" in words
    assert "9.5" not in words


def test_surveys_that_close_together_are_one_row_and_each_part_can_be_booked(client):
    ship = ship_with(IOPP=TERM, LOAD_LINE=TERM, CLC=("2026-10-12", "2027-10-11"))
    page = client.get(ship.get_absolute_url())
    surveys, insurance = page.context["due_soon"]
    assert (surveys.what, insurance.what) == ("3 surveys close on 11 Oct 2027", "CLC: renewal")
    assert [row.actions[0].label for row in surveys.rows] == ["Book"] * 3
    assert surveys.actions[0].url == reverse("book-visit", args=[ship.pk]) + "?first_day=2027-04-11"
    assert "Next 3 surveys close on 11 Oct 2027" in words_of(page)
    second_year = page.context["due_later"][0]
    assert len(second_year.rows) == 3 and not any(row.actions for row in second_year.rows)


def test_equal_cycles_share_a_row_until_one_of_them_differs():
    ship = ship_with(LAPSED, IOPP=LAPSED, BWM=LAPSED)

    def rows():
        chart = cycles(load_one(ship), fleet.status(ship, TODAY))
        return [(row.names, row.status) for row in chart.rows]

    assert rows() == [(["IAPP", "IOPP", "Ballast Water"], "lapsed")]
    record_survey(ship, "IOPP", "annual", "2026-07-01")
    assert rows() == [(["IAPP", "Ballast Water"], "lapsed"), (["IOPP"], "valid")]


def test_a_superseded_certificate_folds_away_and_a_title_stays_text(client):
    ship = ship_with(CLC=EXPIRED)
    record(ship, "CLC", "2026-02-20", "2027-02-20", number="NEW")
    record(ship, "OTHER", *EXPIRED, title=MARKUP)
    page = client.get(ship.get_absolute_url())
    assert [r.certificate.number for r in page.context["past_certificates"]] == [f"CLC-{ship.pk}"]
    assert f"but {MARKUP} is expired" in words_of(page) and b"<script>alert" not in page.content


def test_only_a_ship_with_more_than_annex_vi_has_tabs(client):
    assert b"data-tabs" not in client.get(ship_with().get_absolute_url()).content
    assert b"data-tabs" in client.get(ship_with(CLC=EXPIRED).get_absolute_url()).content


@pytest.mark.slow
def test_25_certificates_are_drawn_by_their_patterns_with_no_more_queries_than_two(client):
    def opened(ship):
        client.get(ship.get_absolute_url())
        with CaptureQueriesContext(connection) as queries:
            page = client.get(ship.get_absolute_url())
        return page.context, len(queries)

    small, few = opened(ship_with(IOPP=TERM, company=fleet.make_company()))
    large, many = opened(whole_ship())
    assert [len(each["certificate_rows"]) for each in (small, large)] == [2, 25]
    assert many <= few
    chart = large["timeline"]
    rows = {row.names[0]: row for row in chart.rows}
    assert rows["SMC"].names == ["SMC", "ISSC", "Maritime Labour"]
    assert (rows["CLC"].last_day, rows["Anti-fouling"].last_day) == ("to 20 Feb 2027", "no expiry")
    tracks = dict(rows["Cargo Ship Safety"].lanes)
    assert list(tracks) == ["", "construction", "equipment", "radio", "bottom"]
    assert tracks["bottom"][0].place == chart.point(date(2028, 7, 1))
    (intermediate,) = dict(rows["Class"].lanes)["intermediate"]
    assert intermediate.place == chart.span(date(2027, 4, 11), date(2028, 10, 11))


@pytest.mark.needs("poppler")
def test_the_report_gives_last_done_due_date_and_range_with_the_overdue_first(client):
    ship = ship_with(LOAD_LINE=LAPSED, CLASS=LAPSED)
    record_survey(ship, "CLASS", "annual", "2026-07-01")
    condition = {"certificate_kind": "CLASS", "severity": "condition", "description": "Renew plate"}
    days = {"raised_on": date(2026, 7, 1), "due_on": date(2026, 12, 1)}
    findings.record_condition(ship, **at(TODAY), **condition, **days)
    text = printed(client.get(reverse("ship-status-report", args=[ship.pk])))
    assert (
        f"Status Load Line LOAD_LINE-{ship.pk} — 12 Jul 2025 11 Jul 2030 Full-term Lapsed" in text
    )
    due = text.split("Surveys due")[1]
    assert due.index("11 Apr 2026 – 11 Oct 2026 Overdue") < due.index("IAPP")
    assert "1 Jul 2026 11 Jul 2027 11 Apr 2027 – 11 Oct 2027 Upcoming" in due
    assert "Renew plate 1 Jul 2026 1 Dec 2026 Overdue" in text.split("Conditions and memoranda")[1]


@pytest.mark.needs("poppler")
def test_a_fleets_report_holds_the_selected_ships_with_the_barred_first(client):
    company, url = fleet.make_company(), reverse("fleet-status-report")
    ship_with(name="ALDER", company=company)
    ship_with(LAPSED, name="BIRCH", company=company)
    ship_with(name="CEDAR", company=fleet.make_company())
    text = printed(client.get(url, {"company": company.pk}))
    assert f"2 ships · Company: {company.name}" in text and "CEDAR" not in text
    assert text.index("BIRCH") < text.index("ALDER") and text.count("Surveys due") == 2
    client.force_login(fleet.make_user(company=company))
    own = printed(client.get(url, {"list": "matrix"}))
    assert "ALDER" in own and "CEDAR" not in own


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({}, "A status report holds at most 1 ships"),
        ({"q": "nobody"}, "No ship is selected"),
        ({"company": 999}, "There is no such company"),
        ({"q": "alder", "on": "03/04/2027"}, "03/04/2027"),
    ],
)
def test_a_fleets_report_is_refused_with_the_cause(client, monkeypatch, query, message):
    monkeypatch.setattr(views, "MOST_SHIPS", 1)
    for name in ("ALDER", "BIRCH"):
        fleet.make_ship(name=name)
    assert message in words_of(client.get(reverse("fleet-status-report"), query, follow=True))
