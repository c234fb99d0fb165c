"""The survey for an IEE certificate: its ground, and what a ceased certificate no longer shows."""

from datetime import date

import pytest

from regulations.reasons import Refusal
from surveys.documents.report import report_of
from surveys.services import booking, certification, iee, ship_events
from surveys.services.efficiency_surveys import efficiency_of
from tests import fleet
from tests.efficiency import KAMSARMAX, complete, due, verified_file, verify_plan
from tests.fleet import at
from workplace.sections.efficiency_rows import seemp_row

pytestmark = pytest.mark.django_db
BEFORE, DAY = date(2024, 1, 1), date(2024, 3, 1)
NEW = {"contract_date": date(2014, 3, 1), "delivery_date": date(2016, 3, 1)}


def certified(**particulars):
    ship = fleet.make_ship(**KAMSARMAX | particulars)
    certification.record_certificate(ship, **at(BEFORE), kind="IEE", number="E", issued_on=BEFORE)
    return ship


def change_flag(ship):
    ship_events.change_flag(ship, **at(DAY), on=DAY, flag=fleet.flag("CY"), reason="Sold")


def alter(ship):
    iee.end_for_unapproved_changes(ship.certificates.get(), **at(DAY), on=DAY, reason="Altered")


@pytest.mark.parametrize("end", [change_flag, alter])
def test_a_ceased_iee_certificate_no_longer_stands_for_part_i(end):
    end(ship := certified())
    ship.refresh_from_db()
    assert seemp_row(efficiency_of(ship, BEFORE), "I").label == "Verified"
    row = seemp_row(efficiency_of(ship, DAY), "I")
    assert row.label == "Not verified" and "has ceased" in row.text
    assert "iee_initial" in due(ship, DAY) and "seemp" not in due(ship, DAY)


@pytest.mark.parametrize(
    ("dates", "end", "paragraph"),
    [({}, change_flag, "9.11.2"), ({}, alter, "6.4"), (NEW, change_flag, "5.4.1")],
)
def test_the_survey_cites_5_4_1_for_a_new_ship_only(client, set_today, dates, end, paragraph):
    end(ship := certified(**dates))
    assert due(ship, DAY)["iee_initial"].regulation == paragraph
    survey = booking.request_survey(ship, **at(DAY), kind="iee_initial")
    assert survey.seemp_verifications.get().regulation == paragraph
    set_today(DAY)
    client.force_login(fleet.make_user())
    page = client.get(survey.get_absolute_url()).text
    assert paragraph in page and ("5.4.1" in page) == bool(dates)


def test_an_existing_ship_gets_her_new_certificate_and_a_report_that_cites_9_11_2():
    change_flag(ship := certified())
    survey = fleet.survey_in_progress(ship, "iee_initial", DAY)
    verified_file(ship, DAY, index="eexi")
    with pytest.raises(Refusal, match=r"9\.11\.2: Her SEEMP"):
        complete(survey, DAY)
    verify_plan(ship, DAY)
    assert report_of(complete(survey, DAY)).content["survey"]["regulation"] == "9.11.2"
    assert iee.issue_iee(ship, **at(DAY)).particulars["supplement"]["boxes"]["7.1"]
