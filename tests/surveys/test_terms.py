"""The surveys belong to the term, whichever certificate is on board."""

import pytest

from certificates.models import Certificate, Document
from certificates.verification.standing import public_standing
from regulations.reasons import Refusal
from surveys.certificate_review import judged_otherwise
from surveys.due.records import load_one
from surveys.due.rewrite import compare
from surveys.services import attendance, booking, certification, completion, ship_events
from tests import fleet
from tests.fleet import at, day
from workplace.ship.verdict import verdict

pytestmark = pytest.mark.django_db
CYCLE = ("annual", "intermediate", "annual_or_intermediate", "renewal", "iapp_issue", "initial")


def due(ship, on):
    return [(i.kind, str(i.closes)) for i in fleet.status(ship, on).due if i.kind in CYCLE]


def iapp(ship, on):
    ship.refresh_from_db()
    assert not any(
        d.missing or d.changed or d.surplus
        for d in compare([load_one(ship)], ship.history.first().on)
    )
    return fleet.status(ship, on).iapp.status


def record(ship, number, issued_on, expires_on, today=None, **more):
    dates = {"issued_on": day(issued_on), "expires_on": day(expires_on)}
    return certification.record_certificate(
        ship, **at(today or issued_on), number=number, **dates, **more
    )


def record_survey(ship, kind, on, **more):
    return completion.record_survey(ship, **at(on), kind=kind, completed_on=day(on), **more)


@pytest.fixture
def ship():
    """Her term runs to 30 Jun 2028, with annual surveys in 2024 and 2025."""
    ship = fleet.certified_ship("2023-07-01")
    for on in ("2024-06-20", "2025-06-20"):
        fleet.hold_survey(ship, "annual", on)
    return ship


def reflag(ship, on="2026-02-01"):
    ship_events.change_flag(ship, **at(on), flag=fleet.flag("CY"), on=day(on), reason="Sold")
    ship.refresh_from_db()


@pytest.mark.parametrize(
    ("kind", "choice"),
    [
        ("initial", {"expires_on": day("2028-06-30")}),
        ("initial", {"carry_on": True}),
        ("additional", {}),
    ],
)
def test_after_a_change_of_flag_the_term_is_carried_on_and_the_intermediate_is_still_owed(
    ship, kind, choice
):
    reflag(ship)
    new = fleet.certify(ship, "2026-02-02", kind, **choice)
    assert (new.term, new.expires_on) == ("full", day("2028-06-30"))
    content = Document.objects.get(certificate=new).content
    assert (content["term"], content["inspected_on"]) == ("full", "2026-02-02")
    assert [block["date"] for block in content["endorsements"]] == ["2024-06-20", "2025-06-20"]
    assert due(ship, "2026-03-01")[0] == ("intermediate", "2026-09-30")
    assert iapp(ship, "2026-10-01") == "lapsed"
    survey = fleet.survey_in_progress(ship, "annual", "2026-06-20")
    held = {**at("2026-06-20"), "completed_on": day("2026-06-20")}
    with pytest.raises(Refusal, match="as an intermediate survey"):
        completion.complete_survey(survey, **held)
    completion.complete_survey(survey, **held, kind="intermediate")
    assert iapp(ship, "2026-10-01") == "valid"


def test_an_inspection_inside_a_window_does_not_stand_for_its_survey(ship):
    reflag(ship, "2026-05-01")
    fleet.certify(ship, "2026-05-02", carry_on=True)
    assert due(ship, "2026-05-03")[0] == ("intermediate", "2026-09-30")


def test_after_a_change_of_flag_an_initial_survey_may_begin_a_new_term(ship):
    reflag(ship)
    assert fleet.certify(ship, "2026-02-02").expires_on == day("2031-02-01")
    assert due(ship, "2026-03-01")[0] == ("annual", "2027-05-01")


def test_a_term_with_a_missed_window_is_not_carried_on(ship):
    reflag(ship, "2026-11-01")
    with pytest.raises(Refusal, match="only if no window"):
        fleet.certify(ship, "2026-11-02", carry_on=True)


def test_the_new_flag_may_issue_an_interim_certificate_within_the_term_first(ship):
    reflag(ship)
    interim = fleet.certify(ship, "2026-02-02", carry_on=True, expires_on=day("2026-07-01"))
    assert (interim.term, due(ship, "2026-03-01")) == (
        "interim",
        [
            ("intermediate", "2026-09-30"),
            ("annual", "2027-09-30"),
            ("renewal", "2028-06-30"),
            ("iapp_issue", "2026-07-01"),
        ],
    )
    full = certification.reissue_certificate(interim, **at("2026-07-05"), reason="Due", term="full")
    assert (full.term, full.expires_on) == ("full", day("2028-06-30"))
    assert [iapp(ship, on) for on in ("2026-07-02", "2026-07-05", "2026-10-01")] == [
        *("expired", "valid", "lapsed")
    ]


