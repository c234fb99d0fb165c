"""Bookings, findings, tasks and stability checks, as an office would type them."""

import pytest

from ships.models import HistoryEntry
from ships.roles import Role
from surveys.models import DueItem, Finding, SeempVerification, Survey, Task
from surveys.services import attendance, booking, completion, duties, findings
from tests.exchange.loading import TODAY, errors, load, table
from tests.fleet import (
    at,
    certified_ship,
    day,
    examine,
    make_ship,
    make_user,
    status,
    survey_in_progress,
)
from tests.tankers import make_tanker

pytestmark = pytest.mark.django_db
BOOKING = {"kind": "annual", "survey_booked_for": "2026-12-28"}
FINDING = {
    "kind": "finding",
    "finding_text": "=No changeover log,\nand no procedure",
    "finding_severity": "Minor",
    "finding_regulation": "14",
    "finding_raised_on": "2026-11-02",
    "finding_due_on": "2027-01-31",
}
TASK = {
    "kind": "task",
    "task_duty": "Tell the port State",
    "task_text": "She lies in Algeciras",
    "task_raised_on": "2026-12-01",
    "task_due_on": "2026-12-01",
}
CHECK = {
    "kind": "stability check",
    "completed_on": "2026-12-01",
    "stability_passed": "yes",
    "stability_curves": "Booklet 7",
    "stability_checked_by": "Class",
}
INCIDENT = {
    "kind": "additional",
    "survey_started_on": "2026-12-10",
    "survey_request_note": "Scrubber out of order",
    "reported_incident": "defect",
    "incident_occurred_on": "2026-12-09",
    "incident_account": "Pump seized",
}


@pytest.fixture
def ship():
    return certified_ship("2026-03-16")


def enter(ship, *rows, **options):
    return load("surveys", table(ship, *rows), **options)


def due(ship, kind, on=TODAY):
    return [item for item in status(ship, on).due if item.kind == kind]


@pytest.mark.parametrize("row", [BOOKING, FINDING, TASK, CHECK, INCIDENT])
def test_a_row_is_previewed_then_saved_once_with_its_history(ship, row):
    entries = HistoryEntry.objects.count()
    assert enter(ship, row, row, dry_run=True).counts == {"new": 1, "repeated": 1}
    assert HistoryEntry.objects.count() == entries
    assert enter(ship, row, row).counts == {"new": 1, "repeated": 1}
    assert enter(ship, row, today="2026-12-22").counts == {"unchanged": 1}
    assert HistoryEntry.objects.count() == entries + 1


def test_a_booking_is_started_and_completed_like_any_other(ship):
    surveyor = make_user(Role.SURVEYOR)
    enter(ship, BOOKING | {"surveyor_username": surveyor.username, "place": "Valletta"})
    item = DueItem.objects.get(kind="annual", survey__isnull=False)
    assert (item.booked_for, item.survey.surveyor) == (day("2026-12-28"), surveyor)
    survey = attendance.start_survey(item.survey, **at("2026-12-28"))
    assert "must be examined" in str(completion.obstacles(survey)[0])
    examine(survey, "2026-12-28")
    completion.complete_survey(survey, **at("2026-12-28"), completed_on=day("2026-12-28"))
    assert status(ship, "2027-07-01").iapp.status == "valid"
    report = enter(ship, BOOKING, today="2027-01-05")
    assert (report.counts, "Completed" in report.warnings[0].cause) == ({"unchanged": 1}, True)


def test_a_booked_intermediate_survey_takes_her_seemp_verification_with_it(ship):
    enter(ship, BOOKING | {"kind": "intermediate"})
    assert SeempVerification.objects.get().survey.kind == "intermediate"


def test_a_second_booking_of_one_job_is_refused(ship):
    other = BOOKING | {"kind": "intermediate", "survey_booked_for": "2027-01-04"}
    assert errors(enter(ship, BOOKING, other)) == [(3, "kind", "intermediate")]
    booking.request_survey(ship, **at(TODAY), kind="annual")
    assert "already" in enter(ship, BOOKING).errors[0].cause


def test_a_cancelled_survey_counts_only_on_the_days_when_it_was_open(ship):
    days = {"survey_requested_on": "2026-10-01", "survey_cancelled_on": "2026-11-01"}
    enter(ship, {"kind": "additional", **days})
    counts = [len(due(ship, "additional", on)) for on in ("2026-09-30", *days.values())]
    assert counts == [0, 1, 0]


def test_an_incident_calls_for_another_survey_when_the_imported_one_fails(ship):
    enter(ship, INCIDENT)
    attendance.fail_survey(ship.surveys.get(kind="additional"), **at(TODAY), reason="Not mended")
    assert [item.reason for item in due(ship, "additional")] == ["Scrubber out of order"]


