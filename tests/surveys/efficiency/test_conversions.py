from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.roles import NotAllowed, Role
from surveys.services import attendance, booking, completion, conversions, iee, ship_events, waivers
from surveys.services.efficiency_surveys import efficiency_of
from tests import fleet
from tests.efficiency import (
    DELIVERY,
    KAMSARMAX,
    complete,
    design,
    due,
    fully_verified,
    newbuilding,
    verified_file,
    verify_plan,
    with_iee,
)
from tests.fleet import at

pytestmark = pytest.mark.django_db
START, END = date(2025, 6, 1), date(2025, 9, 1)
REBUILT = {"newly_built": True, "decision": "Decision 14"}


@pytest.fixture
def ship():
    ship = newbuilding()
    with_iee(ship)
    return ship_events.enter_service(ship, **at(DELIVERY), delivered_on=DELIVERY)


@pytest.fixture
def existing():
    return fully_verified(fleet.make_ship(**KAMSARMAX), "2024-01-01")


def convert(ship, actor=fleet.OFFICE, **options):
    options = {"description": "Lengthened", "started_on": START, "deadweight": 90_000} | options
    return conversions.record_conversion(ship, **at(START, actor), **options)


def test_a_new_ship_is_surveyed_in_her_original_phase_and_her_certificate_superseded(ship):
    conversion = convert(ship)
    assert (
        conversion.surveys.get().kind == due(ship, START)["conversion"].survey.kind == "conversion"
    )
    with pytest.raises(Refusal, match="its survey has not been completed"):
        iee.issue_iee(ship, **at(START))
    survey = fleet.survey_in_progress(ship, "conversion", END)
    with pytest.raises(Refusal, match="No EEDI technical file is verified"):
        complete(survey, END)

    file = verified_file(ship, END, design(mcr=10_300))
    complete(survey, END)
    new = iee.issue_iee(ship, **at(END))

    assert (file.phase, file.required) == (2, pytest.approx(0.8 * 961.79 * 90_000**-0.477))
    assert new.particulars["supplement"]["entries"]["1.5"] == "90000"
    states = ship.certificates.filter(kind="IEE").order_by("pk").values_list("state", flat=True)
    assert list(states) == ["superseded", "issued"]
    assert not {"conversion", "iee_issue", "eexi"} & set(due(ship, END))


def test_her_earlier_particulars_are_kept_and_answer_for_earlier_days(ship):
    assert convert(ship).before["deadweight"] == 81_200
    ship.refresh_from_db()
    sizes = [efficiency_of(ship, on).particulars.deadweight for on in (date(2025, 5, 31), START)]
    assert sizes == [81_200, 90_000]
    assert not {"conversion", "iee_issue"} & set(due(ship, "2025-05-31"))


@pytest.mark.parametrize(("contract", "phase"), [(date(2024, 12, 31), 2), (None, 3)])
def test_a_rebuilt_ship_takes_the_phase_of_the_contract_or_else_of_the_work(
    existing, contract, phase
):
    convert(existing, contract_date=contract, **REBUILT)
    survey = fleet.survey_in_progress(existing, "rebuilt", END)
    assert verified_file(existing, END, design(mcr=10_300, speed=16)).phase == phase
    with pytest.raises(Refusal, match=r"5.4.3: Her SEEMP"):
        complete(survey, END)
    verify_plan(existing, END)
    complete(survey, END)
    assert iee.issue_iee(existing, **at(END)).particulars["supplement"]["boxes"]["3.1"]


def test_treating_her_as_newly_built_takes_a_certifier_and_the_decision(existing):
    with pytest.raises(NotAllowed):
        convert(existing, fleet.make_user(Role.COORDINATOR), **REBUILT)
    with pytest.raises(Refusal, match="Give the decision"):
        convert(existing, newly_built=True)
    assert not existing.conversions.exists()


def test_an_existing_ship_has_her_eexi_verified_again(existing):
    assert convert(existing).regulation == "5.4.8"
    survey = fleet.survey_in_progress(existing, "eexi_conversion", END)
    verified_file(existing, END, design(mcr=12_000), "eexi")
    with pytest.raises(Refusal, match=r"25.1: The attained EEXI"):
        complete(survey, END)
    verified_file(existing, END, design(), "eexi")
    complete(survey, END)
    assert set(due(existing, END)) == {"iee_issue", "seemp_part_ii", "seemp_part_iii"}


def test_the_survey_stays_owed_when_it_is_cancelled_or_fails(ship):
    conversion = convert(ship)
    booking.cancel_survey(conversion.surveys.get(), **at(START), reason="Yard delay")
    assert due(ship, START)["conversion"].survey is None
    attendance.fail_survey(
        fleet.survey_in_progress(ship, "conversion", END), **at(END), reason="No"
    )
    assert due(ship, END)["conversion"].survey.state == "requested"


def test_a_survey_by_others_takes_the_place_of_the_offices(ship):
    convert(ship)
    completion.record_survey(ship, **at(END), kind="conversion", completed_on=END)
    assert "conversion" not in due(ship, END)
    with pytest.raises(Refusal, match="No EEDI technical file"):
        iee.issue_iee(ship, **at(END))


def test_no_survey_precedes_its_conversion_or_comes_without_one(ship):
    with pytest.raises(Refusal, match="Record the conversion"):
        booking.request_survey(ship, **at(START), kind="conversion")
    convert(ship)
    survey = fleet.survey_in_progress(ship, "conversion", END)
    with pytest.raises(Refusal, match="cannot follow it"):
        completion.complete_survey(survey, **at(END), completed_on=date(2025, 5, 31))
    with pytest.raises(Refusal, match="still awaits its survey"):
        convert(ship)


def test_voiding_a_conversion_puts_everything_back(ship):
    before = set(due(ship, END))
    conversion = convert(ship)
    verified_file(ship, END, design(mcr=10_300))
    conversions.void_conversion(conversion, **at(END), reason="Her sister's")
    ship.refresh_from_db()
    assert (ship.deadweight, set(due(ship, END))) == (81_200, before)
    assert [file.state for file in ship.technical_files.all()] == ["verified", "void"]


def test_a_conversion_ends_a_waiver():
    ship = fleet.make_ship(contract_date=date(2014, 1, 1), delivery_date=date(2016, 1, 1))
    waivers.record_waiver(ship, **at("2020-01-01"), granted_on=date(2016, 1, 1), reason="Early")
    convert(ship)
    assert ship.waivers.get().ended_on == START
    with pytest.raises(Refusal, match=r"19.5.*major conversion"):
        waivers.record_waiver(ship, **at(END), granted_on=END, reason="Again")
