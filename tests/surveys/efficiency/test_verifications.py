from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from surveys.due.records import load
from surveys.due.rewrite import compare
from surveys.services import booking, certification, completion, iee, seemp, ship_events
from tests import fleet
from tests.efficiency import (
    KAMSARMAX,
    complete,
    design,
    due,
    fully_verified,
    verified_file,
    verify_plan,
)
from tests.fleet import at

pytestmark = pytest.mark.django_db
FIRST, SECOND = date(2023, 3, 1), date(2024, 3, 1)


@pytest.fixture
def ship():
    """An existing ship whose windows close on 15 June, from 2023."""
    return fleet.certified_ship(**KAMSARMAX)


def test_an_intermediate_survey_gets_the_seemp_verification_and_an_annual_does_not(ship):
    assert not fleet.hold_survey(ship, "annual", FIRST).seemp_verifications.exists()
    survey = fleet.survey_in_progress(ship, "intermediate", SECOND)
    assert survey.seemp_verifications.get().regulation == "5.4.4"


@pytest.mark.parametrize(
    ("booked", "held", "states"),
    [("annual", "intermediate", ["pending"]), ("intermediate", "annual", ["void"])],
)
def test_the_kind_that_it_is_held_as_decides(ship, booked, held, states):
    fleet.hold_survey(ship, "annual", FIRST)
    survey = fleet.survey_in_progress(ship, booked, SECOND)
    completion.complete_survey(survey, **at(SECOND), completed_on=SECOND, kind=held)
    assert [each.state for each in ship.seemp_verifications.all()] == states


def test_each_verification_falls_due_with_its_qualifying_survey(ship):
    items = due(ship, "2022-12-01")
    assert items["eexi"].closes == date(2023, 6, 15)
    assert (items["seemp"].opens, items["seemp"].closes) == (date(2023, 12, 15), date(2025, 6, 15))
    assert items["seemp_part_iii"].closes == date(2023, 1, 1)


def test_an_eexi_left_open_joins_the_next_survey_until_a_complying_one_is_verified(ship):
    fleet.hold_survey(ship, "annual", FIRST)
    item = due(ship, FIRST)["eexi"]
    assert (item.state_on(FIRST), item.closes) == ("open", date(2024, 6, 15))
    verified_file(ship, FIRST, design(sfc=165), "eexi")
    assert "3.76 is above the required 3.50" in due(ship, FIRST)["eexi"].reason
    survey = fleet.survey_in_progress(ship, "annual", SECOND)
    assert verified_file(ship, SECOND, design(), "eexi").survey == survey
    assert "eexi" not in due(ship, SECOND)
    assert "eexi" in due(ship, "2024-02-29")


def test_a_deficient_plan_blocks_the_iee_certificate_and_leaves_the_iapp_alone(ship):
    fleet.hold_survey(ship, "annual", FIRST)
    verified_file(ship, FIRST, index="eexi")
    survey = fleet.survey_in_progress(ship, "intermediate", SECOND)
    seemp.find_seemp_deficient(ship, **at(SECOND), part="I", reason="None on board")
    complete(survey, SECOND)
    assert fleet.status(ship, SECOND).iapp.status == "valid"
    assert "None on board" in due(ship, SECOND)["seemp"].reason
    assert due(ship, SECOND)["seemp"].closes == SECOND
    with pytest.raises(Refusal, match=r"26.1"):
        iee.issue_iee(ship, **at(SECOND))

    plan = SimpleUploadedFile("plan.txt", b"The corrected plan")
    handed_in = seemp.submit_seemp(ship, **at("2024-04-01"), part="I", revision="B", file=plan)
    verified = seemp.verify_seemp(ship, **at("2024-04-02"), part="I")

    assert (handed_in.state, verified.state) == ("pending", "verified")
    assert (verified.survey, verified.revision, verified.plan.name) == (survey, "B", "plan.txt")
    assert due(ship, "2024-04-02")["iee_issue"].survey == survey
    certificate = iee.issue_iee(ship, **at("2024-04-02"))
    assert certificate.surveyed_on == SECOND
    assert certificate.particulars["supplement"]["boxes"]["3.2.1"]
    with pytest.raises(Refusal, match="rests on it"):
        seemp.void_seemp_verification(verified, **at("2024-04-02"), reason="Mistake")


