"""Her other certificates expire with her IAPP, so their first windows close on 15 Jun 2023."""

import pytest
from django.urls import reverse

from regulations.dates import DAY
from reminders.models import Mail, Reminder
from reminders.preview import preview
from reminders.summary import summary
from reminders.wording import lines_of
from ships.services import update_particulars
from surveys.due.records import load_one
from surveys.models import DueItem
from surveys.services import booking, findings, following, printed_ranges
from tests import fleet
from tests import other_certificates as others
from tests.fleet import at, day
from tests.reminders.office import CONTACT, COORDINATOR, coordinator, days, ship_of, sweep_on
from workplace.sections.reminders import section

pytestmark = pytest.mark.django_db
START = "2022-03-16"
SIX = ("IOPP", "BWM", "LOAD_LINE", "SAFEQ", "SAFRADIO", "CLASS")


def record(ship, *kinds, expires_on="2027-03-15", today=START, **fields):
    return [others.record(ship, kind, START, expires_on, today, **fields) for kind in kinds]


def mail_on(on, address=CONTACT):
    sweep_on(on)
    return Mail.objects.filter(address=address).latest("pk")


def words(mail):
    return " ".join(mail.text.split())


def told_on(dates, **filters):
    """Sweep on each day, take the mail as sent, and return the days on which some was queued."""
    for each in dates:
        sweep_on(str(each))
        Mail.objects.filter(state="queued").update(state="sent")
    told = Reminder.objects.live().filter(address=CONTACT, **filters)
    return sorted({str(each) for each in told.values_list("queued_on", flat=True)})


def test_a_reminder_speaks_of_the_visit_everywhere(client, set_today):
    ship, visit = ship_of(name="AURORA"), "7 surveys close on 15 Jun 2023"
    record(ship, *SIX)
    set_today(today := day("2023-05-16"))
    (digest,) = preview(today, today=today)
    assert (digest.entries, digest.email(today).heading) == (1, visit)
    mail = mail_on("2023-05-16")
    assert mail.subject == f"AURORA: {visit}, 30 days left"
    assert (
        "Annual survey: IAPP, IOPP, Ballast Water, Load Line, Safety Equipment, Class" in mail.html
    )
    assert "Periodical survey: Safety Radio" in mail.text
    assert "IOPP (MARPOL I/10.9.1)" in words(mail)
    assert [line.what for line in summary(today).lines] == [visit]
    assert client.get(reverse("acknowledge", args=[mail.token])).text.count(visit) == 1
    client.force_login(fleet.make_user())
    request = client.get(reverse("outbox")).wsgi_request
    assert section(request, load_one(ship), today).count(visit) == 1


def test_acknowledging_covers_the_visit_even_across_two_pages(client, set_today, monkeypatch):
    monkeypatch.setattr("reminders.views.public.PAGE_SIZE", 2)
    record(ship_of(), "IOPP", "LOAD_LINE")
    set_today(day("2023-05-16"))
    told_on(["2023-05-16"])
    page = reverse("acknowledge", args=[Mail.objects.get().token])
    client.post(page, {"reminder": client.get(page).context["entries"][0].ids[0]})
    assert told_on(["2023-06-08", "2023-06-16"]) == ["2023-05-16", "2023-06-16"]


@pytest.mark.parametrize(
    ("kind", "expires_on", "said", "never"),
    [
        ("LOAD_LINE", "2027-03-15", "Load Line (Load Line article 19(9)(c)) certificate", "IAPP"),
        ("CLASS", "2027-03-15", "class may be suspended", "detained"),
        ("CLASS", "2023-06-15", "class may be suspended", "detained"),
        ("SEWAGE", "2023-06-15", "no valid Sewage (MARPOL IV/8) certificate", "regulation"),
        ("BUNKERS", "2023-06-15", "Bunkers (Bunkers Convention)", "detained"),
        ("REGISTRY", "2023-06-15", "no valid Registry", "survey"),
        ("DOC", "2027-03-15", "its issuer is to withdraw it. No ship's SMC", "ceases"),
    ],
)
def test_each_consequence_is_true_of_its_certificate(kind, expires_on, said, never):
    ship = fleet.make_ship(company=fleet.make_company())
    record(ship, kind, expires_on=expires_on)
    items = list(ship.due.filter(certificate_kind=kind, closes=day("2023-06-15")))
    for on in ("2023-06-01", "2023-06-16"):
        (line,) = lines_of(items, day(on))
        assert said in line.consequence
        assert never not in line.text


