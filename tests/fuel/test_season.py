from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from certificates.documents.content import grouped
from certificates.verification.standing import public_standing
from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services import reports, statements
from fuel.services.switch import follow_fuel
from operations.audit import Audit
from operations.deriving import derive_afresh, newly_expired
from regulations.reasons import Refusal
from reminders.models import Mail
from reminders.sweep import sweep
from ships.models import Office, Ship
from ships.models.base import Frozen
from ships.roles import NotAllowed, Role
from ships.services import update_particulars
from surveys.due.records import load
from surveys.due.trading import answer_for
from surveys.models import CertificateStanding, DueItem, Standing
from surveys.services import certification, seemp, ship_events
from tests import fleet, pdfs
from tests.fleet import at, day
from tests.fuel_reports import TONNES, figures, hand_in_plan, issue, submit, turn_on, verified

pytestmark = pytest.mark.django_db


@pytest.fixture
def ship():
    ship = fleet.make_ship(company=fleet.make_company("Seller"))
    turn_on()
    return ship


def due(ship):
    items = DueItem.objects.filter(ship=ship, certificate_kind="SOC")
    return {item.key: item.closes and str(item.closes) for item in items}


def standing(ship, on):
    """The Statement's status, which the stored row must give too."""
    found = [c for c in fleet.status(ship, on).certificates if c.series.kind == "SOC"]
    status = found[0].standing.status.value if found else "none"
    assert CertificateStanding.objects.get(ship=ship, kind="SOC").status_on(day(on)) == status
    return status


def sell(ship, on, name="Buyer"):
    buyer = fleet.make_company(name)
    return update_particulars(ship, **at(on), company=buyer, company_since=day(on))


def test_an_office_that_has_it_off_loads_nothing_and_takes_no_report():
    ship = fleet.make_ship()
    with pytest.raises(Refusal, match="are off"):
        submit(ship)
    assert (due(ship), load([ship.pk])[0].sources) == ({}, {})


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        ("2026-12-21", {"fuel_report:2026-12-31": "2027-03-31"}),
        ("2027-04-01", {"fuel_report:2027-12-31": "2028-03-31"}),
    ],
)
def test_duties_begin_with_the_next_report(on, expected):
    ship, small = fleet.make_ship(), fleet.make_ship(gross_tonnage=4999)
    turn_on(on)
    assert (due(ship), due(small)) == (expected, {})
    assert "fuel_report" not in [item.kind for item in fleet.status(ship, on).due]
    follow_fuel(False, **at(on))
    assert due(ship) == {}


def test_a_report_goes_from_submission_to_imo(ship):
    following = {"fuel_report:2027-12-31": "2028-03-31"}
    report = submit(ship)
    assert (report.rating, report.warnings) == ("C", [])
    assert due(ship) == following | {"fuel_verification:2026-12-31": "2027-05-31"}
    reports.return_report(report, **at("2027-02-11"), reason="The miles are 2025's.")
    assert due(ship) == following | {"fuel_report:2026-12-31": "2027-03-31"}
    assert "miles are 2025's" in ship.due.get(key="fuel_report:2026-12-31").reason
    again = verified(ship, "2027-02-20", distance=61_000)
    assert (again.pk, again.reported_on) == (report.pk, date(2027, 2, 10))
    assert due(ship) == following | {"statement:2026-12-31": "2027-05-31"}
    statement = issue(report)
    assert (statement.number, statement.expires_on) == ("SOC-000001", date(2028, 5, 31))
    assert due(ship) == following | {"fuel_to_imo:2026-12-31": "2027-04-20"}
    statements.mark_sent(report, **at("2027-03-21"))
    assert due(ship) == following
    assert [standing(ship, on) for on in ("2028-05-31", "2028-06-01")] == ["valid", "expired"]
    assert list(Audit(day("2027-03-21")).problems()) == []


def test_the_statement_counts_in_the_verdict_both_live_and_stored():
    ship = fleet.certified_ship("2026-11-01", gross_tonnage=32_000)
    certification.record_certificate(
        ship, **at("2026-11-01"), kind="IEE", number="E-1", issued_on=day("2020-01-01")
    )
    turn_on()

    def verdicts(*days):
        stored = Standing.objects.get(ship=ship)
        live = [fleet.status(ship, on).trading.answer for on in days]
        assert live == [stored.may_trade_on(day(on)) for on in days]
        return live

    assert verdicts("2026-12-21", "2027-05-31", "2027-06-01") == ["yes", "yes", "no"]
    issue(verified(ship))
    assert verdicts("2027-06-01") == ["yes"]


