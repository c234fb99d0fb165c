"""The outbox, the warnings, the recipient's own page and the ladders, as their users meet them."""

from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse

from reminders.models import Ladder, Mail, Preference, Reminder, Rung
from ships.roles import Role
from ships.services import update_particulars
from tests import fleet
from tests.browsing import sign_in
from tests.fleet import at, day
from tests.reminders.office import CONTACT, coordinator, remind_on, ship_of, sweep_on, told

pytestmark = pytest.mark.django_db
TODAY = day("2023-05-16")


@pytest.fixture(autouse=True)
def _clock(set_today):
    set_today(TODAY)


def client_of(user):
    client = Client()
    client.force_login(user)
    return client


@pytest.fixture
def desk():
    return client_of(coordinator())


@pytest.mark.needs("chromium")
@pytest.mark.django_db(transaction=True)
def test_a_reminder_is_swept_read_and_acknowledged_with_no_mail_server(page, live_server):
    ship, user = ship_of(name="ΑΙΓΑΙΟ <b>"), coordinator()
    sign_in(page, live_server.url, user.username)
    page.get_by_role("link", name="Outbox").first.click()
    page.get_by_role("button", name="Check reminders now").click()
    page.get_by_text("1 new digest.").wait_for()
    page.goto(live_server.url + ship.get_absolute_url())
    assert "Not sent: no mail server" in page.locator("#reminders").inner_text()
    page.locator("#reminders").get_by_role("link", name="Annual survey").click()
    paper = page.locator(".sx-mail-paper").inner_text()
    assert "ΑΙΓΑΙΟ <b>" in paper and "Window 15 Dec 2022 to 15 Jun 2023" in paper
    page.context.clear_cookies()
    page.goto(live_server.url + reverse("acknowledge", args=[Mail.objects.get().token]))
    page.get_by_role("button", name="Acknowledge").click()
    page.get_by_role("button", name="Undo").wait_for()
    assert Reminder.objects.get().acknowledged_at


def test_the_ships_page_says_what_was_sent_to_whom_and_what_was_dropped(desk, smtp):
    ship = ship_of()
    remind_on("2022-12-15")
    sweep_on(TODAY)
    fleet.hold_survey(ship, "annual", TODAY)
    card = desk.get(ship.get_absolute_url()).text.split('id="reminders"')[1].split("</section>")[0]
    dropped, sent = card.split("<tr>")[2:]
    assert "15 Dec 2022" in sent and CONTACT in sent and ">Sent<" in sent
    assert "16 May 2023" in dropped and "no longer needed" in dropped


def test_the_outbox_does_not_give_away_the_recipients_link(desk):
    ship_of()
    sweep_on(TODAY)
    mail = Mail.objects.get()
    assert mail.token in mail.html and mail.token not in desk.get(mail.get_absolute_url()).text


def test_a_company_user_reads_only_mail_that_is_about_their_ships_alone():
    ours = ship_of(name="OURS")
    ship_of("shared@agent.example", name="THEIRS"), coordinator()
    ours.company.contacts.create(email="shared@agent.example")
    sweep_on("2023-06-10")
    client = client_of(fleet.make_user(company=ours.company))
    codes = {m.address: client.get(m.get_absolute_url()).status_code for m in Mail.objects.all()}
    assert codes == {CONTACT: 200, "shared@agent.example": 404, "desk@office.example": 404}
    for path in (reverse("outbox"), ours.get_absolute_url()):
        text = client.get(path).text
        assert CONTACT in text and "THEIRS" not in text and "desk@office.example" not in text


@pytest.mark.parametrize("route", ["sweep-now", "settle-failures", "test-mail"])
def test_a_viewer_cannot_work_the_outbox_and_a_get_does_nothing(desk, route):
    ship_of()
    assert client_of(fleet.make_user(Role.VIEWER)).post(reverse(route)).status_code == 403
    desk.get(reverse(route))
    assert not Mail.objects.exists()


@pytest.mark.parametrize(
    "query", ["page=x", "page=99", "ship=²", "ship=" + "9" * 30, "q=%00&show=x"]
)
def test_an_odd_query_gives_an_ordinary_page(desk, query):
    assert desk.get(f"{reverse('outbox')}?{query}").status_code == 200


def test_every_page_and_the_health_url_say_when_the_sweep_has_stopped(desk, time_machine):
    ship, health = ship_of(), reverse("reminders-health")
    pages = ["/", ship.get_absolute_url(), reverse("admin:ships_company_changelist")]
    sweep_on("2022-04-01")
    assert Client().get(health).json()["status"] == "ok"
    assert not any("were last checked" in desk.get(path).text for path in pages)
    time_machine.shift(timedelta(hours=2))
    response = Client().get(health)
    assert (response.status_code, response.json()["problems"]) == (503, ["sweep_late"])
    assert all("Reminders were last checked 2\xa0hours ago" in desk.get(p).text for p in pages)
    outsider = client_of(fleet.make_user(company=ship.company))
    assert "were last checked" not in outsider.get("/").text


