from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.models.base import Frozen
from ships.roles import NotAllowed, Role
from ships.services import update_particulars
from surveys.dialogs.findings import DeclareNotCorrected
from surveys.models import Standing
from surveys.services import (
    attendance,
    booking,
    certification,
    completion,
    findings,
    iee,
    seemp,
    ship_events,
    technical_files,
    waivers,
)
from tests import fleet
from tests.efficiency import DELIVERY as DAY
from tests.efficiency import (
    complete,
    design,
    due,
    enter_file,
    newbuilding,
    verified_file,
    verify_plan,
    with_iee,
)
from tests.fleet import at

pytestmark = pytest.mark.django_db


@pytest.fixture
def ship():
    return newbuilding()


@pytest.fixture
def survey(ship):
    return fleet.survey_in_progress(ship, "iee_initial", DAY)


def ticked(certificate):
    boxes = certificate.particulars["supplement"]["boxes"]
    return " ".join(sorted(item for item, on in boxes.items() if on))


def test_a_newbuilding_owes_her_survey_and_plans_by_delivery(ship):
    assert {kind: item.closes for kind, item in due(ship, "2024-01-10").items()} == {
        "iee_initial": DAY,
        "seemp_part_ii": DAY,
        "seemp_part_iii": DAY,
    }


def test_she_is_overdue_if_she_enters_service_without_it(ship):
    ship_events.enter_service(ship, **at(DAY), delivered_on=DAY)
    assert due(ship, "2024-03-02")["iee_initial"].state_on(date(2024, 3, 2)) == "overdue"


def test_the_survey_brings_its_seemp_verification(ship, survey):
    verification = survey.seemp_verifications.get()
    assert (verification.state, verification.regulation) == ("pending", "5.4.1")


@pytest.mark.parametrize(
    ("inputs", "verified", "plan", "refusal"),
    [
        (None, False, True, "No EEDI technical file is verified"),
        (design(), False, True, "TF-1 has not been verified"),
        (design(sfc=165), True, True, "24.1: The attained EEDI of 3.76 is above the required 3.50"),
        (design(mcr=9000), True, True, "24.5: Minimum propulsion power is unresolved"),
        (design(), True, False, "5.4.1: Her SEEMP has not been verified"),
    ],
)
def test_it_does_not_complete_while_something_is_wanting(
    ship, survey, inputs, verified, plan, refusal
):
    if inputs:
        (verified_file if verified else enter_file)(ship, DAY, inputs)
    if plan:
        verify_plan(ship, DAY)
    with pytest.raises(Refusal, match=refusal):
        complete(survey, DAY)
    with pytest.raises(Refusal, match=r"6.4|26.1"):
        iee.issue_iee(ship, **at(DAY))


def test_a_revision_with_a_level_2_assessment_resolves_minimum_power(ship, survey):
    first = verified_file(ship, DAY, design(mcr=9000))
    verified_file(ship, DAY, design(mcr=9000, level_2_assessment="Report 7"))
    verify_plan(ship, DAY)
    assert complete(survey, DAY).state == "completed"
    first.refresh_from_db()
    assert first.state == "superseded"


def test_an_eedi_above_the_required_eexi_does_not_serve_as_it():
    ship = newbuilding(contract_date=date(2019, 1, 1), delivery_date=date(2023, 12, 31))
    survey = fleet.survey_in_progress(ship, "iee_initial", DAY)
    verified_file(ship, DAY, design(sfc=165))
    verify_plan(ship, DAY)
    with pytest.raises(Refusal, match=r"5.4.7: No EEXI is verified"):
        complete(survey, DAY)
    verified_file(ship, DAY, index="eexi")
    complete(survey, DAY)
    assert ticked(iee.issue_iee(ship, **at(DAY))) == "2.1 3.1 4.1 5.1 6.1 7.1 8.1 9.1"


def test_a_file_verified_against_other_particulars_must_be_verified_again(ship, survey):
    verified_file(ship, DAY)
    verify_plan(ship, DAY)
    update_particulars(ship, **at(DAY), deadweight=82_000)
    with pytest.raises(Refusal, match="have changed since"):
        complete(survey, DAY)


def test_a_missing_fact_is_named_and_stops_verification():
    ship = newbuilding(contract_date=None, delivery_date=date(2023, 12, 1))
    with pytest.raises(Refusal, match="date of the building contract"):
        verified_file(ship, DAY)


def test_a_verified_file_is_frozen_with_its_survey(ship):
    with_iee(ship)
    file = ship.technical_files.get()
    assert (file.survey.kind, file.phase, round(file.required, 4)) == ("iee_initial", 2, 3.502)
    assert file.result["ship"]["deadweight"] == 81_200
    assert Standing.objects.get(ship=ship).attained_eedi == file.attained
    file.design = design(speed=15)
    with pytest.raises(Frozen):
        file.save()
    with pytest.raises(Refusal, match="rests on it"):
        technical_files.void_technical_file(file, **at(DAY), reason="Mistake")


def test_a_2014_survey_keeps_its_2014_answer():
    dates = {"contract_date": date(2013, 2, 1), "delivery_date": date(2014, 9, 1)}
    ship = fleet.make_ship("2014-01-01", deadweight=400_000, gross_tonnage=200_000, **dates)
    file = enter_file(ship, "2026-01-01", design(mcr=27_000))
    file = technical_files.verify_technical_file(
        file, **at("2026-01-01"), verified_on=date(2014, 9, 1)
    )
    assert file.required == pytest.approx(961.79 * 400_000**-0.477)


