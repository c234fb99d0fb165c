"""What an export's rows may do that typed ones may not, and how the copy is worked in."""

import pytest

from ships.models import Ship
from ships.roles import Role
from ships.services import exempt_barge, update_particulars
from surveys.models import Finding, Survey, Task
from surveys.services import certification, completion, conversions, findings, iee
from surveys.services.stability import record_stability
from tests.efficiency import KAMSARMAX, complete, due, newbuilding, verified_file, with_iee
from tests.exchange.copying import export_all, import_all, moved, undone
from tests.exchange.loading import TODAY, errors, load, table
from tests.fleet import (
    at,
    certified_ship,
    day,
    examine,
    flag,
    hold_survey,
    make_ship,
    make_user,
    status,
    survey_in_progress,
)
from tests.tankers import SOUND, make_tanker

pytestmark = pytest.mark.django_db
NOW = at(TODAY)
CERTIFICATE = {
    "kind": "IAPP",
    "number": "A-1",
    "issued_on": "2026-03-16",
    "expires_on": "2031-03-15",
}
CARRIED = {"carried_over": "yes"}


def copy():
    flag()
    return Ship.objects.get()


def kinds(ship):
    return [item.kind for item in status(ship, TODAY).due]


def test_a_survey_in_progress_is_completed_in_the_copy_once_its_finding_is_closed():
    with moved():
        survey = survey_in_progress(certified_ship("2026-03-16"), "annual", "2026-12-18")
        facts = {"regulation": "14", "severity": "major", "description": "N/A"}
        findings.raise_finding(survey, **NOW, **facts, due_on=day(TODAY))
    finding = Finding.objects.get()
    survey = examine(finding.survey, TODAY)
    assert (finding.description, Task.objects.get().survey) == ("N/A", survey)
    assert [obstacle.paragraph for obstacle in completion.obstacles(survey)] == ["5.3.3"]
    findings.close_finding(finding, **NOW, reason="Mended")
    complete(survey, TODAY)
    assert status(copy(), "2027-07-01").iapp.status == "valid"


def test_a_converted_ship_is_surveyed_and_certified_in_the_copy():
    with moved():
        ship = newbuilding(under_construction=False)
        with_iee(ship)
        conversions.record_conversion(
            ship, **NOW, description="Longer", started_on=day("2026-06-01"), deadweight=82_000
        )
        verified_file(ship, TODAY)
    ship = copy()
    booked = survey_in_progress(ship, "conversion", TODAY)
    assert booked == ship.surveys.get(kind="conversion")
    complete(booked, TODAY)
    iee.issue_iee(ship, **NOW)
    assert not {"conversion", "iee_issue"} & due(ship, TODAY).keys()


def test_the_offices_own_certificate_is_tracked_and_reissued_in_the_copy():
    with moved():
        certified_ship("2026-03-16")
    ship = copy()
    assert (ship.certificates.get().recorded, "reissue" in kinds(ship)) == (True, False)
    update_particulars(ship, **NOW, name="RENAMED")
    assert "reissue" in kinds(ship)
    certification.reissue_certificate(ship.certificates.get(), **NOW, reason="Renamed")
    assert "reissue" not in kinds(ship)


def test_a_tanker_has_one_stability_task_in_the_copy_and_a_check_closes_it():
    with moved():
        make_tanker("2025-01-06", under_construction=True, delivery_date=None)
    assert Task.objects.get().raised_on == day("2025-01-06")
    record_stability(copy(), **NOW, loading=SOUND, reference="Booklet 7")
    assert Task.objects.get().done_on == day(TODAY)


def test_an_index_keeps_the_verdict_of_its_day_and_its_page_says_so(client):
    with moved():
        ship = make_ship(**KAMSARMAX)
        verified_file(ship, "2023-03-01", index="eexi")
        update_particulars(ship, **NOW, deadweight=150_000)
    assert "eexi" not in kinds(copy())
    client.force_login(make_user())
    page = client.get(copy().technical_files.get().get_absolute_url())
    assert "Her particulars now give another result" in page.text


def test_a_renewal_on_the_day_of_her_certificate_still_awaits_its_own():
    with moved():
        hold_survey(certified_ship(TODAY), "renewal", TODAY)
    assert "iapp_issue" in kinds(copy())


def test_two_surveys_of_one_day_keep_each_its_own_certificate_and_anniversary():
    with moved():
        ship = certified_ship("2026-03-16")
        hold_survey(ship, "annual", TODAY)
        term = {"issued_on": day("2026-12-01"), "expires_on": day("2031-11-30")}
        certification.record_certificate(ship, **NOW, number="B-1", **term)
        hold_survey(ship, "annual", TODAY, new_anniversary=day("2027-02-01"))
    certificates = copy().certificates.order_by("pk")
    assert [certificate.endorsements.get().new_anniversary for certificate in certificates] == [
        None,
        day("2027-02-01"),
    ]
    assert [
        survey.certificate for survey in Survey.objects.filter(kind="annual").order_by("pk")
    ] == list(certificates)