def test_voiding_the_inspection_voids_the_certificate_that_carried_the_term_on(ship):
    reflag(ship)
    new = fleet.certify(ship, "2026-02-02", "additional")
    completion.void_survey(ship.surveys.get(kind="additional"), **at("2026-02-03"), reason="Slip")
    assert (Certificate.objects.get(pk=new.pk).state, iapp(ship, "2026-02-03")) == (
        "void",
        "ceased",
    )


def test_a_change_of_flag_in_the_renewal_window_may_be_followed_by_a_renewal():
    ship = fleet.make_ship("2026-12-01")
    record(ship, "A", "2026-12-01", "2027-03-15")
    reflag(ship, "2026-12-02")
    with pytest.raises(Refusal, match="no IAPP certificate"):
        fleet.hold_survey(ship, "renewal", "2026-12-03")
    assert fleet.certify(ship, "2027-01-10", "renewal").expires_on == day("2032-03-15")


def test_the_new_flags_recorded_certificate_carries_the_term_on(ship):
    reflag(ship)
    record_survey(ship, "initial", "2026-02-02")
    record(ship, "CY-1", "2026-02-02", "2028-06-30", short_term=True)
    assert due(ship, "2026-03-01")[0] == ("intermediate", "2026-09-30")


@pytest.mark.parametrize("by_others", [False, True])
def test_the_full_term_certificate_follows_an_interim_one_on_the_same_survey(by_others):
    ship = fleet.make_ship("2026-03-19")
    survey = fleet.hold_survey(ship, "initial", "2026-03-19")
    if by_others:
        record(ship, "I-1", "2026-03-19", "2026-08-18", term="interim")
    else:
        interim = certification.issue_iapp(survey, **at("2026-03-19"), expires_on=day("2026-08-18"))
        assert interim.term == "interim"
    assert due(ship, "2026-04-01") == due(ship, "2026-08-19") == [("iapp_issue", "2026-08-18")]
    assert iapp(ship, "2026-08-19") == "expired"
    full = certification.issue_iapp(survey, **at("2026-08-01"))
    assert (full.term, full.expires_on, full.valid_from) == (
        *("full", day("2031-03-18"), day("2026-08-01")),
    )
    assert due(ship, "2026-08-19")[0] == ("annual", "2027-06-18")
    with pytest.raises(Refusal, match="not awaiting one"):
        certification.issue_iapp(survey, **at("2026-08-02"))


def test_after_a_renewal_the_full_term_counts_from_the_old_expiry_and_not_the_interims():
    ship = fleet.make_ship("2026-01-01")
    record(ship, "A", "2026-01-01", "2026-04-30")
    fleet.certify(ship, "2026-03-19", "renewal", expires_on=day("2026-08-18"))
    full = certification.issue_iapp(ship.surveys.get(), **at("2026-08-01"))
    assert (full.expires_on, full.term_paragraph) == (day("2031-04-30"), "9.2.1")


def test_an_interim_certificate_is_known_by_a_survey_that_is_recorded_after_it():
    ship = fleet.make_ship("2026-03-19")
    record(ship, "I-1", "2026-03-19", "2026-08-18", short_term=True)
    assert due(ship, "2026-04-01") == [("renewal", "2026-08-18")]
    record_survey(ship, "initial", "2026-03-19")
    assert due(ship, "2026-04-01") == [("iapp_issue", "2026-08-18")]


@pytest.fixture(params=["recorded", "issued"])
def conditional(request, ship):
    if request.param == "recorded":
        return record(ship, "C-1", "2026-08-15", "2027-01-14", term="conditional")
    change = {"term": "conditional", "expires_on": day("2027-01-14"), "reason": "A fault"}
    return certification.reissue_certificate(ship.certificates.get(), **at("2026-08-15"), **change)


def test_a_window_missed_under_a_conditional_certificate_lapses_it(ship, conditional):
    assert [iapp(ship, on) for on in ("2026-09-30", "2026-10-01")] == ["valid", "lapsed"]
    assert public_standing(conditional, day("2026-10-01")).status == "lapsed"


def test_a_survey_under_a_conditional_certificate_is_lawful(ship, conditional):
    fleet.hold_survey(ship, "intermediate", "2026-09-01")
    assert iapp(ship, "2026-10-01") == "valid"
    assert due(ship, "2026-10-01") == [
        *(("annual", "2027-09-30"), ("renewal", "2028-06-30"), ("iapp_issue", "2027-01-14"))
    ]