def test_a_plan_verified_outside_any_survey_is_no_basis_for_the_certificate(ship):
    verify_plan(ship, FIRST)
    with pytest.raises(Refusal, match="only after its survey"):
        iee.issue_iee(ship, **at(FIRST))
    assert "iee_initial" in due(ship, FIRST)


def test_a_recorded_iee_certificate_stands_for_the_seemp_verification(ship):
    survey = booking.request_survey(ship, **at(FIRST), kind="renewal")
    certification.record_certificate(
        ship, **at(FIRST), kind="IEE", number="E", issued_on=date(2014, 1, 1)
    )
    assert survey.seemp_verifications.get().state == "void"
    assert set(due(ship, FIRST)) == {"eexi", "seemp_part_ii", "seemp_part_iii"}


def test_an_eexi_verified_later_calls_for_a_new_supplement(ship):
    certification.record_certificate(
        ship, **at(FIRST), kind="IEE", number="E", issued_on=date(2014, 1, 1)
    )
    verified_file(ship, FIRST, index="eexi")
    assert "no longer matches" in due(ship, FIRST)["iee_issue"].reason
    assert iee.issue_iee(ship, **at(FIRST)).particulars["supplement"]["entries"]["5.1"] == "3.44"
    assert "iee_issue" not in due(ship, FIRST)


def test_parts_ii_and_iii_get_confirmations_and_part_iii_comes_round_every_three_years(ship):
    numbers = [verify_plan(ship, FIRST, part).confirmation.number for part in ("II", "III")]
    assert numbers == ["SEEMP2-000001", "SEEMP3-000001"]
    assert "seemp_part_ii" not in due(ship, FIRST)
    renewal = due(ship, FIRST)["seemp_part_iii"]
    days = (date(2025, 9, 29), date(2025, 12, 31), date(2026, 1, 1))
    assert [renewal.state_on(day) for day in days] == ["upcoming", "open", "overdue"]

    following = verify_plan(ship, "2025-11-01", "III")

    assert following.confirmation.particulars["seemp"]["last_year"] == 2028
    assert due(ship, "2025-11-01")["seemp_part_iii"].closes == date(2028, 12, 31)
    seemp.void_seemp_verification(following, **at("2025-11-02"), reason="Wrong ship")
    assert due(ship, "2025-11-02")["seemp_part_iii"].closes == date(2025, 12, 31)


@pytest.mark.parametrize("first_year", [2022, 2025])
def test_part_iii_must_cover_the_present(ship, first_year):
    with pytest.raises(Refusal, match="from 2023 to 2024"):
        verify_plan(ship, SECOND, "III", first_year=first_year)


def test_a_confirmation_takes_a_certifier_and_a_refusal_leaves_nothing(ship):
    surveyor = fleet.make_user(Role.SURVEYOR)
    with pytest.raises(NotAllowed):
        seemp.verify_seemp(ship, **at(FIRST, surveyor), part="II", revision="A")
    assert not ship.seemp_verifications.exists()


def test_a_part_that_does_not_apply_is_refused():
    with pytest.raises(Refusal, match="under 5,000 GT"):
        verify_plan(fleet.make_ship(gross_tonnage=4_999), FIRST, "II")


def test_a_new_flag_needs_its_own_confirmations(ship):
    assert set(due(fully_verified(ship, FIRST), FIRST)) == {"seemp_part_iii"}
    ship_events.change_flag(ship, **at(SECOND), on=SECOND, flag=fleet.flag("CY"))
    assert due(ship, SECOND)["seemp_part_ii"].closes == SECOND


def test_the_stored_items_stay_right_while_nothing_is_written(ship):
    fleet.hold_survey(ship, "annual", FIRST)
    for day in (FIRST, date(2024, 7, 1), date(2026, 7, 1)):
        _, items, _ = compare(load([ship.pk]), day)
        assert (items.missing, items.changed, items.surplus) == ([], [], [])
