from datetime import date

import pytest
from django.core.files.base import ContentFile

from regulations.reasons import Refusal
from ships.models import HistoryEntry
from ships.roles import NotAllowed, Role
from surveys import outlook
from surveys.models import Gap, Standing
from surveys.services import attendance, booking, certification, findings
from surveys.services.completion import complete_survey, record_survey, void_survey
from tests import fleet
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
IN_WINDOW, EARLY, LATE = date(2023, 3, 1), date(2022, 10, 1), date(2023, 7, 3)


@pytest.fixture
def ship():
    return fleet.certified_ship()


def iapp(ship):
    return ship.certificates.filter(kind="IAPP").latest("pk")


def next_due(ship, on):
    item = fleet.status(ship, on).due[0]
    return f"{item.kind} {item.due}"


@pytest.mark.parametrize(
    ("today", "completed_on", "message"),
    [
        (IN_WINDOW, date(2023, 3, 2), r"5\.1\.4.*2 Mar 2023 is in the future"),
        (EARLY, EARLY, r"9\.8.*Give a new anniversary from 1 Oct 2022 to 1 Jan 2023"),
        (LATE, LATE, r"9\.9\.1.*15 Dec 2022 to 15 Jun 2023.*certifier must revalidate"),
        (IN_WINDOW, date(2022, 3, 1), "before the certificate's term began"),
    ],
)
def test_a_refused_completion_says_why_and_changes_nothing(ship, today, completed_on, message):
    survey = fleet.survey_in_progress(ship, "annual", today)
    entries = HistoryEntry.objects.count()
    with pytest.raises(Refusal, match=message):
        complete_survey(survey, **at(today), completed_on=completed_on)
    survey.refresh_from_db()
    assert (survey.state, iapp(ship).endorsements.count()) == ("in_progress", 0)
    assert HistoryEntry.objects.count() == entries


def test_a_survey_held_in_time_can_be_entered_after_the_window_and_leaves_no_gap(ship):
    survey = fleet.survey_in_progress(ship, "annual", LATE)
    complete_survey(survey, **at(LATE), completed_on=date(2023, 6, 15))
    assert fleet.status(ship, "2023-06-20").iapp.status == "valid"
    assert not Gap.objects.exists()


def test_an_annual_booked_where_the_intermediate_is_owed_can_be_completed_as_one(ship):
    fleet.hold_survey(ship, "annual", "2023-03-01")
    fleet.hold_survey(ship, "annual", "2024-03-01")
    survey, today = fleet.survey_in_progress(ship, "annual", "2025-03-01"), day("2025-03-01")
    with pytest.raises(Refusal, match=r"5\.1\.3"):
        complete_survey(survey, **at(today), completed_on=today)
    done = complete_survey(survey, **at(today), completed_on=today, kind="intermediate")
    assert (done.kind, next_due(ship, today)) == ("intermediate", "annual 2026-03-15")


def test_an_early_survey_moves_the_later_windows(ship):
    fleet.hold_survey(ship, "annual", EARLY, new_anniversary=date(2022, 11, 1))
    assert next_due(ship, EARLY) == "annual_or_intermediate 2023-11-01"
    assert Standing.objects.get(ship=ship).lapses_after == date(2024, 2, 1)


def test_only_a_certifier_revalidates_and_the_gap_stays(ship):
    survey = fleet.survey_in_progress(ship, "annual", LATE)
    late = {"completed_on": LATE, "revalidation_reason": "Held up in port."}
    with pytest.raises(NotAllowed, match="certifier"):
        complete_survey(survey, **at(LATE, fleet.make_user(Role.SURVEYOR)), **late)
    complete_survey(survey, **at(LATE, fleet.make_user(Role.CERTIFIER)), **late)
    gap = Gap.objects.get()
    assert (gap.status, gap.first_day, gap.last_day) == (
        "lapsed",
        date(2023, 6, 16),
        day("2023-07-02"),
    )
    assert Standing.objects.get(ship=ship).iapp_on(LATE) == "valid"


def test_a_certifier_cannot_complete_a_timely_survey_by_calling_it_a_revalidation(ship):
    survey, certifier = (
        fleet.survey_in_progress(ship, "annual", IN_WINDOW),
        fleet.make_user(Role.CERTIFIER),
    )
    with pytest.raises(Refusal, match="nothing to revalidate"):
        complete_survey(
            survey, **at(IN_WINDOW, certifier), completed_on=IN_WINDOW, revalidation_reason="x"
        )


