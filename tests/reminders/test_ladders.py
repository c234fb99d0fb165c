"""Who is told, and on which days."""

from datetime import date

import pytest

from reminders.ladders import Ladders, default_rungs
from reminders.models import Ladder, Reminder, Rung, Watch
from ships.models import Contact
from ships.roles import Role
from surveys.models import DueItem, DueKind
from surveys.services import certification, findings, ship_events
from tests import fleet
from tests.fleet import at, day
from tests.reminders.mail_server import text_of
from tests.reminders.office import (
    CONTACT,
    COORDINATOR,
    IAPP_ONLY,
    book,
    coordinator,
    days,
    remind_on,
    ship_of,
    sweep_on,
    told,
)

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("smtp")]


@pytest.mark.slow
def test_the_default_ladder_climbs_from_the_company_to_the_coordinators(smtp):
    ship_of(), coordinator()
    remind_on(*days("2022-11-10", "2023-07-02"))
    late = ["2023-06-01", "2023-06-08", "2023-06-16", "2023-06-23", "2023-06-30"]
    assert told() == ["2022-11-15", "2022-12-15", "2023-05-16", *late]
    assert told(COORDINATOR) == late
    assert len(smtp.messages) == 8 + 5


def test_a_renewal_is_also_announced_six_months_ahead():
    ship_of()
    remind_on("2026-09-14", "2026-09-15", "2026-11-14", "2026-11-15")
    assert told(kind="renewal") == ["2026-09-15", "2026-11-15"]


def test_after_an_outage_only_the_latest_rung_goes_out():
    ship_of()
    remind_on("2023-06-10", "2023-06-10", "2023-06-11")
    assert [each.rung for each in Reminder.objects.all()] == ["7 days before it closes"]


def test_a_change_queues_and_sends_nothing_by_itself(smtp):
    book(ship_of(), "2023-06-20", "2023-06-25")
    assert not Reminder.objects.exists() and not smtp.messages


def test_every_kind_has_a_ladder_that_goes_on_while_it_is_overdue():
    assert set(Ladder.objects.values_list("kind", flat=True)) == set(DueKind.values)
    ladders = Ladders.load()
    for kind in [*DueKind.values, "a_kind_of_a_later_release"]:
        (overdue,) = [rung for rung in ladders[kind] if rung.when == Rung.When.AFTER_CLOSING]
        assert overdue.every == 7 and overdue.to_coordinators


def test_the_company_is_never_chased_for_the_offices_own_work():
    own = {kind for kind in DueKind.values if not any(r.to_company for r in default_rungs(kind))}
    assert own >= {
        *("iapp_issue", "iee_issue", "reissue", "confirm_record", "document"),
        *("tell_administration", "tell_port_state", "tell_imo", "report_eedi"),
    }
    assert not own & {"annual", "renewal", "finding", "seemp", "seemp_part_iii", "eexi"}


def test_a_certificate_to_issue_is_put_to_the_certifiers_and_again_each_month():
    fleet.make_user(Role.CERTIFIER, email="certifier@office.example")
    ship = fleet.make_ship(company=fleet.make_company(email=CONTACT), **IAPP_ONLY)
    fleet.hold_survey(ship, "initial", "2022-03-16")
    remind_on("2022-03-16", "2022-04-14", "2022-04-15")
    assert told("certifier@office.example") == ["2022-03-16", "2022-04-15"]
    assert told() == []


def test_an_unconfirmed_window_is_a_question_for_the_office_alone():
    coordinator()
    ship = fleet.make_ship(company=fleet.make_company(email=CONTACT), **IAPP_ONLY)
    dates = {"issued_on": date(2022, 3, 16), "expires_on": date(2027, 3, 15)}
    certification.record_certificate(ship, **at("2023-08-01"), number="X1", **dates)
    remind_on("2023-08-01")
    assert list(Reminder.objects.values_list("address", "kind")) == [
        (COORDINATOR, "confirm_record")
    ]


