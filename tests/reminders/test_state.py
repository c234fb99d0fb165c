"""Reminders follow what happens to the ship."""

from datetime import timedelta

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from reminders import services
from reminders import sweep as sweeping
from reminders.changed_ships import mark_changed
from reminders.delivery import deliver
from reminders.models import Mail, Reminder, Watch
from reminders.sweep import sweep
from ships.roles import Role
from ships.services import update_particulars
from surveys.services import booking, certification, completion
from tests import fleet
from tests.fleet import at, day
from tests.reminders.mail_server import text_of
from tests.reminders.office import (
    CONTACT,
    COORDINATOR,
    book,
    coordinator,
    remind_on,
    ship_of,
    sweep_on,
    told,
)

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("smtp")]
SURVEYOR = "surveyor@office.example"


def send(on):
    return deliver(today=day(on), at_once=True)


def test_a_booking_inside_the_window_quiets_the_routine_rungs_but_not_the_overdue_ones():
    surveyor = fleet.make_user(Role.SURVEYOR, email=SURVEYOR)
    book(ship_of(), "2022-10-01", "2023-06-15", surveyor=surveyor), coordinator()
    remind_on("2022-11-15", "2022-12-15", "2023-05-16", "2023-06-08", "2023-06-15", "2023-06-16")
    assert told() == told(SURVEYOR) == told(COORDINATOR) == ["2023-06-16"]


def test_a_booking_whose_day_has_passed_quiets_nothing(smtp):
    book(ship_of(), "2022-10-01", "2023-05-20"), coordinator()
    remind_on("2023-05-16", "2023-05-20", "2023-05-21", "2023-05-22")
    assert told() == told(COORDINATOR) == ["2023-05-21"]
    assert "booked for 20 May 2023, but has not been completed" in text_of(smtp.to(CONTACT)[0])


@pytest.mark.parametrize("booked_for", ["2022-12-14", "2023-06-16"])
def test_a_booking_outside_the_window_quiets_nothing_and_the_surveyor_hears(smtp, booked_for):
    surveyor = fleet.make_user(Role.SURVEYOR, email=SURVEYOR)
    book(ship_of(), "2022-10-01", booked_for, surveyor=surveyor)
    remind_on("2022-11-15")
    assert told() == told(SURVEYOR) == ["2022-11-15"]
    assert "which is outside the window" in text_of(smtp.messages[0])


def test_a_rung_cancelled_by_a_booking_returns_when_the_booking_is_called_off(smtp):
    ship = ship_of()
    sweep_on("2023-05-16")
    survey = book(ship, "2023-05-16", "2023-06-01")
    assert send("2023-05-16").sent == 0
    booking.cancel_survey(survey, **at("2023-05-18"), reason="No port call.")
    remind_on("2023-05-18")
    assert told() == ["2023-05-18"]


def test_completing_a_survey_takes_it_out_of_a_queued_digest_even_without_a_sweep(smtp):
    done = ship_of(name="DONE")
    ship_of(name="STILL DUE", company=done.company)
    sweep_on("2023-05-16")
    fleet.hold_survey(done, "annual", "2023-05-16")
    send("2023-05-16")
    (message,) = smtp.messages
    assert "STILL DUE" in text_of(message) and "DONE" not in text_of(message)


def test_a_digest_with_nothing_left_is_not_sent_but_stays_readable(smtp):
    ship = ship_of(name="DONE")
    sweep_on("2023-05-16")
    fleet.hold_survey(ship, "annual", "2023-05-16")
    remind_on("2023-05-16")
    mail = Mail.objects.get()
    assert (mail.state, smtp.messages) == ("cancelled", []) and "DONE" in mail.text


def test_a_voided_survey_brings_its_reminder_back():
    ship = ship_of()
    remind_on("2023-05-16")
    survey = fleet.hold_survey(ship, "annual", "2023-05-17")
    completion.void_survey(survey, **at("2023-05-20"), reason="Wrong ship.")
    remind_on("2023-05-20")
    assert told() == ["2023-05-16", "2023-05-20"]


def test_a_moved_anniversary_moves_the_ladder(smtp):
    ship = ship_of()
    sweep_on("2022-11-15")
    fleet.hold_survey(ship, "annual", "2022-11-15", new_anniversary=day("2023-02-15"))
    remind_on("2022-11-15", "2023-10-15", "2023-10-16")
    (message,) = smtp.messages
    assert told() == ["2023-10-16"]
    assert "Window 15 Nov 2023 to 15 May 2024" in text_of(message)


