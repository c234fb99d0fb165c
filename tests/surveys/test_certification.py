from datetime import date

import pytest

from regulations.reasons import Refusal
from ships.models import Office
from ships.services import exempt_barge, update_particulars
from surveys.models import Standing
from surveys.services import booking, certification, ship_events
from surveys.services.completion import complete_survey, void_survey
from tests import fleet
from tests.fleet import at, day

pytestmark = pytest.mark.django_db
ON = "2022-03-16"


def iapp(ship):
    return ship.certificates.filter(kind="IAPP").latest("pk")


def kinds_due(ship, on):
    return [item.kind for item in fleet.status(ship, on).due]


def expiring(expires="2022-06-15"):
    """A ship with a short certificate, so that no annual survey is owed before its expiry."""
    ship = fleet.make_ship()
    return ship, fleet.certify(ship, ON, expires_on=day(expires))


@pytest.mark.parametrize("is_party", [None, False])
def test_no_certificate_is_issued_under_a_flag_not_marked_as_a_party_and_no_number_is_used(
    is_party,
):
    survey = fleet.hold_survey(fleet.make_ship(flag=fleet.flag("BO", is_party)), "initial", ON)
    with pytest.raises(Refusal, match=r"7\.4.*Bolivia"):
        certification.issue_iapp(survey, **at(ON))
    fleet.flag("BO", True)
    assert certification.issue_iapp(survey, **at(ON)).number == "IAPP-000001"


def test_a_term_above_the_maximum_is_refused_and_the_office_setting_moves_it_a_day():
    survey = fleet.hold_survey(fleet.make_ship(), "initial", ON)
    with pytest.raises(Refusal, match=r"9\.1.*no later than 15 Mar 2027"):
        certification.issue_iapp(survey, **at(ON), expires_on=date(2027, 3, 16))
    Office(same_day_expiry=True, number_prefix="MT").save()
    certificate = certification.issue_iapp(survey, **at(ON))
    assert (certificate.number, certificate.expires_on) == ("MT-IAPP-000001", date(2027, 3, 16))


def test_a_survey_gives_one_certificate_and_none_before_it_is_complete():
    survey = fleet.survey_in_progress(fleet.make_ship(), "initial", ON)
    with pytest.raises(Refusal, match="not awaiting"):
        certification.issue_iapp(survey, **at(ON))
    complete_survey(survey, **at(ON), completed_on=day(ON))
    assert "iapp_issue" in kinds_due(survey.ship, ON)
    certification.issue_iapp(survey, **at(ON))
    assert "iapp_issue" not in kinds_due(survey.ship, ON)
    with pytest.raises(Refusal, match="not awaiting"):
        certification.issue_iapp(survey, **at(ON))


def test_a_voided_certificate_keeps_its_number_and_its_survey_gets_the_next():
    ship = fleet.certified_ship()
    certification.void_certificate(iapp(ship), **at(ON), reason="Wrong expiry")
    assert (
        certification.issue_iapp(ship.surveys.get(kind="initial"), **at(ON)).number == "IAPP-000002"
    )


def test_an_administration_certifies_another_flags_ship_on_its_behalf():
    Office(kind="administration", country=fleet.flag("CY")).save()
    assert iapp(fleet.certified_ship()).on_behalf_of == "Malta"


def test_a_ship_manager_records_the_certificate_that_follows_a_survey_and_issues_none():
    Office(kind="ship_manager").save()
    survey = fleet.hold_survey(fleet.make_ship(), "initial", ON)
    with pytest.raises(Refusal, match="does not issue"):
        certification.issue_iapp(survey, **at(ON))
    dates = {"issued_on": day(ON), "expires_on": date(2027, 3, 15)}
    certification.record_certificate(survey.ship, **at(ON), number="X-1", **dates)
    assert "iapp_issue" not in kinds_due(survey.ship, ON)


def test_a_renewal_after_an_extension_counts_from_the_original_expiry():
    ship, old = expiring()
    extension = certification.extend_certificate(
        old, **at("2022-06-15"), paragraph="9.5", port="Busan", reason="On passage"
    )
    assert extension.until == Standing.objects.get(ship=ship).valid_until == date(2022, 9, 15)
    renewed = fleet.certify(ship, "2022-08-01", "renewal")
    assert (renewed.expires_on, renewed.term_paragraph) == (date(2027, 6, 15), "9.2.2")
    assert not ship.gaps.exists()


def test_a_late_renewal_leaves_the_uncovered_days_in_the_history():
    ship, _ = expiring()
    renewed = fleet.certify(ship, "2022-08-01", "renewal", special_circumstances="Laid up")
    assert (renewed.expires_on, renewed.term_paragraph) == (date(2027, 7, 31), "9.7")
    assert [(g.status, g.first_day, g.last_day) for g in ship.gaps.all()] == [
        ("expired", date(2022, 6, 16), date(2022, 7, 31))
    ]


