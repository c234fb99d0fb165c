import pytest

from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from surveys.proposals import propose
from surveys.services import booking, certification, visits
from surveys.services.visits import Outcome, VisitSurvey
from tests import fleet
from tests import other_certificates as other
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
TODAY = "2026-03-01"


def ship_with(*kinds, **particulars):
    """Her first window runs from 11 Apr to 11 Oct 2026. Chapter 4 does not apply to her."""
    ship = fleet.make_ship(domestic_only=True, **particulars)
    for kind in kinds:
        other.record(ship, kind, "2025-07-12", "2030-07-11", today=TODAY)
    return ship


def proposed(ship, first, last=None, **options):
    found = propose(load_one(ship), day(first), day(last or first), today=day(TODAY), **options)
    return {each.title: each for each in found}


def credits(ship, first, **options):
    return {title: each.credit for title, each in proposed(ship, first, **options).items()}


def book(ship, first="2026-05-04", last="2026-05-06", **fields):
    return visits.book_visit(ship, **at(TODAY), first_day=day(first), last_day=day(last), **fields)


def annual(certificate_kind, **fields):
    return Outcome(certificate_kind=certificate_kind, kind="annual", **fields)


def states(ship):
    return list(ship.surveys.order_by("pk").values_list("certificate_kind", "state"))


def test_a_visit_is_offered_what_it_can_credit_and_told_why_not_the_rest():
    kinds = ("IAPP", "SEWAGE", "LOAD_LINE", "SAFCON", "SAFRADIO", "DOC", "SMC", "BUNKERS")
    found = proposed(ship_with(*kinds, company=fleet.make_company()), "2026-05-04")
    assert [title for title, each in found.items() if each.credit == "yes"] == [
        "IAPP annual survey",
        "Load Line annual survey",
        "Safety Construction annual survey",
        "Safety Radio periodical survey",
    ]
    reasons = {title: each.reason.text for title, each in found.items() if each.credit != "yes"}
    assert "not open until 11 Apr 2030" in reasons.pop("Sewage renewal survey")
    assert "Only if she docks" in reasons.pop("Safety Construction bottom inspection")
    assert "company's office" in reasons.pop("DOC annual survey")
    assert "not open until 11 Jul 2027" in reasons.pop("SMC intermediate survey")
    assert not reasons


def test_a_window_is_credited_from_its_first_day_to_its_last():
    ship = ship_with("IAPP")
    days = ("2026-04-10", "2026-04-11", "2026-10-11", "2026-10-12")
    found = [credits(ship, on)["IAPP annual survey"] for on in days]
    assert found == ["early", "yes", "yes", "late"]
    visit = book(ship, "2026-04-09", "2026-04-13")
    assert visit.surveys.get().scheduled_for == day("2026-04-11")


def test_each_meaning_of_intermediate_has_its_own_days():
    ship = ship_with("IOPP", "SMC", "CLASS")
    for kind in ("IOPP", "CLASS"):
        for year in (2026, 2027):
            other.record_survey(ship, kind, "annual", f"{year}-07-01", today="2027-08-01")

    def intermediates(on):
        found = proposed(ship, on).values()
        return {p.certificate_kind: p.credit for p in found if p.kind == "intermediate"}

    assert intermediates("2028-01-01") == {"IOPP": "early", "SMC": "yes", "CLASS": "yes"}
    assert intermediates("2028-09-01") == {"IOPP": "yes", "SMC": "late", "CLASS": "yes"}
    assert proposed(ship, "2028-09-01")["Class intermediate or annual survey"].credit == "yes"


def test_a_certificate_that_has_ceased_takes_only_an_initial_survey():
    ship = ship_with("IAPP", "IOPP")
    ended = ship.certificates.get(kind="IOPP")
    why = {"ground": "no_corrective_action", "reason": "Separator removed"}
    certification.end_certificate(ended, **at(TODAY), on=day(TODAY), **why)
    found = credits(ship, "2026-05-04")
    assert (found["IOPP annual survey"], found["IOPP initial survey"]) == ("no", "yes")


