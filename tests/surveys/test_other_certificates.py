"""Her other certificates, through the services. The dates are those of the rules' worked cases."""

from datetime import date, timedelta

import pytest

from certificates.models import Certificate
from operations.deriving import derive_afresh, newly_expired
from regulations.certificates.table import TYPES
from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from ships.services import update_particulars
from surveys.services import certification, completion, findings, flag_changes, ship_events
from surveys.services.following import follow_kinds, mark_needed
from tests import fleet
from tests.fleet import at, day
from tests.other_certificates import entry, hold, record, record_survey, summary

pytestmark = pytest.mark.django_db
TODAY = "2026-12-20"
ANNUALS = ("annual 2023-07-01", "annual 2024-10-11")


@pytest.fixture
def ship():
    return fleet.make_ship(company=fleet.make_company())


def held(ship, kind, *surveys, **fields):
    """Record a certificate that runs to 11 Jul 2027, and surveys given as "kind day track"."""
    certificate = record(ship, kind, **fields)
    for survey in surveys:
        record_survey(ship, kind, *survey.split(), reason="Laid up" if "09-01" in survey else "")
    return certificate


@pytest.mark.parametrize(
    ("kind", "surveys", "on", "expected"),
    [
        ("LOAD_LINE", ANNUALS, "2025-10-11", "valid annual 2025-04-11 2025-10-11"),
        ("LOAD_LINE", ANNUALS, "2025-10-12", "lapsed annual 2025-04-11 2025-10-11"),
        (
            "LOAD_LINE",
            ["intermediate 2023-07-01"],
            "2024-01-01",
            "valid annual 2024-04-11 2024-10-11",
        ),
        ("IOPP", ANNUALS, "2025-05-01", "valid intermediate 2025-04-11 2025-10-11"),
        ("SAFEQ", ANNUALS, "2025-05-01", "valid periodical 2025-04-11 2025-10-11"),
        (
            "SAFRADIO",
            ["periodical 2023-07-01"],
            "2024-01-01",
            "valid periodical 2024-04-11 2024-10-11",
        ),
        ("SEWAGE", [], "2026-01-01", "valid renewal 2027-04-11 2027-07-11"),
        ("SMC", [], "2025-07-11", "valid intermediate 2024-07-11 2025-07-11"),
        ("SMC", [], "2025-07-12", "lapsed intermediate 2024-07-11 2025-07-11"),
        (
            "SMC",
            ["intermediate 2024-07-10"],
            "2025-07-12",
            "lapsed intermediate 2024-07-11 2025-07-11",
        ),
        ("SMC", ["intermediate 2025-09-01"], "2025-09-01", "valid renewal 2027-04-11 2027-07-11"),
        ("MLC", ["intermediate 2025-01-01"], "2025-07-12", "valid renewal 2027-04-11 2027-07-11"),
        ("ISSC", ["intermediate 2024-03-01"], "2026-01-01", "valid renewal 2026-12-01 2027-03-01"),
        (
            "ISSC",
            ["intermediate 2024-03-01"],
            "2027-03-02",
            "expired renewal 2026-12-01 2027-03-01",
        ),
        (
            "ISSC",
            ["intermediate 2024-03-01", "intermediate 2025-03-01"],
            "2027-03-02",
            "valid renewal 2027-04-11 2027-07-11",
        ),
        (
            "CLASS",
            [*ANNUALS, "intermediate 2025-01-01"],
            "2025-05-01",
            "valid annual 2025-04-11 2025-10-11",
        ),
        (
            "CLASS",
            [*ANNUALS, "intermediate 2025-06-01"],
            "2025-11-01",
            "valid annual 2026-04-11 2026-10-11",
        ),
        (
            "CLASS",
            [*ANNUALS, "annual 2025-06-01"],
            "2025-10-12",
            "lapsed intermediate 2024-04-11 2025-10-11",
        ),
    ],
)
def test_each_type_follows_its_own_pattern(ship, kind, surveys, on, expected):
    held(ship, kind, *surveys)
    assert summary(ship, kind, on) == expected


SURVEYED = (
    "annual 2023-07-01",
    "intermediate 2024-07-01",
    "annual 2025-07-01",
    "annual 2026-06-15",
)