def test_an_extension_re_aims_a_queued_reminder(smtp):
    ship = ship_of()
    for year, kind in (
        (2023, "annual"),
        (2024, "intermediate"),
        (2025, "annual"),
        (2026, "annual"),
    ):
        fleet.hold_survey(ship, kind, f"{year}-03-01")
    sweep_on("2027-03-08")
    certification.extend_certificate(
        ship.certificates.get(), **at("2027-03-08"), paragraph="9.6", reason="Short voyages."
    )
    remind_on("2027-03-08", "2027-03-16", "2027-04-16")
    assert [message["Subject"] for message in smtp.messages] == [
        "TEST SHIP: Renewal survey, 38 days left",
        "TEST SHIP: Renewal survey, 30 days left",
        "TEST SHIP: Renewal survey, 1 day overdue",
    ]
    assert "expiry of 15 Mar 2027 has been extended" in text_of(smtp.messages[0])


def test_a_change_of_company_sends_the_queued_reminder_to_the_new_owner_only(smtp):
    ship = ship_of()
    sweep_on("2023-05-16")
    update_particulars(ship, **at("2023-05-16"), company=fleet.make_company(email="new@b.example"))
    assert send("2023-05-16").sent == 0
    remind_on("2023-05-16")
    assert [message["To"] for message in smtp.messages] == ["new@b.example"]


def test_a_queued_mail_goes_out_with_the_ships_new_name_and_the_days_left_by_then(smtp):
    ship = ship_of()
    sweep_on("2023-05-16")
    update_particulars(ship, **at("2023-05-16"), name="RENAMED")
    send("2023-05-20")
    assert smtp.messages[0]["Subject"] == "RENAMED: Annual survey, 26 days left"


def test_acknowledging_quiets_one_recipient_until_it_is_overdue():
    ship_of(), coordinator()
    remind_on("2022-12-15")
    services.acknowledge(Mail.objects.get(), [Reminder.objects.get().pk])
    remind_on("2023-05-16", "2023-06-01", "2023-06-16")
    assert told() == ["2022-12-15", "2023-06-16"]
    assert told(COORDINATOR) == ["2023-06-01", "2023-06-16"]


def test_a_scheduled_sweep_lets_a_change_settle(set_today, time_machine):
    set_today(day("2023-05-16"))
    sweep_on("2023-05-16")
    ship_of()
    assert sweep(today=day("2023-05-16"), wait_after_changes=True).reminders == 0
    time_machine.shift(timedelta(minutes=11))
    assert sweep(today=day("2023-05-16"), wait_after_changes=True).reminders == 1


def test_a_ship_that_changes_all_the_time_is_still_swept_each_day():
    sweep_on("2023-05-15")
    ship_of()
    assert sweep(today=day("2023-05-16"), wait_after_changes=True).reminders == 1


def test_a_ship_that_changes_while_the_sweep_thinks_is_left_for_the_next(monkeypatch):
    ship, plan = ship_of(), sweeping.plan

    def plan_then_book(*args):
        planned = plan(*args)
        book(ship, "2023-05-16", "2023-05-20")
        return planned

    with monkeypatch.context() as patch:
        patch.setattr(sweeping, "plan", plan_then_book)
        assert sweep_on("2023-05-16").reminders == 0
    remind_on("2023-05-21")
    assert told() == ["2023-05-21"]


def test_a_sweep_that_was_cut_short_is_finished_by_the_next(monkeypatch, smtp):
    ship_of()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(sweeping.digests, "write", lambda *args: 1 / 0)
        sweep_on("2023-05-16")
    remind_on("2023-05-16")
    assert len(smtp.messages) == 1


def test_a_ship_written_without_the_followers_is_found():
    ship_of()
    Watch.objects.all().delete()
    assert sweep_on("2023-05-16").reminders == 1


def test_the_database_refuses_a_rung_twice_for_one_address():
    ship_of()
    sweep_on("2023-05-16")
    twin = Reminder.objects.get()
    twin.pk = None
    with pytest.raises(IntegrityError), transaction.atomic():
        twin.save()


@pytest.mark.slow
def test_the_queries_of_a_sweep_and_of_the_follower_do_not_grow_with_the_fleet():
    def queries(work, *args):
        with CaptureQueriesContext(connection) as captured:
            work(*args)
        return len(captured)

    counts, ids = [], []
    for more, month in ((1, "07"), (5, "08")):
        ids += [ship_of(f"{month}-{n}@owner.example").pk for n in range(more)]
        sweep_on(f"2023-{month}-01")
        busy, quiet = (queries(sweep_on, f"2023-{month}-20") for _ in range(2))
        counts.append((busy, quiet, queries(mark_changed, ids)))
    assert counts[0] == counts[1]
    assert counts[0][1] < counts[0][0] and counts[0][2] == 1