def test_the_combined_certificate_has_a_survey_for_each_track_and_one_of_her_bottom():
    visit = book(ship_with("IAPP", "CARGO_SAFETY"), docks=True)
    assert [str(survey) for survey in visit.surveys.order_by("pk")][1:] == [
        "Cargo Ship Safety construction annual survey",
        "Cargo Ship Safety equipment annual survey",
        "Cargo Ship Safety radio periodical survey",
        "Cargo Ship Safety bottom inspection",
    ]


def test_a_booking_with_one_impossible_survey_books_nothing_and_names_each():
    ship = ship_with("IAPP", "SAFCON", "DOC", company=fleet.make_company())
    asked = [("IAPP", "annual"), ("DOC", "annual"), ("SAFCON", "bottom"), ("IAPP", "annual")]
    with pytest.raises(Refusal, match=r"DOC annual survey: .*company's office") as refused:
        book(ship, surveys=[VisitSurvey(certificate_kind=c, kind=k) for c, k in asked])
    assert list(refused.value.refusals) == [1, 2, 3]
    assert not Visit.objects.exists() and not Survey.objects.exists()


def test_a_visit_can_pass_load_line_and_fail_iopp_but_the_iapp_needs_its_checklist():
    ship = ship_with("IAPP", "IOPP", "LOAD_LINE")
    visit, now = book(ship), at("2026-05-07")
    outcomes = [annual("LOAD_LINE"), annual("IOPP", result="failed", reason="Alarm dead")]
    with pytest.raises(Refusal, match="Still open: IAPP annual survey"):
        visits.complete_visit(visit, **now, outcomes=outcomes)
    with pytest.raises(Refusal, match="checklist"):
        visits.complete_visit(visit, **now, outcomes=[*outcomes, annual("IAPP")])
    assert {state for _kind, state in states(ship)} == {"scheduled"}
    fleet.examine(ship.surveys.get(certificate_kind="IAPP"), "2026-05-05")
    visit = visits.complete_visit(visit, **now, outcomes=[*outcomes, annual("IAPP")])
    assert visit.state == "completed"
    assert states(ship) == [("IAPP", "completed"), ("IOPP", "failed"), ("LOAD_LINE", "completed")]
    later = [other.entry(ship, kind, "2026-10-12")["status"] for kind in ("IOPP", "LOAD_LINE")]
    assert later == ["lapsed", "valid"]


@pytest.mark.parametrize("society", ["", "DNV"])
def test_a_late_survey_needs_a_certifier_and_a_reason(society):
    ship, on = ship_with("IAPP", "IOPP"), "2026-11-02"
    late = [VisitSurvey(certificate_kind="IOPP", kind="annual")]
    visit, explained = (
        book(ship, on, on, society=society, surveys=late),
        annual("IOPP", reason="Ice"),
    )
    with pytest.raises(Refusal, match="reason"):
        visits.complete_visit(visit, **at(on), outcomes=[annual("IOPP")])
    with pytest.raises(NotAllowed):
        visits.complete_visit(visit, **at(on, fleet.make_user(Role.SURVEYOR)), outcomes=[explained])
    visits.complete_visit(visit, **at(on, fleet.make_user(Role.CERTIFIER)), outcomes=[explained])
    assert other.entry(ship, "IOPP", on)["status"] == "valid"


def test_a_societys_visit_is_entered_by_a_coordinator_with_no_checklist():
    ship = ship_with("IAPP", "IOPP", "BWM")
    outcomes = [
        annual("IAPP"),
        annual("IOPP", result="failed", reason="Alarm dead"),
        annual("BWM", result="not_held"),
    ]
    now = at("2026-05-07", fleet.make_user(Role.COORDINATOR))
    visits.complete_visit(book(ship, society="DNV"), **now, outcomes=outcomes)
    assert states(ship) == [("IAPP", "completed"), ("IOPP", "failed"), ("BWM", "cancelled")]
    assert not ship.surveys.get(certificate_kind="IAPP").held_by_office
    assert not ship.due.exclude(booked_for=None).exists()