def test_a_missed_bottom_inspection_ends_safety_construction_until_a_certifier_records_one(ship):
    held(ship, "SAFCON", "bottom 2023-07-01", *SURVEYED)
    assert summary(ship, "SAFCON", "2026-07-01") == "valid bottom None 2026-07-01"
    assert summary(ship, "SAFCON", "2026-07-02") == "lapsed bottom None 2026-07-01"
    with pytest.raises(NotAllowed, match="SOLAS I/14"):
        record_survey(
            ship, "SAFCON", "bottom", "2026-08-01", actor=fleet.make_user(Role.COORDINATOR)
        )
    record_survey(ship, "SAFCON", "bottom", "2026-08-01", reason="No dock was free")
    assert summary(ship, "SAFCON", "2026-08-01") == "valid renewal 2027-04-11 2027-07-11"
    assert summary(ship, "SAFCON", "2026-07-15").startswith("lapsed")


def test_bottom_inspections_carry_across_a_renewal_and_the_term_needs_two(ship):
    held(ship, "SAFCON", "bottom 2025-01-10", *SURVEYED)
    assert summary(ship, "SAFCON", TODAY) == "valid bottom None 2027-07-11"
    record(ship, "SAFCON", "2026-12-01", "2031-11-30")
    assert summary(ship, "SAFCON", TODAY) == "valid bottom None 2028-01-10"


def test_with_no_bottom_inspection_on_record_the_office_is_asked_for_it(ship):
    held(ship, "SAFCON", *SURVEYED)
    found = entry(ship, "SAFCON", TODAY)
    assert (found["status"], [item["kind"] for item in found["due"]]) == (
        "valid",
        ["renewal", "confirm_record"],
    )


def test_the_combined_certificate_has_a_track_for_each_of_the_three_and_the_bottom(ship):
    held(ship, "CARGO_SAFETY", "annual 2023-07-01", "bottom 2023-07-01")
    record_survey(ship, "CARGO_SAFETY", "intermediate", "2024-07-01", "construction")
    record_survey(ship, "CARGO_SAFETY", "annual", "2024-07-01", "equipment")
    found = entry(ship, "CARGO_SAFETY", "2024-10-12")
    assert found["reason"].startswith(
        "The radio periodical survey was not completed by 11 Oct 2024"
    )
    assert [
        (item["track"], item["kind"]) for item in found["due"] if item["closes"] == "2025-10-11"
    ] == [*(("construction", "annual"), ("equipment", "periodical"), ("radio", "periodical"))]
    assert "bottom" in [item["kind"] for item in found["due"]]


def test_short_terms_and_certificates_without_surveys():
    ferry = fleet.make_ship(ship_type="roro_passenger")
    record(ferry, "PASSENGER_SAFETY", "2025-03-02", "2026-03-01")
    record(ferry, "POLAR", "2025-03-02", "2026-03-01")
    record(ferry, "SANITATION", "2026-01-10", "2026-07-09")
    record(ferry, "TONNAGE", "1989-03-02", None)
    for kind in ("PASSENGER_SAFETY", "POLAR"):
        assert summary(ferry, kind, "2026-01-01") == "valid renewal 2025-12-01 2026-03-01"
    assert summary(ferry, "SANITATION", "2026-07-10") == "expired renewal None 2026-07-09"
    assert summary(ferry, "TONNAGE", "2026-07-10") == "valid"
    with pytest.raises(Refusal, match="SOLAS I/14"):
        record(ferry, "PASSENGER_SAFETY", "2026-03-01", "2031-02-28")


@pytest.mark.parametrize(
    ("kind", "paragraph", "latest", "cited"),
    [
        ("IOPP", "9.5", "2027-10-11", "MARPOL I/10.5"),
        ("LOAD_LINE", "9.6", "2027-08-11", "Load Line article 19(6)"),
        ("HSC", "9.5", "2027-08-11", "HSC Code 1.8.10"),
        ("IHM", "9.5", "2027-10-11", "Hong Kong Convention 11.8"),
        ("SMC", "9.5", "2027-10-11", "ISM Code 13.14"),
        ("SMC", "9.6", None, "no such extension"),
        ("MLC", "9.5", None, "no such extension"),
        ("DOC", "9.5", None, "cannot be extended"),
    ],
)
def test_each_type_has_only_its_own_extensions(ship, kind, paragraph, latest, cited):
    certificate = record(ship, kind, "2026-12-01")
    grant = {**at(TODAY), "paragraph": paragraph, "reason": "Delayed", "port": "Valletta"}
    if latest is None:
        with pytest.raises(Refusal, match=cited):
            certification.extend_certificate(certificate, **grant)
        return
    certification.extend_certificate(certificate, **grant)
    found = entry(ship, kind, "2027-07-12")
    assert (found["status"], found["valid_until"], found["regulation"]) == ("valid", latest, cited)


