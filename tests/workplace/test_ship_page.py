from datetime import date

import pytest
from django.urls import reverse

from ships.services import update_particulars
from surveys.due.records import load_one
from surveys.services import certification, completion, findings, ship_events
from tests import fleet
from tests.browsing import words_of
from tests.fleet import at
from tests.pdfs import text_of
from workplace.ship.timeline import timeline

pytestmark = pytest.mark.django_db
MARKUP = '<script>alert("x")</script> #panic()'


@pytest.fixture
def look(client, set_today):
    def visit(ship, today, route="ship", user=None, **query):
        set_today(fleet.day(today))
        client.force_login(user or fleet.make_user())
        return client.get(reverse(route, args=[ship.pk]), query)

    return visit


def iapp_only(**particulars):
    """Outside chapter 4, so that only her IAPP certificate counts. It expires on 15 Mar 2027."""
    return fleet.certified_ship(domestic_only=True, **particulars)


def verdict(response):
    return response.context["verdict"].tone, response.context["verdict"].headline


def kept_up():
    ship = iapp_only()
    for year, kind in enumerate(["annual", "intermediate", "annual", "annual"], start=2023):
        fleet.hold_survey(ship, kind, date(year, 3, 1))
    return ship


def test_she_may_trade_through_the_last_day_of_her_window_and_not_after(look):
    ship = iapp_only()
    page = look(ship, "2023-06-15")
    assert verdict(page) == ("good", "May trade under Annex VI")
    assert "Next Annual survey By 15 Jun 2023 last day Book" in words_of(page)
    assert verdict(look(ship, "2023-06-16")) == ("danger", "May not trade: IAPP certificate lapsed")
    assert verdict(look(ship, "2027-03-16"))[1] == "May not trade: IAPP certificate expired"


def test_what_is_unknown_is_never_green(look):
    taken_over = fleet.make_ship(domestic_only=True)
    dates = {"issued_on": date(2021, 1, 1), "expires_on": date(2025, 12, 31)}
    certification.record_certificate(taken_over, **at("2023-01-01"), number="1", **dates)
    unknown = (fleet.make_ship(), fleet.make_ship(gross_tonnage=None), fleet.certified_ship())
    for ship in (taken_over, *unknown):
        assert verdict(look(ship, "2023-01-01"))[0] == "unknown"
    assert "overdue" not in words_of(look(taken_over, "2023-01-01")).split("What is due")[-1]


def test_a_major_finding_and_a_voyage_to_the_port_of_survey_are_warnings(look):
    ship = iapp_only()
    survey = fleet.survey_in_progress(ship, "annual", "2023-03-01")
    found = {"regulation": "13", "severity": "major", "description": "No file"}
    findings.raise_finding(survey, **at("2023-03-01"), **found, due_on=date(2023, 4, 1))
    assert verdict(look(ship, "2023-03-01")) == ("warning", "Valid, with a major finding open")
    ship = kept_up()
    ground = {"paragraph": "9.5", "port": "Busan", "reason": "At sea"}
    certification.extend_certificate(ship.certificates.get(), **at("2027-03-10"), **ground)
    assert verdict(look(ship, "2027-03-15"))[0] == "good"
    assert verdict(look(ship, "2027-03-16")) == ("warning", "May sail only to her port of survey")


def test_a_ship_out_of_service_is_neither_green_nor_red(look):
    ship = iapp_only()
    ship_events.withdraw_from_service(ship, **at("2023-01-01"), on=date(2023, 1, 1), reason="Sold")
    assert verdict(look(ship, "2024-01-01")) == ("neutral", "Withdrawn from service")


def test_the_next_survey_comes_before_the_verifications_that_join_it(look):
    rows = look(fleet.certified_ship(), "2022-06-01").context["due"]
    assert rows[0].what == "Annual survey"
    bookable = [row.what for row in rows if any(a.slug == "book-survey" for a in row.actions)]
    assert bookable == ["Annual survey", "Renewal survey"]


@pytest.mark.parametrize("typed", ["2023-06-16", "16 Jun 2023", "June 16, 2023", "16/06/2023"])
def test_another_day_shows_her_standing_then_and_offers_no_action(look, typed):
    page = look(iapp_only(), "2023-01-01", on=typed)
    assert verdict(page)[0] == "danger"
    assert "on 16 Jun 2023, if nothing more is done" in words_of(page)
    assert not any(row.actions for row in page.context["due"]) and not page.context["more"]


def test_a_past_day_counts_only_what_had_happened(look):
    page = look(kept_up(), "2026-06-01", on="2023-02-28")
    assert page.context["due"][0].item.closes == date(2023, 6, 15)
    assert [mark.tone for mark in page.context["timeline"].windows] == ["warning"] + ["info"] * 4


@pytest.mark.parametrize("typed", ["03/04/2023", "soon", "31 Feb 2023", "9999-12-31", "0001-01-01"])
def test_a_day_that_cannot_be_read_is_explained_and_today_is_shown(look, typed):
    page = look(iapp_only(), "2023-01-01", on=typed)
    assert page.context["on"] == date(2023, 1, 1)
    assert page.context["day_fault"] and page.context["day_fault"] in words_of(page)