def test_an_iee_certificate_does_not_stand_for_a_later_survey_of_its_own_day():
    with moved():
        ship = newbuilding(under_construction=False)
        with_iee(ship, day(TODAY))
        conversions.record_conversion(ship, **NOW, description="Longer", started_on=day(TODAY))
        verified_file(ship, TODAY)
        complete(survey_in_progress(ship, "conversion", TODAY), TODAY)
    assert due(copy(), TODAY)["iee_issue"].regulation == "6.4"


def test_a_barge_that_has_since_been_given_an_engine_keeps_her_exemption():
    with moved():
        ship = make_ship(propulsion="none")
        exempt_barge(ship, **NOW, granted_on=day(TODAY), until=day("2028-01-01"), reason="Unmanned")
        update_particulars(ship, **NOW, propulsion="diesel")
    assert status(copy(), TODAY).iapp.reason.paragraph == "3.4"


def test_ships_that_share_their_name_and_call_sign_stay_apart():
    with moved():
        make_ship(imo="", call_sign="9HA77")
        certified_ship("2026-03-16", imo="", call_sign="9HA77")
    found = [status(ship, TODAY).iapp.status for ship in Ship.objects.order_by("pk")]
    assert found == ["none", "valid"]
    assert [report.counts.keys() for report in import_all(export_all())] == [{"unchanged"}] * 3


def test_an_edited_cell_wins_over_the_exact_text():
    with undone():
        make_ship(name="SEA  STAR")
        files = export_all()
    load("ships", files["ships"])
    assert copy().name == "SEA  STAR"
    load("ships", files["ships"].replace(b",SEA STAR,", b",SEA MOON,"))
    assert copy().name == "SEA MOON"


def test_the_mark_is_no_way_round_the_checks_on_the_offices_own_certificate():
    ship = certified_ship()
    late = CARRIED | {"kind": "annual", "completed_on": "2023-07-03", "by_exporting_office": "yes"}
    report = load("surveys", table(ship, late))
    assert errors(report) == [(2, "revalidation_reason", "")]
    assert [warning.column for warning in report.warnings] == [
        "carried_over",
        "by_exporting_office",
    ]


def test_without_a_certifier_a_marked_row_is_checked_as_a_new_one():
    ship, clerk = make_ship(), make_user(Role.ADMINISTRATOR, Role.SURVEYOR)
    index = {"kind": "EEDI", "number": "T", "issued_on": TODAY, "issuer": "Class", "attained": 3}
    report = load("certificates", table(ship, CARRIED | index), actor=clerk)
    assert "no attained EEDI" in report.errors[0].cause
    load(
        "certificates",
        table(ship, CARRIED | CERTIFICATE | {"by_exporting_office": "yes"}),
        actor=clerk,
    )
    assert not ship.certificates.get().issued_by_office


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"issued_on": "2027-01-01"}, "issued_on"),
        ({"expires_on": "2032-03-15"}, "expires_on"),
        ({"number": "N" * 61}, "number"),
        ({"printed_name": "OLD NAME"}, "printed_name"),
        ({"by_exporting_office": "yes", "supplement_boxes": "2.1"}, "supplement_entries"),
        ({"kind": "SEEMP III", "expires_on": "", "issuer": "Class"}, "first_year"),
    ],
)
def test_a_carried_certificate_is_still_checked_in_itself(change, column):
    (error,) = load("certificates", table(make_ship(), CARRIED | CERTIFICATE | change)).errors
    assert error.column == column


def test_a_carried_survey_that_names_no_certificate_or_does_not_fit_is_pointed_out():
    ship = make_ship()
    load("certificates", table(ship, CERTIFICATE))
    early = CARRIED | {"kind": "annual", "completed_on": "2026-08-03"}
    (error,) = load("surveys", table(ship, early | {"on_certificates": "IAPP A-2"})).errors
    assert (error.column, Survey.objects.count()) == ("on_certificates", 0)
    (warning,) = load("surveys", table(ship, early), dry_run=True).warnings
    assert "endorsed on none" in warning.cause
    named = early | {"on_certificates": "IAPP A-1 of 2026-03-16"}
    assert "9.8" in load("surveys", table(ship, named)).warnings[0].cause
    assert status(ship, "2027-07-01").iapp.status == "lapsed"