def test_the_certificate_has_no_expiry_and_derives_its_supplement(ship):
    certificate = with_iee(ship)
    assert certificate.expires_on is None
    assert ticked(certificate) == "2.1 3.1 4.1 5.1 6.1 7.1 8.1 9.4"
    assert certificate.particulars["supplement"]["entries"]["3.1"] == "3.44"
    statuses = [fleet.status(ship, on).iee.status for on in ("2024-02-29", DAY, "2060-01-01")]
    assert statuses == ["none", "valid", "valid"]
    with pytest.raises(Refusal, match="nothing to issue"):
        iee.issue_iee(ship, **at(DAY))


def test_completion_leads_to_the_certificate_and_the_report_to_imo(ship, survey):
    verified_file(ship, DAY)
    verify_plan(ship, DAY)
    complete(survey, DAY)
    items = due(ship, DAY)
    assert set(items) == {"iee_issue", "report_eedi", "seemp_part_ii", "seemp_part_iii"}
    assert items["report_eedi"].closes == date(2024, 10, 1)
    with pytest.raises(NotAllowed):
        iee.issue_iee(ship, **at(DAY, fleet.make_user(Role.SURVEYOR)))
    seemp.find_seemp_deficient(ship, **at(DAY), part="I", reason="Not on board")
    with pytest.raises(Refusal, match="SEEMP has not been verified"):
        iee.issue_iee(ship, **at(DAY))


def test_voiding_the_survey_voids_what_followed_from_it(ship):
    certificate = with_iee(ship)
    certification.reissue_certificate(certificate, **at(DAY), reason="Torn")
    completion.void_survey(ship.surveys.get(), **at(DAY), reason="Wrong ship")
    assert set(ship.certificates.values_list("state", flat=True)) == {"void"}
    assert set(due(ship, DAY)) == {"iee_initial", "seemp_part_ii", "seemp_part_iii"}


def test_a_failed_survey_drops_its_untouched_verification(ship, survey):
    attendance.fail_survey(survey, **at(DAY), reason="Sea trial abandoned")
    assert ship.seemp_verifications.get().state == "void"
    assert "iee_initial" in due(ship, DAY)


def test_a_major_finding_holds_up_this_survey_and_not_the_iapp(ship, survey):
    wrong = {
        "regulation": "22",
        "severity": "major",
        "description": "Another engine",
        "due_on": DAY,
    }
    finding = findings.raise_finding(survey, **at(DAY), **wrong)
    assert "major finding" in str(completion.obstacles(survey)[0])
    assert fleet.certify(ship, DAY).state == "issued"
    assert not DeclareNotCorrected.offered(finding, DAY)
    with pytest.raises(Refusal, match="no ground for withdrawing"):
        findings.declare_not_corrected(finding, **at(DAY), reason="Nothing done")


LATER = date(2025, 1, 10)
ENDINGS = {
    "9.11.1": lambda c: ship_events.withdraw_from_service(
        c.ship, **at(LATER), on=LATER, reason="Scrapped"
    ),
    "9.11.2": lambda c: ship_events.change_flag(
        c.ship, **at(LATER), on=LATER, flag=fleet.flag("CY")
    ),
    "9.11": lambda c: iee.end_for_unapproved_changes(c, **at(LATER), on=LATER, reason="New engine"),
}


@pytest.mark.parametrize("paragraph", ENDINGS)
def test_the_certificate_ceases_on_each_ground_and_is_not_issued_again_unsurveyed(ship, paragraph):
    ENDINGS[paragraph](with_iee(ship))
    standing = fleet.status(ship, LATER).iee
    assert (standing.status, standing.reason.paragraph[:4]) == ("ceased", "9.11")
    assert fleet.status(ship, "2025-01-09").iee.status == "valid"
    with pytest.raises(Refusal, match="only after its survey"):
        iee.issue_iee(ship, **at(LATER))


def test_the_new_flag_surveys_her_and_sees_her_plan_again(ship):
    ENDINGS["9.11.2"](with_iee(ship))
    survey = fleet.survey_in_progress(ship, "iee_initial", LATER)
    with pytest.raises(Refusal, match="SEEMP"):
        complete(survey, LATER)
    verify_plan(ship, LATER)
    complete(survey, LATER)
    assert iee.issue_iee(ship, **at(LATER)).particulars["flag"] == "CY"


def test_a_ship_outside_chapter_4_needs_no_survey_or_certificate():
    ship = fleet.make_ship(domestic_only=True)
    assert (fleet.status(ship, DAY).iee.status, due(ship, DAY)) == ("not_required", {})
    with pytest.raises(Refusal, match=r"19.2"):
        booking.request_survey(ship, **at(DAY), kind="iee_initial")


def test_a_waiver_is_refused_where_it_is_barred(ship):
    with pytest.raises(Refusal, match=r"19.5: The EEDI cannot be waived: contract on 1 Mar 2021"):
        waivers.record_waiver(ship, **at(DAY), granted_on=DAY, reason="Asked for")


def test_a_waiver_lifts_the_eedi_is_told_to_imo_and_shows_on_the_supplement():
    on = date(2018, 5, 1)
    ship = fleet.make_ship(on, contract_date=date(2016, 1, 1), delivery_date=on)
    waiver = waivers.record_waiver(ship, **at(on), granted_on=on, reason="Decision 4")
    assert due(ship, on)["tell_imo"].regulation == "19.6"
    survey = fleet.survey_in_progress(ship, "iee_initial", on)
    verify_plan(ship, on)
    complete(survey, on)
    assert ticked(iee.issue_iee(ship, **at(on))) == "2.1 3.2.3 4.2.3 7.1"
    assert "report_eedi" not in due(ship, on)

    waivers.withdraw_waiver(waiver, **at("2019-01-01"), reason="Decision 5")
    assert ship.tasks.filter(kind="tell_imo").count() == 2
    assert "no longer matches" in due(ship, "2019-01-01")["iee_issue"].reason