def test_every_item_must_be_examined_and_a_deficiency_needs_its_finding(ship):
    survey = booking.book_survey(ship, **at(IN_WINDOW), kind="annual", scheduled_for=IN_WINDOW)
    item = survey.checklist.get(regulation="18")
    attendance.record_checklist(survey, **at(IN_WINDOW), results={item.pk: ("deficient", "")})
    with pytest.raises(Refusal, match="Still open: Certificate, Ozone"):
        complete_survey(survey, **at(IN_WINDOW), completed_on=IN_WINDOW)
    fleet.examine(survey, IN_WINDOW)
    attendance.record_checklist(survey, **at(IN_WINDOW), results={item.pk: ("deficient", "")})
    with pytest.raises(Refusal, match="Raise a finding under regulation 18"):
        complete_survey(survey, **at(IN_WINDOW), completed_on=IN_WINDOW)


def find(survey, severity):
    details = {"regulation": "13", "description": "No technical file", "due_on": date(2023, 4, 1)}
    return findings.raise_finding(survey, **at(IN_WINDOW), severity=severity, **details)


def test_a_major_finding_blocks_completion_until_a_surveyor_closes_it(ship):
    survey = fleet.survey_in_progress(ship, "annual", IN_WINDOW)
    find(survey, "minor")
    major = findings.report_rectified(find(survey, "major"), **at(IN_WINDOW), reason="Replaced")
    with pytest.raises(Refusal, match=r"5\.3\.3.*No technical file"):
        complete_survey(survey, **at(IN_WINDOW), completed_on=IN_WINDOW)
    findings.close_finding(major, **at(IN_WINDOW), reason="Seen on board")
    assert complete_survey(survey, **at(IN_WINDOW), completed_on=IN_WINDOW).state == "completed"
    assert [i.closes for i in ship.due.filter(kind="finding")] == [date(2023, 4, 1)]


def test_failing_a_survey_is_no_way_round_its_major_finding(ship):
    failed = fleet.survey_in_progress(ship, "annual", IN_WINDOW)
    find(failed, "major")
    attendance.fail_survey(failed, **at(IN_WINDOW), reason="She sailed")
    with pytest.raises(Refusal, match="major finding"):
        fleet.hold_survey(ship, "annual", "2023-03-10")


def test_corrective_action_not_taken_withdraws_the_certificate_and_says_whom_to_tell(ship):
    survey = fleet.survey_in_progress(ship, "annual", IN_WINDOW)
    finding = find(survey, "major")
    findings.declare_not_corrected(
        finding, **at("2023-04-05"), reason="No reply", port_state="Spain"
    )
    after = fleet.status(ship, "2023-04-05")
    assert (iapp(ship).state, after.iapp.status) == ("withdrawn", "ceased")
    assert after.iapp.reason.paragraph == "5.3.3"
    assert {"initial", "tell_administration", "tell_port_state"} <= {
        item.kind for item in after.due
    }
    assert fleet.status(ship, "2023-04-04").iapp.status == "valid"


@pytest.mark.parametrize(
    ("kind", "on", "warning"),
    [
        ("annual", IN_WINDOW, None),
        ("annual", EARLY, "the anniversary will move"),
        ("annual", LATE, "not valid from 16 Jun 2023"),
        ("intermediate", IN_WINDOW, "must be an annual survey"),
        ("renewal", EARLY, "the new term ends sooner"),
        ("renewal", date(2027, 3, 16), "uncovered"),
    ],
)
def test_booking_outside_a_window_warns_at_once(ship, kind, on, warning):
    warnings = outlook.booking_warnings(ship, kind, on)
    assert warning in warnings[0] if warning else warnings == []


def test_booking_takes_up_the_companys_request_and_a_second_booking_is_refused(ship):
    asked = booking.request_survey(ship, **at(EARLY), kind="annual")
    booked = booking.book_survey(ship, **at(EARLY), kind="annual", scheduled_for=IN_WINDOW)
    assert booked.pk == asked.pk
    assert [item.closes for item in ship.due.filter(survey=booked)] == [date(2023, 6, 15)]
    with pytest.raises(Refusal, match="Move or cancel that one"):
        booking.book_survey(ship, **at(EARLY), kind="intermediate", scheduled_for=IN_WINDOW)