def statuses(ship, on):
    ship.refresh_from_db()
    return {
        each["kind"]: each["status"] for each in fleet.status(ship, on).as_json()["certificates"]
    }


def record_every_kind(ship):
    for kind, type in TYPES.items():
        expiry = None if type.expiry == "never" else "2027-05-01"
        record(ship, kind, "2026-12-01", expiry, title="Any")


def test_a_change_of_flag_ends_what_the_rules_say_and_voiding_it_restores_them(ship):
    record_every_kind(ship)
    before = statuses(ship, "2027-03-21")
    ship_events.change_flag(ship, **at(TODAY), flag=fleet.flag("CY"), on=day(TODAY))
    lasting = {
        "SOC",
        "DOC",
        "EIAPP",
        "REGISTRY",
        "MANNING",
        "CLC",
        "BUNKERS",
        "WRECK",
        "SANITATION",
        "CLASS",
        "OTHER",
    }
    for on, more in (("2027-03-20", {"TONNAGE"}), ("2027-03-21", set())):
        assert {
            kind for kind, status in statuses(ship, on).items() if status != "ceased"
        } == lasting | more
    flag_changes.void_flag_change(ship, **at(TODAY), reason="Another ship's")
    assert statuses(ship, "2027-03-21") == before


def test_a_change_of_company_ends_what_the_rules_say_and_leaves_the_doc_behind(ship):
    record_every_kind(ship)
    buyer = fleet.make_company()
    update_particulars(ship, **at(TODAY), company=buyer)
    after = statuses(ship, TODAY)
    assert {kind for kind, status in after.items() if status == "ceased"} == {"SMC", "ISSC", "MLC"}
    assert "DOC" not in after
    assert not Certificate.objects.visible_to(fleet.make_user(company=buyer)).filter(kind="DOC")


def test_the_doc_shows_on_each_ship_of_its_company_and_takes_their_smcs_with_it(ship):
    sister = fleet.make_ship(company=ship.company)
    record(sister, "SMC", "2026-01-10", "2031-01-09")
    doc = record(ship, "DOC", "2025-10-01", "2030-09-30")
    assert summary(sister, "DOC", TODAY) == "valid annual 2026-06-30 2026-12-30"
    assert entry(sister, "SMC", "2026-12-31")["status"] == "lapsed"
    record_survey(sister, "DOC", "annual", "2026-12-01")
    assert summary(ship, "DOC", "2026-12-31") == "valid annual 2027-06-30 2027-12-30"
    ending = {"on": day("2026-12-10"), "ground": "no_corrective_action", "reason": "Withdrawn"}
    certification.end_certificate(doc, **at(TODAY), **ending)
    record(ship, "DOC", "2026-12-15", "2027-12-14", term="interim")
    assert (summary(sister, "DOC", TODAY)[:5], summary(sister, "SMC", TODAY)[:6]) == (
        "valid",
        "ceased",
    )


def test_several_of_one_title_stand_side_by_side_until_one_is_named_as_replaced(ship):
    rafts = [
        record(ship, "OTHER", on, None, number="", title="Life raft", period_months=12)
        for on in ("2026-01-10", "2026-11-10")
    ]
    record(
        ship,
        "OTHER",
        TODAY,
        None,
        number="",
        title="Life raft",
        period_months=12,
        replaces=rafts[0],
    )
    found = fleet.status(ship, TODAY).as_json()["certificates"][2:]
    assert [(each["title"], each["valid_until"]) for each in found] == [
        ("Life raft", "2027-12-20"),
        ("Life raft", "2027-11-10"),
    ]


def test_a_kind_that_is_not_in_the_table_is_refused_and_if_stored_is_never_valid(ship):
    with pytest.raises(Refusal, match="not a kind of certificate"):
        record(ship, "SUEZ")
    Certificate.objects.filter(pk=record(ship, "SEWAGE").pk).update(kind="SUEZ")
    assert statuses(ship, TODAY)["SUEZ"] == "unconfirmed"


def may_trade(ship, on):
    ship.refresh_from_db()
    answer = fleet.status(ship, on).as_json()["may_trade"]
    assert ship.standing.may_trade_on(day(on)) == answer
    return answer