def test_verified_figures_are_frozen_and_a_correction_supersedes_them(ship):
    report = verified(ship)
    first = issue(report)
    report.refresh_from_db()
    report.rating = "A"
    with pytest.raises(Frozen), transaction.atomic():
        report.save()
    with pytest.raises(Refusal, match="reason for correcting"):
        submit(ship, "2027-04-01", tonnes=TONNES["A"])
    correction = submit(ship, "2027-04-01", tonnes=TONNES["A"], reason="A note counted twice")
    assert load_one(ship).ratings() == {2026: "C"}
    assert due(ship)["fuel_to_imo:2026-12-31"] == "2027-04-20"
    reports.verify_report(correction, **at("2027-04-02"))
    assert load_one(ship).ratings() == {2026: "A"}
    assert due(ship)["statement:2026-12-31"] is None
    second = issue(correction, "2027-04-03")
    first.refresh_from_db()
    shown = [public_standing(each, day("2027-04-03")).status for each in (first, second)]
    assert shown == ["superseded", "valid"]
    assert public_standing(second, day("2028-06-01")).status == "expired"


def test_an_e_holds_back_the_statement_until_a_plan_is_verified_with_part_iii(ship):
    seemp.verify_seemp(ship, **at("2027-01-10"), part="III", revision="Routine")
    report = verified(ship, tonnes=TONNES["E"])
    assert due(ship)["corrective_plan:2026-12-31"] == "2027-03-10"
    with pytest.raises(Refusal, match="rated E for 2026"):
        issue(report)
    hand_in_plan(report, "2027-03-01")
    assert "corrective_plan:2026-12-31" not in due(ship)
    assert "awaits verification" in ship.due.get(kind="seemp_part_iii").reason
    with pytest.raises(Refusal, match="corrective plan"):
        issue(report)
    verification = seemp.verify_seemp(ship, **at("2027-03-05"), part="III")
    seemp.void_seemp_verification(verification, **at("2027-03-06"), reason="Wrong ship")
    assert "corrective_plan:2026-12-31" in due(ship)
    hand_in_plan(report, "2027-03-07")
    seemp.verify_seemp(ship, **at("2027-03-08"), part="III")
    assert issue(report).particulars["statement"]["corrective_plan"]


@pytest.mark.parametrize(("earlier", "planned"), [("DD", True), ("CD", False)])
def test_a_d_waits_for_the_two_ratings_before_it(ship, earlier, planned):
    report = verified(ship, tonnes=TONNES["D"])
    with pytest.raises(Refusal, match="rating for 2024 and rating for 2025"):
        issue(report)
    for year, rating in zip((2024, 2025), earlier, strict=True):
        statements.record_statement(ship, **at("2027-02-11"), year=year, rating=rating)
    assert ("corrective_plan:2026-12-31" in due(ship)) == planned
    assert not any("2024" in key or "2025" in key for key in due(ship))


def test_a_year_with_no_miles_goes_to_a_person(ship):
    report = submit(ship, tonnes=300, distance=0)
    batch = reports.verify_reports([report], **at("2027-02-11"))
    assert "no miles" in str(batch.refused[0][1])
    report = reports.verify_report(report, **at("2027-02-11"), note="Laid up all year")
    assert (report.outcome, issue(report).particulars["statement"]["rating"]) == ("no_miles", "")


def test_reports_without_warnings_are_verified_in_one_step_and_certified_in_another(ship):
    poor, odd = fleet.make_ship(), fleet.make_ship()
    submit(ship), submit(poor, tonnes=TONNES["E"]), submit(odd, deadweight=60_000)
    passed = reports.verify_reports(FuelReport.objects.all(), **at("2027-03-01"))
    assert [report.ship for report in passed.done] == [ship, poor]
    issued = statements.issue_statements(FuelReport.objects.all(), **at("2027-03-02"))
    assert [report.statement.number for report in issued.done] == ["SOC-000001"]
    assert [refusal.paragraph for _, refusal in issued.refused] == ["6.8", "6.6"]
    assert list(Audit(day("2027-03-02")).problems()) == []