def test_an_attachment_is_kept_with_its_survey(ship):
    survey = fleet.survey_in_progress(ship, "annual", IN_WINDOW)
    attendance.attach_to_survey(survey, **at(IN_WINDOW), file=ContentFile(b"Seen.", name="log.txt"))
    with survey.attachments.get().file.open() as stored:
        assert stored.read() == b"Seen."


def test_voiding_a_survey_owes_its_window_again_and_entering_the_right_one_mends_it(ship):
    wrong = fleet.hold_survey(ship, "annual", IN_WINDOW)
    fleet.hold_survey(ship, "intermediate", "2024-03-01")
    void_survey(wrong, **at("2024-04-01"), reason="Wrong ship")
    assert Standing.objects.get(ship=ship).iapp_on(day("2024-04-01")) == "lapsed"
    assert iapp(ship).endorsements.count() == 2

    right = fleet.survey_in_progress(ship, "annual", "2024-04-01")
    complete_survey(right, **at("2024-04-01"), completed_on=date(2023, 3, 9))
    assert fleet.status(ship, "2024-04-01").iapp.status == "valid"
    assert next_due(ship, "2024-04-01") == "annual 2025-03-15"


def test_voiding_an_early_survey_puts_the_anniversary_back(ship):
    early = fleet.hold_survey(ship, "annual", EARLY, new_anniversary=date(2022, 11, 1))
    void_survey(early, **at(EARLY), reason="Mistake")
    assert next_due(ship, EARLY) == "annual 2023-03-15"


def test_voiding_a_renewal_voids_its_certificate_and_the_old_one_stands_again(ship):
    old, renewed = iapp(ship), fleet.certify(ship, EARLY, "renewal")
    void_survey(ship.surveys.get(kind="renewal"), **at(EARLY), reason="Mistake")
    for certificate in (old, renewed):
        certificate.refresh_from_db()
    assert (old.state, renewed.state) == ("issued", "void")
    assert Standing.objects.get(ship=ship).valid_until == date(2027, 3, 15)


def test_a_survey_that_later_ones_rest_on_is_voided_after_them(ship):
    fleet.hold_survey(ship, "annual", IN_WINDOW)
    with pytest.raises(
        Refusal, match=r"Annual survey of 1 Mar 2023 rests on.*Void that survey first"
    ):
        void_survey(ship.surveys.get(kind="initial"), **at(IN_WINDOW), reason="Mistake")


@pytest.fixture
def taken_over():
    ship = fleet.make_ship(flag=fleet.flag("PA", is_party=None))
    dates = {"issued_on": date(2022, 3, 16), "expires_on": date(2027, 3, 15)}
    certification.record_certificate(ship, **at("2023-09-01"), number="X-1", **dates)
    return ship


def test_an_unconfirmed_certificate_is_mended_by_entering_the_survey(taken_over):
    before = fleet.status(taken_over, "2023-09-01")
    assert before.iapp.status == "unconfirmed"
    assert "confirm_record" in {item.kind for item in before.due}
    record_survey(taken_over, **at("2023-09-01"), kind="annual", completed_on=IN_WINDOW)
    assert Standing.objects.get(ship=taken_over).iapp_on(day("2023-09-01")) == "valid"
    assert not taken_over.due.filter(kind="confirm_record").exists()


def test_or_it_lapses_when_the_miss_is_confirmed(taken_over):
    certification.confirm_miss(iapp(taken_over), **at("2023-09-01"), reason="The owner says so")
    assert Standing.objects.get(ship=taken_over).iapp_on(day("2023-09-01")) == "lapsed"


def test_recording_a_late_survey_is_no_way_round_the_certifier(taken_over):
    coordinator = at("2023-09-01", fleet.make_user(Role.COORDINATOR))
    with pytest.raises(NotAllowed, match="certifier"):
        record_survey(taken_over, **coordinator, kind="annual", completed_on=LATE)


def test_nor_is_recording_one_in_the_window_after_a_miss(taken_over):
    certification.confirm_miss(iapp(taken_over), **at("2023-09-01"), reason="The owner says so")
    coordinator = at("2024-03-01", fleet.make_user(Role.COORDINATOR))
    with pytest.raises(NotAllowed, match="certifier"):
        record_survey(taken_over, **coordinator, kind="annual", completed_on=date(2024, 3, 1))