def test_she_may_trade_on_the_statutory_certificates_that_the_office_follows(ship):
    record(ship, "IAPP", "2026-12-01", "2031-11-30"), record(ship, "IEE", "2026-12-01", None)
    record(ship, "CLASS"), record(ship, "SAFRADIO")
    assert may_trade(ship, TODAY) == "yes"
    follow_kinds(["CLASS", "SEWAGE", "PASSENGER_SAFETY", "HSC"], **at(TODAY))
    assert may_trade(ship, TODAY) == "cannot_tell"
    assert [each.series.kind for each in fleet.status(ship, TODAY).trading.missing] == ["SEWAGE"]
    record(ship, "SEWAGE")
    assert [may_trade(ship, on) for on in ("2027-07-11", "2027-07-12")] == ["yes", "no"]
    mark_needed(ship, **at(TODAY), kind="HSC", needed=True, reason="A fast craft")
    assert may_trade(ship, TODAY) == "cannot_tell"
    follow_kinds(["SAFRADIO"], **at(TODAY))
    assert may_trade(ship, TODAY) == "no"


def test_the_combined_certificate_is_judged_in_place_of_the_three(ship):
    record(ship, "IAPP", "2026-12-01", "2031-11-30"), record(ship, "IEE", "2026-12-01", None)
    follow_kinds(["SAFCON", "SAFEQ", "SAFRADIO"], **at(TODAY))
    record(ship, "SAFEQ", "2021-12-01", "2026-11-30")
    record(ship, "CARGO_SAFETY", "2026-11-20", "2027-06-30")
    assert [may_trade(ship, on) for on in (TODAY, "2027-07-01")] == ["yes", "no"]


def test_the_separate_certificates_are_judged_in_place_of_the_combined_one(ship):
    record(ship, "IAPP", "2026-12-01", "2031-11-30"), record(ship, "IEE", "2026-12-01", None)
    follow_kinds(["CARGO_SAFETY"], **at(TODAY))
    record(ship, "SAFCON", "2026-12-01", "2031-11-30")
    record(ship, "SAFRADIO", "2026-12-01", "2027-03-31")
    assert [may_trade(ship, on) for on in ("2027-03-31", "2027-04-01")] == ["yes", "no"]


def test_the_stored_verdict_turns_on_the_day_that_she_comes_to_need_a_certificate(ship):
    today = "2030-06-01"
    record(ship, "IAPP", today, "2035-05-31", today), record(ship, "IEE", today, None, today)
    follow_kinds(["IHM"], **at(today))
    assert may_trade(ship, "2030-06-25") == "yes"
    assert not newly_expired(day("2030-06-25"))
    derive_afresh(newly_expired(day("2030-06-26")), day("2030-06-26"))
    assert may_trade(ship, "2030-06-26") == "cannot_tell"


def test_the_stored_dates_give_the_status_of_the_records_on_every_later_day(ship):
    record_every_kind(ship)
    held(ship, "SAFCON", "bottom 2024-01-10", issued_on="2026-12-02", expires_on="2031-12-01")
    record(ship, "SMC", "2026-12-02", "2031-12-01"), record(ship, "DOC", "2026-12-02", "2031-12-01")
    rows = list(ship.certificate_standings.all())
    for on in (date(2026, 12, 20) + timedelta(days) for days in range(0, 2000, 23)):
        live = statuses(ship, on)
        assert {row.kind: row.status_on(on) for row in rows} == {
            row.kind: live[row.kind] for row in rows
        }


def test_certificates_that_share_dates_keep_their_surveys_and_findings_apart():
    ship = fleet.certified_ship("2025-07-12")
    for kind in ("IOPP", "LOAD_LINE"):
        record(ship, kind, "2025-07-12", "2030-07-11", today="2025-07-12")
    failing = hold(ship, "IOPP", "annual", "2026-07-01", complete=False)
    fault = {
        "regulation": "I/14",
        "severity": "major",
        "description": "Filter",
        "due_on": day(TODAY),
    }
    findings.raise_finding(failing, **at("2026-07-01"), **fault)
    passed = hold(ship, "LOAD_LINE", "annual", "2026-07-01")
    fleet.hold_survey(ship, "annual", "2026-07-01")
    with pytest.raises(Refusal, match="major finding"):
        completion.complete_survey(failing, **at("2026-07-01"), completed_on=day("2026-07-01"))
    assert not passed.checklist.exists()
    assert [statuses(ship, TODAY)[kind] for kind in ("IAPP", "IOPP", "LOAD_LINE")] == [
        "valid",
        "lapsed",
        "valid",
    ]
    completion.void_survey(passed, **at(TODAY), reason="Slip")
    assert [statuses(ship, TODAY)[kind] for kind in ("IAPP", "LOAD_LINE")] == ["valid", "lapsed"]
    assert {item.certificate_kind for item in fleet.status(ship, TODAY).due} <= {"", "IAPP"}