def test_a_failed_mail_raises_the_alarm_until_it_is_resent_or_set_aside(desk, smtp):
    smtp.refuse_recipient[CONTACT] = "550 No such user"
    ship_of()
    remind_on(TODAY)
    assert "Some mail could not be delivered" in desk.get("/").text
    assert "550 No such user" in desk.get(reverse("outbox") + "?show=failed").text
    desk.post(reverse("settle-failures"), {"dismiss": ""})
    assert Client().get(reverse("reminders-health")).status_code == 200
    smtp.refuse_recipient.clear()
    desk.post(reverse("settle-failures"), {"mail": Mail.objects.get().pk})
    remind_on(TODAY)
    assert len(smtp.to(CONTACT)) == 1


def test_the_home_page_shows_ships_that_nobody_would_be_told_about():
    client = client_of(fleet.make_user(email=""))
    ship_of(), ship_of(email=None, name="ORPHAN")
    sweep_on("2022-04-01")
    home = client.get("/").text
    assert "1 ship has no company contact" in home and "No coordinator has a mail address" in home
    listed = client.get(reverse("untold-ships")).text
    assert "ORPHAN" in listed and "TEST SHIP" not in listed


def test_a_test_mail_goes_at_once_or_says_why_not(desk, smtp, settings):
    def send():
        return desk.post(reverse("test-mail"), {"address": "me@office.example"}, follow=True).text

    assert ">Sent<" in send()
    assert smtp.messages[0]["Subject"] == "Test mail from Sextant"
    smtp.stop()
    assert "Connection refused" in send()
    settings.EMAIL_URL = ""
    assert "Set EMAIL_URL" in send()


def test_the_preview_shows_what_one_future_day_would_bring_and_queues_nothing(desk):
    ship_of(name="OWED")

    def preview(on):
        return desk.get(reverse("reminder-preview"), {"on": on}).text

    assert "2 digests on 8 Jun 2023" in preview("8 Jun 2023") and "7 days left" in preview(
        "2023-06-08"
    )
    assert "No new reminder falls due" in preview("9 Jun 2023")
    assert "Choose today or later" in preview("1 Jan 2023")
    assert 'role="alert"' in preview("31 Dec 9999") and not Mail.objects.exists()


def test_following_the_link_acknowledges_nothing_and_a_post_can_be_undone(smtp, client):
    ship_of()
    remind_on("2022-12-15")
    link, reminder = reverse("acknowledge", args=[Mail.objects.get().token]), Reminder.objects.get()
    client.get(link, {"reminder": reminder.pk, "all": ""})
    assert not Reminder.objects.get().acknowledged_at
    client.post(link, {"all": ""})
    remind_on(TODAY)
    client.post(link, {"undo": reminder.pk})
    remind_on("2023-05-17")
    assert told() == ["2022-12-15", "2023-05-17"]


def test_a_link_works_for_its_own_mail_only_and_not_for_ever(smtp, client, time_machine):
    sold = ship_of(name="SOLD")
    ship_of("other@owner.example")
    remind_on(TODAY)
    link = reverse("acknowledge", args=[Mail.objects.get(address=CONTACT).token])
    client.post(link, {"reminder": Reminder.objects.get(address="other@owner.example").pk})
    assert not Reminder.objects.exclude(acknowledged_at=None).exists()
    assert "SOLD" in client.get(link).text
    update_particulars(sold, **at(TODAY), company=fleet.make_company())
    assert "SOLD" not in client.get(link).text
    assert client.get(reverse("acknowledge", args=["guess"])).status_code == 404
    time_machine.shift(timedelta(days=121))
    assert client.get(link).status_code == 404


def test_staff_choose_the_summary_and_a_company_user_cannot(desk):
    outsider = client_of(fleet.make_user(company=fleet.make_company()))
    for client in (desk, outsider):
        client.post(reverse("mail-and-calendar"), {"action": "start-summary"})
    assert Preference.objects.get(weekly_summary=True).user.is_coordinator


def test_a_ladder_is_edited_in_the_admin_checked_and_put_back(desk):
    ladder = Ladder.objects.get(kind="annual")
    url, before = reverse("admin:reminders_ladder_change", args=[ladder.pk]), ladder.rungs.count()

    def add(**rung):
        rung = {"count": 60, "unit": "days", "when": "before_closing", "to_company": "on"} | rung
        data = {f"rungs-0-{name}": value for name, value in rung.items()}
        return desk.post(url, {"rungs-TOTAL_FORMS": 1, "rungs-INITIAL_FORMS": 0, **data})

    assert "Tick who is told" in add(to_company="").text
    assert "same mail every day" in add(when="after_closing", every=1).text
    assert "36 months or fewer" in add(unit="months").text
    assert "required" in add(count="").text
    assert add().status_code == 302 and Rung.objects.filter(ladder=ladder, count=60).exists()
    desk.post(url, {"rungs-TOTAL_FORMS": 0, "rungs-INITIAL_FORMS": 0, "restore": "on"})
    assert ladder.rungs.count() == before


def test_the_outbox_and_the_recipients_page_turn_pages(desk, monkeypatch):
    for module in ("outbox", "public"):
        monkeypatch.setattr(f"reminders.views.{module}.PAGE_SIZE", 1)
    company = ship_of(name="FIRST").company
    ship_of(name="SECOND", company=company), ship_of("other@owner.example")
    sweep_on(TODAY)
    assert "Page 2 of 2" in desk.get(reverse("outbox"), {"page": 2}).text
    link = reverse("acknowledge", args=[Mail.objects.get(address=CONTACT).token])
    second = Client().get(link, {"page": 2}).text
    assert "SECOND" in second and "FIRST" not in second and "Page 2 of 2" in second