def test_a_sale_gives_a_part_year_with_its_statement_and_the_rating_covers_the_year(ship):
    sell(ship, "2027-07-01")
    assert due(ship)["fuel_handover:2027-06-30"] == "2027-08-01"
    part = verified(ship, "2027-07-05", year=2027, end="2027-06-30", tonnes=4000, distance=30_000)
    assert (part.kind, part.rating, part.company.name) == ("transfer", "", "Seller")
    assert issue(part, "2027-07-06").expires_on == date(2029, 5, 31)
    rest = verified(ship, "2028-02-01", year=2027, tonnes=1000, distance=30_000)
    assert (rest.start, rest.company.name) == (date(2027, 7, 1), "Buyer")
    assert rest.attained == pytest.approx(5000 * 3.114e6 / (56_000 * 60_000))
    assert issue(rest, "2028-02-02").particulars["statement"]["rated_from"] == "2027-01-01"
    part.refresh_from_db()
    assert public_standing(part.statement, day("2028-02-02")).status == "valid"

    changes = {"year": 2027, "end": "2027-06-30", "tonnes": 4100, "distance": 30_000}
    verified(ship, "2028-03-01", reason="One more delivery note", **changes)
    again = load_one(ship).open(rest.end)
    assert (again.corrects, again.attained > rest.attained) == (rest, True)


def test_a_change_of_flag_splits_the_year_and_one_from_before_the_switch_is_not_overdue():
    ship = fleet.make_ship()
    ship_events.change_flag(
        ship, **at("2026-05-01"), flag=fleet.flag("LR"), on=day("2026-05-01"), reason="Sold"
    )
    turn_on()
    assert due(ship) == dict.fromkeys(
        ("fuel_report:2026-04-30", "fuel_report:2026-12-31"), "2027-03-31"
    )
    part = submit(ship, end="2026-04-30", tonnes=1700, distance=20_000)
    rest = submit(ship, tonnes=3300, distance=40_000)
    assert (part.flag_id, rest.flag_id) == ("MT", "LR")
    with pytest.raises(Refusal, match="whole year"):
        reports.verify_report(rest, **at("2027-02-11"))


def test_earlier_companies_are_kept_and_a_corrected_mistake_is_no_change(ship):
    def periods():
        return [(p.company.name, p.since and str(p.since)) for p in load_one(ship).companies]

    sell(ship, "2027-03-01"), sell(ship, "2027-09-01", "Third")
    assert periods() == [("Seller", None), ("Buyer", "2027-03-01"), ("Third", "2027-09-01")]
    update_particulars(ship, **at("2027-09-02"), company_since=day("2027-08-15"))
    assert periods()[1:] == [("Buyer", "2027-03-01"), ("Third", "2027-08-15")]
    update_particulars(ship, **at("2027-09-03"), company_since=None)
    update_particulars(ship, **at("2027-09-04"), name="RENAMED")
    assert periods() == [("Seller", None), ("Third", "2027-03-01")]


def test_a_new_ship_lacks_no_statement_before_her_first_is_due(ship):
    new = fleet.make_ship("2027-02-01", delivery_date=date(2027, 2, 1))
    assert due(new) == {"fuel_report:2027-12-31": "2028-03-31"}
    assert [standing(new, on) for on in ("2028-05-31", "2028-06-01")] == ["not_required", "lapsed"]
    with pytest.raises(Refusal, match="not yet delivered"):
        submit(new)


def test_a_ship_taken_over_after_the_deadline_is_asked_for_her_statement_without_a_date(ship):
    late = fleet.make_ship("2027-08-01")
    assert due(late) == {"statement:2026-12-31": None, "fuel_report:2027-12-31": "2028-03-31"}
    assert answer_for(CertificateStanding.objects.get(ship=late).status_on(day("2027-08-01"))) == (
        "cannot_tell"
    )


def test_a_withdrawn_ship_makes_a_closing_report_and_then_her_cycle_stops(ship):
    ship_events.withdraw_from_service(ship, **at("2026-12-22"), on=day("2026-10-31"), reason="Sunk")
    assert due(ship) == {"fuel_report:2026-10-31": "2027-03-31"}
    report = verified(ship, tonnes=TONNES["E"])
    assert (report.kind, due(ship)) == ("closing", {"fuel_to_imo:2026-10-31": "2027-03-10"})
    statements.mark_sent(report, **at("2028-02-11"))
    assert due(ship) == {}