def test_an_overdue_condition_may_suspend_class_and_a_memorandum_does_not():
    ship = ship_of()
    for severity in ("condition", "memorandum"):
        fields = {"description": "Plating", "due_on": day("2022-06-01"), "severity": severity}
        findings.record_condition(ship, **at(START), **fields)
    text = words(mail_on("2022-06-02"))
    assert (text.count("class may be suspended"), text.count("5.3.3")) == (1, 0)


def test_a_fuel_report_is_not_spoken_of_as_a_survey():
    fields = {"kind": "fuel_report", "certificate_kind": "SOC", "regulation": "27.3"}
    item = DueItem(ship=fleet.make_ship(), closes=day("2027-03-31"), **fields)
    (line,) = lines_of([item], day("2027-03-01"))
    assert line.consequence.startswith("Without it she gets no Statement of Compliance")
    assert line.consequence.endswith("(regulation 27.3).")


def test_the_doc_is_told_once_and_still_told_when_that_ship_is_sold():
    company = fleet.make_company(email=CONTACT, name="Owner Ltd")
    ships = [ship_of(company=company, on="2022-03-16") for _ in range(3)]
    record(ships[0], "DOC", expires_on="2026-10-15")
    assert mail_on("2022-07-15").subject == "Owner Ltd, DOC: annual survey, 184 days left"
    told_on(["2022-07-15"])
    assert Reminder.objects.count() == 1
    assert [line.ship for line in summary(day("2023-01-01")).lines] == ["Owner Ltd"]
    update_particulars(ships[0], **at("2022-08-01"), company=fleet.make_company())
    told_on(["2022-12-16"])
    assert Reminder.objects.filter(certificate_kind="DOC", queued_on="2022-12-16").count() == 1


@pytest.mark.parametrize(
    ("kind", "expires_on", "expected"),
    [
        ("BUNKERS", "2023-03-15", ["2022-12-15", "2023-02-13", "2023-03-01", "2023-03-08"]),
        ("OTHER", "2022-04-15", ["2022-03-31", "2022-04-01", "2022-04-08"]),
    ],
)
def test_an_expiry_is_told_three_months_ahead_or_halfway_through_a_short_life(
    kind, expires_on, expected
):
    record(ship_of(), kind, expires_on=expires_on, title="Hoses")
    eves = [str(day(each) - DAY) for each in expected]
    assert told_on(sorted([START, *eves, *expected]), certificate_kind=kind) == expected


def test_a_bottom_inspection_is_first_told_six_months_ahead():
    ship = ship_of()
    record(ship, "SAFCON")
    others.record_survey(ship, "SAFCON", "bottom", "2020-09-01", today=START)
    assert told_on(["2023-02-28", "2023-03-01"], kind="bottom") == ["2023-03-01"]


def test_twenty_certificates_taken_over_give_each_address_one_short_mail_and_then_one_a_week():
    coordinator()
    ship, today = ship_of(), "2023-07-03"
    fleet.hold_survey(ship, "annual", "2023-03-01")
    record(ship, *SIX, "SAFCON", "NLS", today=today, complete_history=False)
    for number in range(1, 13):
        raft = {"title": f"Raft {number}", "number": "", "today": today}
        record(ship, "OTHER", expires_on=f"2023-05-{number:02}", **raft)
    assert told_on(days(today, "2023-07-17")) == [today, "2023-07-10", "2023-07-17"]
    first = Mail.objects.filter(address=COORDINATOR).earliest("pk")
    assert first.text.count("Confirm the survey record") == 1
    assert "Confirm the survey record: 8 certificates" in first.text


def test_following_a_type_or_adding_a_certificate_sends_nothing_again():
    ship = ship_of()
    record(ship, "LOAD_LINE")
    told_on(["2023-05-16"])
    following.follow_kinds(["LOAD_LINE", "IOPP"], **at("2023-05-17"))
    assert told_on(["2023-05-17"]) == ["2023-05-16"]
    record(ship, "IOPP", today="2023-05-18")
    assert mail_on("2023-05-18").reminders.get().certificate_kind == "IOPP"


def test_reminders_follow_an_earlier_printed_day_and_a_booking_after_it_does_not_stop_them():
    ship = ship_of()
    record(ship, "LOAD_LINE")
    key = ship.due.filter(certificate_kind="LOAD_LINE").earliest("closes").key
    printed_ranges.enter_printed_range(ship, **at(START), item=key, closes=day("2023-04-15"))
    late = {"certificate_kind": "LOAD_LINE", "kind": "annual", "scheduled_for": day("2023-05-01")}
    booking.book_survey(ship, **at(START), **late)
    told_on(["2023-04-07"])
    mail = mail_on("2023-04-08")
    assert mail.subject.endswith("Load Line: annual survey, 7 days left")
    assert "printed an earlier last day, 15 Apr 2023" in words(mail)
    assert "ceases to be valid on 16 Jun 2023" in words(mail)