def test_a_conditional_certificate_is_lengthened_no_further_than_its_term(ship, conditional):
    limit = certification.longest_extension(conditional, "9.3", day("2026-08-16"))
    assert limit.latest == day("2028-06-30")
    limit = certification.longest_extension(conditional, "9.5", day("2026-08-16"))
    assert limit.latest == day("2027-04-14")


def test_a_conditional_certificate_issued_after_a_miss_does_not_undo_it(ship):
    record(ship, "C-1", "2026-10-15", "2027-03-14", term="conditional")
    assert iapp(ship, "2026-10-16") == "lapsed"


def test_a_term_cut_to_match_her_other_certificates_is_still_full():
    ship = fleet.make_ship("2026-03-10")
    certificate = fleet.certify(ship, "2026-03-10", expires_on=day("2031-02-28"))
    assert Document.objects.get(certificate=certificate).content["term"] == "full"
    assert due(ship, "2026-04-01")[0] == ("annual", "2027-05-28")


@pytest.mark.parametrize(
    ("term", "first"), [("", "annual"), ("short_term", "annual"), ("full", "intermediate")]
)
def test_the_certifier_says_whether_three_years_are_a_full_term(term, first):
    ship = fleet.make_ship("2026-03-10")
    fleet.certify(ship, "2026-03-10", expires_on=day("2029-02-28"), term=term)
    assert due(ship, "2026-04-01")[0] == (first, "2027-05-28")


def test_a_renewal_that_awaits_its_certificate_covers_the_window_in_which_it_was_held(ship):
    fleet.hold_survey(ship, "intermediate", "2026-06-20")
    fleet.hold_survey(ship, "renewal", "2027-09-20")
    assert (iapp(ship, "2027-10-01"), due(ship, "2027-10-01")) == (
        *("valid", [("iapp_issue", "2028-06-30")]),
    )
    assert due(ship, "2027-09-19")[0] == ("annual", "2027-09-30")


def test_a_revalidated_certificate_does_not_claim_that_no_window_was_missed(ship):
    fleet.hold_survey(ship, "intermediate", "2026-11-02", revalidation_reason="Laid up")
    text = public_standing(ship.certificates.get(), day("2026-12-01")).text
    assert text.startswith("A survey on 2 Nov 2026 revalidated it after a missed window")
    assert "Laid up" not in text


def test_a_ship_on_domestic_voyages_is_surveyed_and_lacks_no_certificate():
    ship = fleet.make_ship("2026-01-01", domestic_only=True)
    assert (iapp(ship, "2026-01-01"), due(ship, "2026-01-01")) == (
        *("not_required", [("initial", "None")]),
    )
    fleet.hold_survey(ship, "initial", "2026-01-02")
    assert due(ship, "2026-01-03") == []
    found = verdict(load_one(ship), fleet.status(ship, "2026-01-03"))
    assert (found.headline, found.reason.paragraph) == ("Needs no IAPP certificate", "6.1")


@pytest.mark.parametrize(("started_on", "warned"), [("2025-10-01", True), ("2026-03-20", False)])
def test_a_survey_begun_long_before_its_window_is_warned_of(ship, started_on, warned):
    when = {**at(started_on), "scheduled_for": day(started_on)}
    survey = booking.book_survey(ship, kind="intermediate", **when)
    survey = attendance.start_survey(survey, **at(started_on), started_on=day(started_on))
    fleet.examine(survey, started_on)
    completion.complete_survey(survey, **at("2026-04-01"), completed_on=day("2026-04-01"))
    assert (
        "long before its window"
        in ship.history.get(on="2026-04-01", event="survey.complete").reason
    ) is warned


def test_issuing_at_a_flags_request_raises_the_task_of_sending_it_copies():
    ship = fleet.make_ship("2026-03-10")
    fleet.certify(ship, "2026-03-10", on_behalf_of="Malta")
    assert [(task.kind, task.regulation) for task in ship.tasks.all()] == [
        ("copies_to_flag", "7.2")
    ]


def test_the_audit_lists_a_full_term_that_was_headed_short_term(ship):
    cut = fleet.certify(fleet.make_ship("2026-03-10"), "2026-03-10", expires_on=day("2031-02-28"))
    assert list(judged_otherwise(day("2026-04-01"))) == []
    Certificate.objects.filter(pk=cut.pk).update(short_term=True)
    (line,) = judged_otherwise(day("2026-04-01"))
    assert line.endswith(f"{cut}: headed short-term, but to 28 Feb 2031 it would now be full-term.")