def test_five_more_months_need_the_renewal_and_fall_with_it():
    ship, old = expiring()
    grant = {**at("2022-06-10"), "paragraph": "9.4", "reason": "Not on board"}
    with pytest.raises(Refusal, match="No renewal survey"):
        certification.extend_certificate(old, **grant)
    renewal = fleet.hold_survey(ship, "renewal", "2022-06-10")
    assert certification.extend_certificate(old, **grant).until == date(2022, 11, 15)
    void_survey(renewal, **at("2022-06-11"), reason="Mistake")
    assert Standing.objects.get(ship=ship).valid_until == date(2022, 6, 15)


def test_a_change_of_name_leads_to_a_reissue_that_carries_the_endorsements():
    ship = fleet.certified_ship(name="OLD NAME")
    annual, old = fleet.hold_survey(ship, "annual", "2023-03-01"), iapp(ship)
    update_particulars(ship, **at("2023-08-01"), name="NEW NAME")
    assert "reissue" in kinds_due(ship, "2023-08-01")
    new = certification.reissue_certificate(old, **at("2023-08-01"), reason="Change of name")
    old.refresh_from_db()
    assert (old.particulars["name"], new.particulars["name"]) == ("OLD NAME", "NEW NAME")
    assert kinds_due(ship, "2023-08-01")[0] == "annual_or_intermediate"
    void_survey(annual, **at("2023-08-02"), reason="Mistake")
    assert fleet.status(ship, "2023-08-02").iapp.status == "lapsed"


@pytest.mark.parametrize("kind", ["accident", "defect", "repair"])
def test_an_incident_raises_an_additional_survey_which_moves_no_date(kind):
    ship, on = fleet.certified_ship(), "2022-08-01"
    before = [(item.key, item.closes) for item in ship.due.order_by("key")]
    survey = ship_events.report_incident(
        ship, **at(on), kind=kind, occurred_on=day(on), description="Fire"
    )
    assert "additional" in kinds_due(ship, on)
    booking.schedule_survey(survey, **at(on), scheduled_for=day(on))
    complete_survey(fleet.examine(survey, on), **at(on), completed_on=day(on))
    assert [(item.key, item.closes) for item in ship.due.order_by("key")] == before


def test_a_change_of_flag_ends_the_certificate_and_asks_for_an_initial_survey():
    ship, on = fleet.certified_ship(), "2022-08-01"
    booked = booking.book_survey(ship, **at(on), kind="annual", scheduled_for=date(2023, 3, 1))
    with pytest.raises(Refusal, match=r"9\.9\.3"):
        update_particulars(ship, **at(on), flag=fleet.flag("CY"))
    ship_events.change_flag(ship, **at(on), flag=fleet.flag("CY"), on=day(on))
    booked.refresh_from_db()
    assert (fleet.status(ship, on).iapp.status, booked.state) == ("ceased", "cancelled")
    assert kinds_due(ship, on)[0] == "initial"
    assert fleet.certify(ship, on).particulars["flag"] == "CY"
    assert fleet.status(ship, on).iapp.status == "valid"


def test_a_survey_for_the_former_flag_is_no_basis_for_a_certificate():
    ship = fleet.make_ship()
    survey = fleet.hold_survey(ship, "initial", ON)
    ship_events.change_flag(ship, **at("2022-03-20"), flag=fleet.flag("CY"), on=day("2022-03-20"))
    with pytest.raises(Refusal, match="not awaiting"):
        certification.issue_iapp(survey, **at("2022-03-21"))


def test_lay_up_stops_no_clock_and_withdrawal_from_service_ends_everything():
    ship = fleet.certified_ship()
    ship_events.lay_up(ship, **at("2022-08-01"))
    assert fleet.status(ship, "2023-06-16").iapp.status == "lapsed"
    ship_events.withdraw_from_service(ship, **at("2023-07-01"), on=day("2023-07-01"), reason="Sold")
    assert (fleet.status(ship, "2023-07-01").iapp.status, ship.due.count()) == ("ceased", 0)
    with pytest.raises(Refusal, match="withdrawn"):
        booking.request_survey(ship, **at("2023-07-02"), kind="additional")


def test_an_exempted_barge_needs_nothing_until_her_exemption_ends():
    barge = fleet.make_ship(propulsion="none")
    exempt_barge(barge, **at(ON), granted_on=day(ON), until=date(2025, 1, 1), reason="Unmanned")
    row = Standing.objects.get(ship=barge)
    assert [row.iapp_on(day(on)) for on in ("2025-01-01", "2025-01-02")] == ["not_required", "none"]
    assert barge.due.get(kind="initial").closes == date(2025, 1, 1)