def test_a_ship_manager_records_what_others_issued(ship):
    Office.objects.update(kind=Office.Kind.MANAGER)
    own = submit(ship)
    assert "statement:2026-12-31" in due(ship)
    with pytest.raises(Refusal, match="ship manager"):
        reports.verify_report(own, **at("2027-02-11"))
    given = {"year": 2026, "rating": "c", "issuer": "A society", "issued_on": day("2027-04-01")}
    with pytest.raises(Refusal, match="31 May 2028 at most"):
        statements.record_statement(ship, **at("2027-04-02"), **given, expires_on=day("2029-05-31"))
    report = statements.record_statement(ship, **at("2027-04-02"), **given, number="S-1")
    assert (report.rating, report.figures) == ("C", own.figures)
    assert (list(due(ship)), standing(ship, "2028-05-31")) == (["fuel_report:2027-12-31"], "valid")


def test_a_statement_from_a_list_of_certificates_meets_its_year_and_has_no_renewal(ship):
    dates = {"issued_on": day("2027-04-01"), "expires_on": day("2028-05-31")}
    certification.record_certificate(ship, **at("2027-04-02"), kind="SOC", number="S-1", **dates)
    assert list(due(ship)) == ["fuel_report:2027-12-31"]


def test_voiding_a_report_voids_its_statement_and_makes_the_year_due_again(ship):
    report = verified(ship)
    issue(report)
    with pytest.raises(NotAllowed):
        reports.void_report(report, **at("2027-04-01", fleet.make_user(Role.SURVEYOR)), reason="x")
    reports.void_report(report, **at("2027-04-01"), reason="Her sister's")
    assert "fuel_report:2026-12-31" in due(ship)
    assert standing(ship, "2027-06-01") == "lapsed"


def test_the_year_s_duty_opens_with_no_scheduler_and_the_next_is_derived_later(ship):
    new_year = date(2027, 1, 1)
    assert not DueItem.objects.in_state("open", new_year - timedelta(1)).filter(kind="fuel_report")
    assert DueItem.objects.in_state("open", new_year).filter(kind="fuel_report")
    assert list(newly_expired(new_year - timedelta(1))) == []
    assert list(Audit(day("2027-07-01")).problems()) == []
    derive_afresh(newly_expired(day("2027-07-01")), day("2027-07-01"))
    assert list(due(ship)) == ["fuel_report:2026-12-31", "fuel_report:2027-12-31"]
    assert list(newly_expired(day("2027-07-01"))) == []
    assert list(Audit(day("2027-12-01")).problems()) == []


def test_a_company_reports_for_its_own_ships_only_and_verifies_nothing(ship):
    own, other = (fleet.make_user(company=c) for c in (ship.company, fleet.make_company()))
    with pytest.raises(NotAllowed):
        reports.submit_report(ship, **at("2027-02-10", other), data=figures())
    report = reports.submit_report(ship, **at("2027-02-10", own), data=figures())
    with pytest.raises(NotAllowed):
        reports.verify_report(report, **at("2027-02-10", own))
    assert not FuelReport.objects.visible_to(other)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"year": 2027}, "end"),
        ({"year": 2018}, "year"),
        ({"year": "2026"}, "year"),
        ({"distance": -1}, "distance"),
        ({"end": "31 June"}, "end"),
    ],
)
def test_bad_figures_are_refused_by_field_and_nothing_is_written(ship, changes, field):
    with pytest.raises(Refusal) as refusal:
        submit(ship, **changes)
    assert (refusal.value.field, FuelReport.objects.count()) == (field, 0)


def test_loading_takes_four_more_queries_however_many_ships(ship, django_assert_num_queries):
    for _ in range(3):
        submit(fleet.make_ship())
    ids = list(Ship.objects.values_list("pk", flat=True))
    with CaptureQueriesContext(connection) as on:
        load(ids)
    Office.objects.update(fuel_since=None)
    with django_assert_num_queries(len(on) - 4):
        load(ids)


@pytest.mark.needs("poppler")
def test_the_statement_is_a_pdf_that_the_public_can_verify(ship, client, set_today):
    set_today(day("2027-03-20"))
    statement = statements.issue_statement(verified(ship), **at("2027-03-20"))
    text = " ".join(pdfs.text_of(statement.documents.get().file.read()).split())
    for words in ("SOC-000001", "01/01/2026 – 31/12/2026", "4.634 / 4.702", "31/05/2028"):
        assert words in text
    page = client.get(f"/verify/{grouped(statement.tracking_number)}/").content.decode()
    assert "It is valid until 31 May 2028." in page
    assert "C (2026)" in page


def test_the_company_is_reminded_when_the_report_opens(ship):
    sweep(today=day("2027-01-01"))
    assert Mail.objects.get(company=ship.company).reminders.filter(kind="fuel_report")