def test_a_finding_is_due_until_it_is_closed(ship):
    report = enter(ship, FINDING)
    assert "No survey of that day" in report.warnings[0].cause
    (item,) = due(ship, "finding")
    assert (item.reason, item.closes) == (f"Minor: {FINDING['finding_text']}", day("2027-01-31"))
    findings.close_finding(Finding.objects.get(), **at(TODAY), reason="Seen")
    assert (due(ship, "finding"), enter(ship, FINDING).counts) == ([], {"unchanged": 1})


def test_a_finding_joins_its_survey_wherever_that_stands_in_the_file(ship):
    named = {"finding_text": "Other", "source_survey_date": "2026-10-01"}
    held = [{"kind": "additional", "completed_on": on} for on in ("2026-10-01", "2026-11-02")]
    assert enter(ship, FINDING, FINDING | named, *held).warnings == []
    days = Finding.objects.order_by("pk").values_list("survey__completed_on", flat=True)
    assert list(days) == [day("2026-11-02"), day("2026-10-01")]


def test_a_major_finding_raises_its_notice_and_holds_up_her_surveys(ship):
    enter(ship, FINDING | {"finding_severity": "major"})
    assert len(due(ship, "tell_administration")) == 1
    (obstacle,) = completion.obstacles(survey_in_progress(ship, "annual", TODAY))
    assert obstacle.paragraph == "5.3.3"


def test_an_import_neither_closes_a_finding_nor_chooses_between_two_rows(ship):
    later = FINDING | {"finding_due_on": "2027-02-01"}
    assert [error[:2] for error in errors(enter(ship, FINDING, later))] == [
        (2, "finding_due_on"),
        (3, "finding_due_on"),
    ]
    enter(ship, FINDING)
    closed = enter(ship, FINDING | {"finding_closed_on": TODAY})
    assert errors(closed) == [(2, "finding_closed_on", TODAY)]


def test_two_like_findings_are_told_apart_by_their_number(ship):
    identical = (FINDING, FINDING | {"occurrence_number": 2})
    assert (enter(ship, *identical).counts, enter(ship, *identical).counts) == (
        {"new": 2},
        {"unchanged": 2},
    )


def test_a_task_is_ticked_off(ship):
    enter(ship, TASK)
    (item,) = due(ship, "tell_port_state")
    assert (item.regulation, item.state_on(day(TODAY))) == ("5.3.3", "overdue")
    duties.finish_task(Task.objects.get(), **at(TODAY), note="Told")
    assert due(ship, "tell_port_state") == []