def test_recording_a_visit_that_class_held_closes_the_one_that_was_booked():
    ship = ship_with("IAPP", "IOPP")
    booked = book(ship)
    held = {"first_day": day("2026-04-20"), "society": "DNV"}
    outcomes = [annual("IAPP"), annual("IOPP")]
    visit = visits.record_visit(ship, **at("2026-04-22"), **held, outcomes=outcomes)
    assert states(ship) == [("IAPP", "completed"), ("IOPP", "completed")]
    booked.refresh_from_db()
    assert (visit.surveys.count(), visit.state, booked.state) == (2, "completed", "cancelled")


def test_a_survey_that_class_failed_leaves_the_booking_for_its_repeat():
    ship = ship_with("IAPP")
    book(ship)
    held = {"first_day": day("2026-04-20"), "society": "DNV"}
    failed = annual("IAPP", result="failed", reason="No fuel samples")
    visits.record_visit(ship, **at("2026-04-22"), **held, outcomes=[failed])
    assert states(ship) == [("IAPP", "scheduled"), ("IAPP", "failed")]


def test_a_recorded_survey_closes_the_booking_of_its_own_window_only():
    ship, today = ship_with("IOPP"), "2027-05-01"
    which = {"certificate_kind": "IOPP", "kind": "annual"}
    booked = booking.book_survey(ship, **at(today), **which, scheduled_for=day("2027-06-01"))
    other.record_survey(ship, "IOPP", "annual", "2026-07-01", today=today)
    assert states(ship) == [("IOPP", "scheduled"), ("IOPP", "completed")]
    assert other.record_survey(ship, "IOPP", "intermediate", today, today=today).pk == booked.pk
    assert not ship.due.exclude(booked_for=None).exists()


def test_entering_her_last_bottom_inspection_leaves_the_next_docking_booked():
    ship = ship_with("IAPP", "SAFCON")
    visit = book(ship, docks=True)
    other.record_survey(ship, "SAFCON", "bottom", "2025-07-01", today=TODAY)
    assert visit.surveys.get(kind="bottom").state == "scheduled"


def test_moving_a_visit_moves_its_surveys_and_cancelling_it_keeps_a_request():
    ship = ship_with("IAPP", "IOPP")
    booking.request_survey(ship, **at("2026-02-01"), kind="annual")
    visit = visits.move_visit(book(ship, place="Riga"), **at(TODAY), first_day=day("2026-06-01"))
    assert set(visit.surveys.values_list("scheduled_for", "place")) == {(day("2026-06-01"), "Riga")}
    visits.cancel_visit(visit, **at(TODAY), reason="Charter changed")
    assert states(ship) == [("IAPP", "requested"), ("IOPP", "cancelled")]
    assert not ship.due.exclude(booked_for=None).exists()
    with pytest.raises(Refusal, match="Cancelled"):
        visits.move_visit(visit, **at(TODAY), first_day=day("2026-06-02"))


def test_a_visit_closes_by_itself_with_the_last_of_its_surveys():
    ship = ship_with("IAPP", "IOPP")
    visit = book(ship, society="DNV")
    other.record_survey(ship, "IOPP", "annual", "2026-05-05")
    assert Visit.objects.get().state == "booked"
    iapp = visit.surveys.get(certificate_kind="IAPP")
    booking.schedule_survey(iapp, **at(TODAY), scheduled_for=day("2026-08-01"))
    assert (Visit.objects.get().state, visit.surveys.count()) == ("completed", 1)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"last": "2026-05-01"}, "before the first"),
        ({"last": "2062-05-06"}, "check the year"),
        ({"place": "x" * 101}, "100 characters"),
        ({"first": "2026-03-02", "last": "2026-03-02"}, "at least one survey"),
    ],
)
def test_a_visit_that_makes_no_sense_is_refused(fields, cause):
    with pytest.raises(Refusal, match=cause):
        book(ship_with("IAPP"), **fields)
    assert not Visit.objects.exists()