def test_the_timeline_places_windows_surveys_gaps_and_extensions_on_their_days():
    ship = iapp_only()
    fleet.hold_survey(ship, "annual", "2023-07-01", revalidation_reason="Held up")
    line = timeline(load_one(ship), date(2023, 8, 1))

    def days(mark):
        left, width = (part / 100 * (line.last - line.first).days for part in mark.place)
        return [
            date.fromordinal(line.first.toordinal() + round(n)) for n in (left, left + width - 1)
        ]

    term, gap = line.term
    assert days(term) == [date(2022, 3, 16), date(2027, 3, 15)]
    assert days(gap) == [date(2023, 6, 16), date(2023, 6, 30)]
    assert days(line.windows[0]) == [date(2022, 12, 15), date(2023, 6, 15)]
    assert days(line.windows[-1]) == [date(2026, 12, 15), date(2027, 3, 15)]
    assert "Held late, on 1 Jul 2023, and revalidated" in line.windows[0].why
    assert line.surveys[-1].why == "Annual survey, completed on 1 Jul 2023."
    ship = kept_up()
    ground = {"paragraph": "9.6", "reason": "Short voyages"}
    certification.extend_certificate(ship.certificates.get(), **at("2027-03-10"), **ground)
    line = timeline(load_one(ship), date(2027, 3, 10))
    assert days(line.term[1]) == [date(2027, 3, 16), date(2027, 4, 15)]


def test_the_days_before_a_reissue_are_drawn_as_certified():
    ship = iapp_only()
    old = ship.certificates.get()
    certification.reissue_certificate(old, **at("2023-01-01"), reason="Lost")
    new, earlier = timeline(load_one(ship), date(2023, 1, 2)).term
    assert earlier.why.startswith(f"{old}, followed by")
    assert sum(earlier.place) == pytest.approx(new.place.left)
    assert 0 < earlier.place.left < 5


def test_a_void_survey_stays_visible_and_the_endorsement_behind_it_is_flagged(look):
    ship = iapp_only()
    first = fleet.hold_survey(ship, "annual", "2023-03-01")
    fleet.hold_survey(ship, "annual", "2024-03-01")
    completion.void_survey(first, **at("2024-04-01"), reason="Another ship's")
    words = words_of(look(ship, "2024-04-01"))
    assert "The survey endorsed on 1 Mar 2024 no longer counts." in words
    assert "Annual survey endorsed, 1 Mar 2023 (void)" in words
    assert "Annual survey 1 Mar 2023 Void" in words.replace(" · Inside its window", "")


def test_a_company_user_may_request_a_survey_and_report_a_defect(look):
    company = fleet.make_company()
    page = look(iapp_only(company=company), "2023-01-01", user=fleet.make_user(company=company))
    assert [a.slug for a in page.context["leading"]] == ["request-survey", "report-incident"]


def test_the_history_gives_who_why_and_both_values_and_text_stays_text(look):
    ship = iapp_only(name="OLD NAME")
    update_particulars(ship, **at("2023-01-01"), name=MARKUP, reason=MARKUP)
    assert "Formerly OLD NAME, until 1 Jan 2023" in words_of(look(ship, "2023-01-02"))
    words = words_of(look(ship, "2023-01-02", "ship-history"))
    assert f"1 Jan 2023 Test office Particulars changed {MARKUP} Name: OLD NAME → {MARKUP}" in words
    for route in ("ship", "ship-history"):
        assert b"<script>alert" not in look(ship, "2023-01-02", route).content


@pytest.mark.needs("poppler")
def test_the_status_report_prints_her_standing_on_the_day_asked(look):
    ship = kept_up()
    update_particulars(ship, **at("2026-06-01"), name=MARKUP)

    def printed(**query):
        response = look(ship, "2026-06-01", "ship-status-report", **query)
        return " ".join(text_of(response.content).split())

    now, then = printed(), printed(on="2024-01-01")
    assert "May trade under Annex VI" in now and MARKUP in now
    assert "Held on 1 Mar 2024" in now
    assert "Status on 1 Jan 2024" in then and "1 Mar 2024" not in then
    assert "May not trade: IAPP certificate expired" in printed(on="2027-03-16")
    assert look(ship, "2026-06-01", "ship-status-report", on="03/04/2023").status_code == 302


@pytest.mark.needs("poppler")
def test_a_ship_with_only_a_name_and_a_number_has_a_page_and_a_report(look):
    blank = dict.fromkeys(["gross_tonnage", "deadweight", "contract_date", "delivery_date", "flag"])
    ship = fleet.make_ship(name="长江之星", ship_type="", propulsion="", **blank)
    assert "Gross tonnage Unknown" in words_of(look(ship, "2023-01-01"))
    assert "Cannot tell" in text_of(look(ship, "2023-01-01", "ship-status-report").content)
