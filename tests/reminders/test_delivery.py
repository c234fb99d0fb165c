"""What reaches a real SMTP server, and what happens when it refuses."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.utils import timezone

from reminders import emails, services
from reminders import smtp as transport
from reminders.claims import new_claim
from reminders.delivery import deliver
from reminders.health import check
from reminders.models import Mail, Pulse
from reminders.sweep import SweepRunning
from ships.models import Contact, Ship
from surveys.models import DueItem
from tests.fleet import OFFICE, day
from tests.reminders.mail_server import html_of, text_of
from tests.reminders.office import CONTACT, coordinator, remind_on, ship_of, sweep_on

pytestmark = pytest.mark.django_db
TODAY = day("2023-05-16")
ADDRESSES = ["a@owner.example", "b@owner.example", "c@owner.example"]


@pytest.fixture(autouse=True)
def _clock(set_today):
    set_today(TODAY)


@pytest.fixture
def three_queued():
    company = ship_of(ADDRESSES[0]).company
    for address in ADDRESSES[1:]:
        Contact.objects.create(company=company, email=address)
    sweep_on(TODAY)


def states():
    return list(Mail.objects.order_by("address").values_list("state", flat=True))


def problems():
    return [problem.code for problem in check().problems]


def test_a_digest_says_everything_in_both_parts_most_urgent_first(smtp, settings):
    later = ship_of(name="LATER", imo="9074729")
    ship_of(name="LAPSED", on="2022-02-01", company=later.company)
    remind_on(TODAY)
    (message,) = smtp.messages
    assert message["Subject"] == "LAPSED: Annual survey, 16 days overdue (and 1 more)"
    assert message["Auto-Submitted"] == "auto-generated" and not message.defects
    for body in (text_of(message), html_of(message)):
        assert body.index("LAPSED") < body.index("LATER")
        for words in (
            *("IMO 9074729", "Annual survey", "Window 15 Dec 2022 to 15 Jun 2023", "30 days left"),
            "ceases to be valid on 16 Jun 2023 (regulation 9.9.1)",
            f"{settings.SEXTANT_URL}/reminder/{Mail.objects.get().token}/",
        ):
            assert words in body


def test_somebody_with_an_account_gets_a_link_to_the_ship(smtp):
    ship, _ = ship_of(email=None), coordinator()
    remind_on(TODAY)
    assert ship.get_absolute_url() in text_of(smtp.messages[0])


def test_a_long_digest_is_cut_with_a_count_and_a_link_to_the_rest(smtp, monkeypatch, client):
    monkeypatch.setattr(emails, "LONGEST_DIGEST", 2)
    company = ship_of(name="SHIP 0").company
    for number in range(1, 5):
        ship_of(name=f"SHIP {number}", on=f"2022-03-{16 - number}", company=company)
    remind_on(TODAY)
    text = text_of(smtp.messages[0])
    assert [number for number in range(5) if f"SHIP {number}" in text] == [3, 4]
    assert "And 3 more items" in text
    assert "SHIP 0" in client.get(f"/reminder/{Mail.objects.get().token}/").text


def test_an_old_verification_does_not_push_a_closing_window_out_of_a_cut_digest(smtp, monkeypatch):
    monkeypatch.setattr(emails, "LONGEST_DIGEST", 1)
    ship = ship_of()
    DueItem.objects.create(ship=ship, key="old", kind="seemp_part_iii", closes=day("2023-01-01"))
    remind_on("2023-06-10")
    assert smtp.messages[0]["Subject"] == "TEST SHIP: Annual survey, 5 days left (and 1 more)"


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("EVIL\r\nBcc: x@y.example\n.\n", "EVIL Bcc: x@y.example ."),
        ("<b>{{ A }}</b> & 100%s", "<b>{{ A }}</b> & 100%s"),
        ("=?utf-8?q?X?=", "=?utf-8?q?X?="),
        ("СЕВЕРНЫЙ ВЕТЕР 海洋 ΑΙΓΑΙΟ ΠΝΕΥΜΑ SØRLYS", "СЕВЕРНЫЙ ВЕТЕР 海洋 ΑΙΓΑΙΟ ΠΝΕΥΜΑ SØRLYS"),
        (".", "."),
    ],
)
def test_a_ships_name_stays_text(smtp, name, shown):
    Ship.objects.filter(pk=ship_of().pk).update(name=name)
    remind_on(TODAY)
    (message,) = smtp.messages
    assert message["Subject"] == f"{shown}: Annual survey, 30 days left"
    assert message["Bcc"] is None and f"{shown} · IMO" in text_of(message)
    assert "<b>{{" not in html_of(message)
    lines = message.raw.split(b"\r\n")
    assert message.raw.partition(b"\r\n\r\n")[0].isascii()
    assert all(len(line) <= 998 and b"\n" not in line for line in lines)


def test_many_mails_share_one_connection_and_go_once(smtp, three_queued):
    assert [deliver(today=TODAY).sent, deliver(today=TODAY).sent] == [3, 0]
    assert (len(smtp.messages), len(smtp.peers)) == (3, 1)


def test_a_server_that_limits_each_connection_gets_a_new_one(smtp, three_queued):
    smtp.most_per_connection = 2
    assert deliver(today=TODAY).sent == 3
    assert len(smtp.peers) == 2


@pytest.mark.django_db(transaction=True)
def test_the_claim_is_committed_and_no_transaction_is_open_while_sending(smtp, monkeypatch):
    seen, send = [], transport.Server.send

    def recorded(server, mail):
        seen.append((connection.in_atomic_block, states()))
        send(server, mail)

    monkeypatch.setattr(transport.Server, "send", recorded)
    ship_of()
    remind_on(TODAY)
    assert seen == [(False, ["sending"])]


@pytest.mark.parametrize("stage", ["refuse_recipient", "refuse_message"])
def test_a_temporary_refusal_backs_off_and_is_retried(smtp, three_queued, time_machine, stage):
    getattr(smtp, stage)[ADDRESSES[0]] = "451 Try later"
    assert deliver(today=TODAY).sent == 2
    tried = []
    for _ in range(8):
        time_machine.shift(timedelta(seconds=31))
        tried.append(deliver(today=TODAY).postponed)
    assert tried == [1, 0, 1, 0, 0, 0, 1, 0]
    getattr(smtp, stage).clear()
    time_machine.shift(timedelta(hours=1))
    assert deliver(today=TODAY).sent == 1
    assert sorted(message["To"] for message in smtp.messages) == ADDRESSES


def test_a_temporary_refusal_that_lasts_is_reported_and_then_given_up(smtp, time_machine):
    smtp.refuse_recipient[CONTACT] = "452 Mailbox full"
    ship_of()
    remind_on(TODAY)
    time_machine.shift(timedelta(hours=2))
    remind_on(TODAY)
    assert problems() == ["mail_late"]
    time_machine.shift(timedelta(days=3))
    remind_on("2023-05-19")
    assert (states(), problems()) == (["failed"], ["mail_failed"])


@pytest.mark.parametrize("stage", ["refuse_recipient", "refuse_message"])
def test_a_permanent_refusal_stops_nothing_else_and_waits_for_a_resend(smtp, three_queued, stage):
    getattr(smtp, stage)[ADDRESSES[0]] = "550 No such user"
    remind_on(TODAY, TODAY)
    assert (states(), problems()) == (["failed", "sent", "sent"], ["mail_failed"])
    assert Mail.objects.values_list("error", "attempts").get(state="failed") == (
        "550 No such user",
        1,
    )
    getattr(smtp, stage).clear()
    assert services.resend(Mail.objects.all(), actor=OFFICE) == 1
    assert deliver(today=TODAY).sent == 1 and problems() == []


@pytest.mark.parametrize("bad", ["no at sign", "a@b.example\nrcpt to:<x@y.example>", "é@b.example"])
def test_a_malformed_address_stops_nothing_else(smtp, bad):
    ship_of(bad), ship_of()
    delivered = remind_on(TODAY)
    assert (delivered.sent, delivered.failed) == (1, 1)
    assert [message["To"] for message in smtp.messages] == [CONTACT]


def test_correcting_the_address_tells_the_contact_and_clears_the_alarm(smtp):
    smtp.refuse_recipient["typo@owner.example"] = "550 No such user"
    company = ship_of("typo@owner.example").company
    remind_on(TODAY)
    company.contacts.all().delete()
    Contact.objects.create(company=company, email=CONTACT)
    remind_on(TODAY)
    assert len(smtp.to(CONTACT)) == 1 and problems() == []


@pytest.mark.parametrize("trouble", ["down", "550 Sender not allowed"])
def test_nothing_is_lost_while_the_server_takes_no_mail(smtp, three_queued, time_machine, trouble):
    if trouble == "down":
        smtp.stop()
    smtp.refuse_sender = trouble
    assert f"127.0.0.1:{smtp.port}" in deliver(today=TODAY).server_error
    assert (states(), problems()) == (["queued"] * 3, ["mail_server_down"])
    smtp.stop()
    smtp.start().refuse_sender = None
    assert deliver(today=TODAY).sent == 0
    time_machine.shift(timedelta(seconds=31))
    assert deliver(today=TODAY).sent == 3 and problems() == []


def test_a_server_that_never_answers_times_out_and_the_repeat_has_the_same_id(
    smtp, three_queued, settings
):
    smtp.stall_on, settings.EMAIL_TIMEOUT = ADDRESSES[0], 2
    assert deliver(today=TODAY).sent == 2
    assert deliver(today=TODAY, at_once=True).sent == 1
    first, second = smtp.to(ADDRESSES[0])
    assert first["Message-ID"] == second["Message-ID"]
    assert len({message["Message-ID"] for message in smtp.messages}) == 3


def test_a_claim_from_another_host_is_respected_until_it_runs_out(smtp, three_queued, time_machine):
    until = timezone.now() + timedelta(minutes=10)
    Mail.objects.update(state="sending", claimed_by="elsewhere 1 abc", due_at=until)
    assert deliver(today=TODAY, at_once=True).sent == 0
    time_machine.shift(timedelta(minutes=11))
    assert deliver(today=TODAY).sent == 3
    assert list(Mail.objects.filter(in_doubt=True).values_list("address", flat=True)) == [
        ADDRESSES[0]
    ]


def test_one_sweep_runs_at_a_time_and_a_dead_one_does_not_block_for_ever(time_machine):
    sweep_on(TODAY)
    until = timezone.now() + timedelta(minutes=10)
    Pulse.objects.update(claimed_by=new_claim(), claimed_until=until)
    ship_of()
    with pytest.raises(SweepRunning):
        sweep_on(TODAY)
    time_machine.shift(timedelta(minutes=11))
    assert sweep_on(TODAY).digests == 1


def test_months_without_a_mail_server_end_in_one_true_digest(smtp, settings):
    settings.EMAIL_URL = ""
    company = ship_of(name="EARLY", on="2022-02-01").company
    ship_of(name="LATE", company=company)
    remind_on("2022-11-15", "2022-12-15", "2023-04-20", "2023-05-16", "2023-05-22")
    assert smtp.messages == [] and states().count("queued") == 2
    assert problems() == ["no_mail_server"] and check().ok
    settings.EMAIL_URL = smtp.url
    remind_on("2023-05-23")
    (message,) = smtp.messages
    assert message["Subject"] == "EARLY: Annual survey, 23 days overdue (and 1 more)"
    assert "23 days left" in text_of(message)


def test_losing_the_mail_server_setting_is_an_alarm(smtp, settings):
    ship_of()
    remind_on(TODAY)
    settings.EMAIL_URL = ""
    remind_on("2023-06-01")
    assert problems() == ["no_mail_server"] and not check().ok


def test_the_weekly_summary_goes_once_a_week_to_those_who_ask(smtp, settings):
    ship_of(name="OWED"), coordinator("other@office.example")
    services.choose_summary(user := coordinator(), wanted=True)
    remind_on("2023-05-16", "2023-05-21", "2023-05-22", "2023-05-23")
    first, _second = smtp.to(user.email)
    assert first["Subject"] == "Fleet summary: 0 overdue, 1 closing within 30 days"
    assert "OWED" in text_of(first) and not smtp.to("other@office.example")


def test_summaries_do_not_pile_up(smtp):
    services.choose_summary(coordinator(), wanted=True)
    sweep_on("2023-05-01", "2023-05-08", "2023-05-15")
    assert deliver(today=TODAY).sent == 1
    assert "As it stands on 16 May 2023" in text_of(smtp.messages[0])


def test_a_waiting_summary_does_not_go_to_somebody_who_has_left(smtp):
    services.choose_summary(user := coordinator(), wanted=True)
    sweep_on("2023-05-15")
    user.is_active = False
    user.save()
    assert deliver(today=TODAY).sent == 0 and states() == ["cancelled"]


def test_a_server_that_breaks_off_every_mail_counts_as_down(smtp, three_queued):
    smtp.hang_up = True
    ship_of()
    delivered = remind_on(TODAY)
    assert (delivered.postponed, problems()) == (3, ["mail_server_down"])
    smtp.hang_up = False
    assert remind_on(TODAY).sent == len(smtp.messages) == 4


@pytest.mark.django_db(transaction=True)
def test_a_database_that_is_briefly_away_after_a_send_does_not_double_the_mail(smtp):
    faults = [OperationalError("database is locked")]

    def once_away(execute, sql, params, *args):
        if sql.startswith("UPDATE") and "sent" in params and faults:
            raise faults.pop()
        return execute(sql, params, *args)

    ship_of()
    with connection.execute_wrapper(once_away):
        remind_on(TODAY, TODAY)
    assert (faults, states(), len(smtp.messages)) == ([], ["sent"], 1)


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("Sjøfart <post@bücher.example>", ("Sjøfart", "post@xn--bcher-kva.example")),
        ('"Surveys, Ltd" <post@office>', ("Surveys, Ltd", "post@office")),
    ],
)
def test_the_sender_may_have_any_name_and_domain(smtp, settings, given, shown):
    settings.DEFAULT_FROM_EMAIL = given
    ship_of()
    remind_on(TODAY)
    (sender,) = smtp.messages[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == shown


@pytest.mark.parametrize("given", ["", "the office", "a@b.example, c@d.example", "é@b.example"])
def test_a_malformed_sender_is_named_and_the_mail_waits(smtp, settings, given):
    settings.DEFAULT_FROM_EMAIL = given
    ship_of()
    assert remind_on(TODAY).server_error == "SEXTANT_MAIL_FROM is not a mail address."
    assert states() == ["queued"]


def test_a_very_long_subject_and_line_arrive_whole(smtp):
    words = "Ø" * 1200
    Mail.objects.create(kind="test", state="queued", address=CONTACT, subject=words, text=words)
    deliver(today=TODAY)
    (message,) = smtp.messages
    assert (message["Subject"], text_of(message).strip()) == (words, words)