def test_a_certificate_that_is_not_on_record_is_pointed_out_once_to_the_office():
    coordinator()
    fleet.make_ship(company=fleet.make_company(email=CONTACT), **IAPP_ONLY)
    remind_on("2022-01-01", "2022-02-05")
    coordinator("second@office.example")
    remind_on("2022-06-01")
    assert (told(), told(COORDINATOR)) == ([], ["2022-01-01"])


def test_a_company_whose_certificate_has_ceased_is_told_each_month():
    ship_events.change_flag(
        ship_of(), **at("2022-05-01"), flag=fleet.flag("CY"), on=day("2022-05-01")
    )
    remind_on("2022-05-01", "2022-05-30", "2022-05-31", "2022-06-30")
    assert told(kind="initial") == ["2022-05-01", "2022-05-31", "2022-06-30"]


def test_a_finding_is_chased_until_the_company_reports_it_rectified():
    coordinator()
    survey = fleet.survey_in_progress(ship_of(), "annual", "2023-01-10")
    details = {"regulation": "18", "severity": "minor", "description": "Notes are missing."}
    finding = findings.raise_finding(
        survey, **at("2023-01-10"), due_on=day("2023-03-31"), **details
    )
    remind_on("2023-01-10", "2023-03-01")
    findings.report_rectified(finding, **at("2023-03-02"), reason="Found them.")
    remind_on("2023-03-17", "2023-04-01")
    assert told(kind="finding") == ["2023-01-10", "2023-03-01"]
    assert told(COORDINATOR, kind="finding") == ["2023-03-17", "2023-04-01"]


def test_verifications_are_told_with_the_survey_at_which_they_are_held(smtp):
    ship = fleet.make_ship("2024-07-01", company=fleet.make_company(email=CONTACT))
    dates = {"issued_on": date(2024, 3, 16), "expires_on": date(2029, 3, 15)}
    certification.record_certificate(ship, **at("2024-07-01"), number="X1", **dates)
    assert DueItem.objects.get(kind="eexi").closes == date(2025, 6, 15)
    remind_on("2024-07-01", "2024-11-15")
    (message,) = smtp.messages
    assert "Due with it:" in text_of(message) and "EEXI verification (5.4.7)" in text_of(message)
    assert text_of(message).count("TEST SHIP") == 1
    book(ship, "2024-11-16", "2025-06-10")
    remind_on("2024-12-15", "2025-06-08")
    assert len(smtp.messages) == 1


def test_an_edited_ladder_takes_effect_at_the_next_sweep():
    ship_of()
    remind_on("2022-09-30")
    ladder = Ladder.objects.get(kind="annual")
    Rung.objects.create(
        ladder=ladder, count=3, unit="months", when="before_opening", to_company=True
    )
    remind_on("2022-10-01")
    assert told() == ["2022-10-01"]


def test_deleting_a_rung_does_not_bring_back_an_earlier_one():
    ship_of()
    remind_on("2023-06-02")
    Rung.objects.filter(ladder__kind="annual", count=14).delete()
    remind_on("2023-06-03")
    assert told() == ["2023-06-02"]


def test_a_new_contact_or_coordinator_gets_the_latest_rung_and_nobody_else_gets_it_again():
    ship = ship_of()
    remind_on("2023-06-02")
    Contact.objects.bulk_create([Contact(company=ship.company, email="new@owner.example")])
    remind_on("2023-06-03")
    coordinator()
    remind_on("2023-06-04")
    assert [told(), told("new@owner.example"), told(COORDINATOR)] == [
        ["2023-06-02"],
        ["2023-06-03"],
        ["2023-06-04"],
    ]


def test_the_coordinators_stand_in_for_a_ship_with_no_contact():
    ship, _ = ship_of(email=None), coordinator()
    remind_on("2022-11-15")
    assert told(COORDINATOR) == ["2022-11-15"]
    assert Watch.objects.get(untold=True).ship == ship


def test_one_person_in_two_places_gets_one_digest(smtp):
    ship_of("Desk@Office.example"), ship_of("desk@office.example"), coordinator()
    assert sweep_on("2023-06-20").reminders == 2
    remind_on("2023-06-20")
    assert len(smtp.messages) == 1