@pytest.mark.parametrize(("passed", "owed"), [("yes", 0), ("no", 1)])
def test_a_stability_check_that_passed_closes_her_task_and_has_a_page(client, passed, owed):
    tanker = make_tanker("2026-01-01", under_construction=True, delivery_date=None)
    enter(tanker, CHECK | {"stability_passed": passed})
    assert len(due(tanker, "stability")) == owed
    client.force_login(make_user())
    assert "without its curves" in client.get(tanker.stability_checks.get().get_absolute_url()).text


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        (BOOKING | {"survey_booked_for": ""}, "completed_on", "is needed"),
        (BOOKING | {"survey_booked_for": "N/A"}, "completed_on", "is needed"),
        (BOOKING | {"survey_booked_for": "2062-12-28"}, "survey_booked_for", "not plausible"),
        (BOOKING | {"survey_started_on": "2026-12-28"}, "survey_started_on", "in the future"),
        (BOOKING | {"kind": "initial"}, "kind", "is a renewal survey"),
        (BOOKING | {"kind": "annual/intermediate"}, "kind", "not a survey that can be held"),
        (BOOKING | {"kind": "conversion"}, "kind", "No conversion awaits"),
        (BOOKING | {"survey_request_note": "N" * 5001}, "survey_request_note", "5000"),
        (INCIDENT | {"survey_failed_on": "2026-12-09"}, "survey_started_on", "cannot follow"),
        (INCIDENT | {"survey_failed_on": TODAY, "completed_on": TODAY}, "survey_failed_on", "one"),
        (INCIDENT | {"kind": "annual"}, "kind", "additional survey"),
        (INCIDENT | {"incident_latitude": "51,5"}, "incident_longitude", "both"),
        (INCIDENT | {"incident_occurred_on": "2027-01-01"}, "incident_occurred_on", "future"),
        (FINDING | {"finding_severity": "grave"}, "finding_severity", "is needed"),
        (FINDING | {"finding_text": "N/A"}, "finding_text", "is needed"),
        (FINDING | {"finding_regulation": "1" * 61}, "finding_regulation", "60"),
        (FINDING | {"finding_raised_on": "2027-01-01"}, "finding_raised_on", "in the future"),
        (FINDING | {"finding_due_on": "2026-11-01"}, "finding_due_on", "Choose a day"),
        (FINDING | {"finding_closed_on": "2026-11-01"}, "finding_closed_on", "before it was"),
        (FINDING | {"finding_stage": "closed"}, "finding_closed_on", "has this day"),
        (FINDING | {"finding_stage": "not corrected"}, "finding_stage", "That withdraws"),
        (FINDING | {"source_survey_date": "2026-01-01"}, "source_survey_date", "No such survey"),
        (FINDING | {"source_survey_date": "2026-03-16"}, "source_survey_date", "in progress"),
        (FINDING | {"occurrence_number": 2}, "occurrence_number", "lower number"),
        (FINDING | {"exact_text": '{"finding_text": 1}'}, "exact_text", "Clear the cell"),
        (TASK | {"task_duty": "renewal"}, "task_duty", "not one of"),
        (TASK | {"task_due_on": "2062-12-01"}, "task_due_on", "not plausible"),
        (TASK | {"task_done_on": "2026-11-30"}, "task_done_on", "before it arose"),
        (TASK | {"task_done_note": "Told"}, "task_done_note", "that is done"),
        (CHECK | {"stability_passed": ""}, "stability_passed", "is needed"),
        (CHECK | {"completed_on": "2027-01-01"}, "completed_on", "in the future"),
        (CHECK | {"after_conversion_number": 1}, "after_conversion_number", "No such conversion"),
    ],
)
def test_a_refused_row_names_its_column_and_nothing_is_saved(ship, row, column, cause):
    entries = HistoryEntry.objects.count()
    (error,) = enter(ship, TASK | {"task_text": "Sound"}, row).errors
    assert (error.place.row, error.column, cause in error.cause) == (3, column, True)
    assert (HistoryEntry.objects.count(), Task.objects.count()) == (entries, 0)


@pytest.mark.parametrize(
    ("row", "role"),
    [
        (BOOKING, Role.COORDINATOR),
        (INCIDENT, Role.SURVEYOR),
        (FINDING, Role.SURVEYOR),
        (TASK, Role.COORDINATOR),
        (CHECK, Role.CERTIFIER),
    ],
)
def test_a_row_needs_the_role_that_its_page_needs(ship, row, role):
    assert role in enter(ship, row, actor=make_user(Role.ADMINISTRATOR)).errors[0].cause
    assert enter(ship, row, actor=make_user(Role.ADMINISTRATOR, role)).counts == {"new": 1}


def test_a_value_that_its_kind_of_row_cannot_hold_is_reported(ship):
    report = enter(ship, TASK | {"place": "Valletta"}, BOOKING | {"surveyor_username": "nobody"})
    assert [(w.place.row, w.column) for w in report.warnings] == [
        (2, "place"),
        (3, "surveyor_username"),
    ]


def test_a_change_to_the_circumstances_of_a_record_is_reported(ship):
    enter(ship, INCIDENT, FINDING, BOOKING)
    (error,) = enter(ship, INCIDENT | {"incident_account": "Fire"}).errors
    assert (error.column, "Pump seized" in error.cause) == ("incident_account", True)
    assigned = BOOKING | {"surveyor_username": make_user(Role.SURVEYOR).username}
    report = enter(ship, assigned, FINDING | {"source_survey_date": "2026-12-10"})
    assert [w.column for w in report.warnings] == ["surveyor_username", "source_survey_date"]


def test_the_usual_headings_of_an_offices_own_file_are_still_ignored():
    others = "Status,Due on,Booked for,Started on,Requested on,Surveyor,Finding,Severity,Task,"
    others += "Description,Regulation,Certificate number,Incident,Latitude,Occurrence,Closed on"
    row = f"{make_ship().imo},additional,2026-01-05" + ",x" * 16
    report = load("surveys", f"IMO,Type,Date,{others}\n{row}")
    assert (report.ignored, Survey.objects.get().state) == (others.split(","), "completed")


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("14.0", "14"),
        ("Reg. 14", "14"),
        ("regulation 13,7", "13.7"),
        ("18.10", "18.10"),
        ("25A", "25A"),
    ],
)
def test_a_regulation_is_stored_under_its_number(ship, typed, stored):
    assert load("surveys", table(ship, FINDING | {"finding_regulation": typed})).saved
    assert Finding.objects.get().regulation == stored
