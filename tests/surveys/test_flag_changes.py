"""A change of flag says what it ends, and a certifier can void it."""

import re
from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.db import connection

from certificates import ledger
from certificates.documents.publishing import deferred
from certificates.models import Document
from operations.audit import Audit
from regulations.reasons import Refusal
from reminders.models import Reminder
from ships.models import Flag, Ship
from ships.models.base import Frozen
from ships.roles import NotAllowed, Role
from ships.services import update_particulars
from surveys.models import FlagChange
from surveys.services import booking, certification, completion, ship_events
from surveys.services.flag_changes import plan_voiding, void_flag_change
from tests import efficiency, fleet
from tests.api.client import Program
from tests.browsing import words_of
from tests.exchange import loading
from tests.fleet import at, day
from tests.reminders import office as reminding
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
CHANGED, TODAY = date(2023, 2, 1), date(2023, 3, 1)
MALTESE = {"port_of_registry": "Valletta", "official_number": "M-1", "call_sign": "9HA1"}
CYPRIOT = {"port_of_registry": "Limassol", "official_number": "C-2", "call_sign": "5BA2"}


@pytest.fixture(autouse=True)
def _today_and_no_pdfs(set_today):
    set_today(TODAY)
    with deferred():
        yield


@pytest.fixture
def ship():
    """She holds an IAPP, an IEE and both confirmations."""
    return efficiency.fully_verified(fleet.certified_ship(**MALTESE), "2023-01-10")


@pytest.fixture
def office(client):
    client.force_login(fleet.make_user())
    return client


def change(ship, code="CY", on=CHANGED, **more):
    return ship_events.change_flag(ship, **at(on), flag=fleet.flag(code), on=day(on), **more)


def void(ship, today=TODAY, **more):
    return void_flag_change(ship, **at(today), **{"reason": "The wrong ship"} | more)


def record(ship, number, on):
    issued = {"issued_on": day(on), "expires_on": date(2027, 3, 15)}
    return certification.record_certificate(ship, **at(on), number=number, **issued)


def everything(ship):
    particulars = Ship.objects.filter(pk=ship.pk).values(*FlagChange.REPLACED, "flag_since").get()
    certificates = list(ship.certificates.exclude(state="void").order_by("pk").values())
    days = ("2023-01-31", CHANGED, TODAY, "2024-01-01")
    return particulars, certificates, [fleet.status(ship, on).as_json() for on in days]


def url_of(slug, ship):
    return dialogs()[slug].action(ship.pk).url


def test_voiding_leaves_her_as_she_was_and_the_history_tells_both(ship):
    before, documents = everything(ship), list(Document.objects.values())
    change(ship, reason="Sold", **CYPRIOT)
    assert [c.state for c in ship.certificates.all()] == ["ceased"] * 4
    void(ship)
    assert everything(ship) == before
    assert list(Document.objects.values()) == documents
    assert not list(Audit(TODAY).problems())
    assert ship.history.get(event="ship.change_flag").reason == "Sold"
    voided = ship.history.get(event="flagchange.void")
    assert voided.summary == "Change of flag to Cyprus on 1 Feb 2023 voided"
    assert voided.reason == "The wrong ship"
    assert ship.history.filter(event="certificate.reinstate").count() == 4
    assert ship.flag_changes.get().voided_on == TODAY


def test_the_public_page_is_true_again(ship, client):
    def shown():
        number = ledger.latest(ship).tracking_number
        return re.search(r'data-status="(\w+)"', client.get(f"/verify/{number}/").text)[1]

    change(ship)
    assert shown() == "ceased"
    void(ship)
    assert shown() == "valid"


def test_her_company_is_reminded_of_her_window_again_and_no_more_of_an_initial_survey():
    ship = reminding.ship_of()
    reminding.sweep_on("2023-01-31")
    change(ship)
    reminding.sweep_on(CHANGED)
    void(ship, "2023-02-02")
    assert {each.kind for each in Reminder.objects.unsent()} == {"initial"}
    reminding.sweep_on("2023-02-02")
    assert {each.kind for each in Reminder.objects.unsent()} == {"annual"}


def test_the_record_is_frozen(ship):
    flag_change = change(ship).flag_changes.get()
    flag_change.former_call_sign = "X"
    for edit in (flag_change.save, flag_change.delete):
        with pytest.raises(Frozen):
            edit()


def test_a_program_may_give_no_reason_and_can_void_only_once(ship):
    api, path = Program(), f"/ships/{ship.pk}"
    change(ship, "PA", "2023-01-20")
    api.post(f"{path}/change-flag", 200, flag="CY", on=CHANGED)
    assert ship.history.filter(event="ship.change_flag")[0].reason == "No reason was given."
    api.post(f"{path}/void-flag-change", 422, on=CHANGED)
    assert api.post(f"{path}/void-flag-change", 200, on=CHANGED, reason="A slip")["flag"] == "PA"
    again = api.post(f"{path}/void-flag-change", 409, on=CHANGED, reason="A slip")
    assert "already void" in str(again)


def test_voiding_takes_a_certifier_and_a_reason(ship):
    with pytest.raises(Refusal, match="no change of flag to void"):
        void(ship)
    change(ship)
    with pytest.raises(NotAllowed):
        void_flag_change(ship, **at(TODAY, fleet.make_user(Role.COORDINATOR)), reason="A slip")
    with pytest.raises(Refusal, match="Give the reason"):
        void(ship, reason=" ")


@pytest.mark.parametrize("second", [CHANGED, date(2023, 2, 10)])
def test_changes_are_voided_newest_first_and_each_restores_only_its_own(ship, second):
    before = everything(ship)
    cypriot = record(change(ship, **CYPRIOT), "CY-1", CHANGED)
    between = everything(ship)
    change(ship, "PA", second)
    if second != CHANGED:
        with pytest.raises(Refusal, match="changed flag again on 10 Feb 2023"):
            void(ship, on=CHANGED)
    void(ship)
    assert everything(ship) == between
    with pytest.raises(Refusal, match="since that change of flag: IAPP CY-1"):
        void(ship)
    certification.void_certificate(cypriot, **at(TODAY), reason="A slip")
    void(ship)
    assert everything(ship) == before


@pytest.mark.parametrize("issued_on", [CHANGED, date(2023, 2, 10)])
def test_a_later_certificate_stands_in_the_way_even_once_withdrawn(ship, issued_on):
    later = record(change(ship), "CY-1", issued_on)
    certification.withdraw_certificate(later, **at(TODAY), reason="No corrective action")
    with pytest.raises(Refusal, match="IAPP CY-1"):
        void(ship)


def test_a_survey_held_for_the_new_flag_stands_in_the_way_and_a_booked_one_is_cancelled(ship):
    held = fleet.hold_survey(change(ship), "initial", "2023-02-10")
    with pytest.raises(Refusal, match="Initial survey of 10 Feb 2023 was held for her new flag"):
        void(ship)
    completion.void_survey(held, **at(TODAY), reason="A slip")
    booked = booking.book_survey(ship, **at(TODAY), kind="initial", scheduled_for=TODAY)
    void(ship)
    booked.refresh_from_db()
    assert booked.state == "cancelled"


def test_a_term_that_was_carried_on_returns_to_the_former_flag_once_its_certificate_is_void(ship):
    before = everything(ship)
    inspection = fleet.hold_survey(change(ship), "additional", "2023-02-10")
    carried = certification.issue_iapp(inspection, **at("2023-02-10"), carry_on=True)
    with pytest.raises(Refusal, match=carried.number):
        void(ship)
    certification.void_certificate(carried, **at(TODAY), reason="A slip")
    void(ship)
    assert everything(ship) == before


def test_a_change_on_the_day_of_her_first_certificate_can_be_voided():
    ship = fleet.certified_ship(CHANGED)
    void(change(ship))
    assert fleet.status(ship, TODAY).iapp.status == "valid"


def test_a_certificate_that_ended_on_another_ground_stays_ended(ship):
    certification.withdraw_certificate(ledger.latest(ship), **at(CHANGED), reason="Not corrected")
    before = everything(ship)
    void(change(ship))
    assert everything(ship) == before


def test_the_predecessor_of_a_certificate_voided_meanwhile_stands_again(ship):
    first = ledger.latest(ship)
    second = certification.reissue_certificate(first, **at("2023-01-20"), reason="Lost")
    change(ship)
    certification.void_certificate(second, **at(TODAY), reason="A slip")
    void(ship)
    assert list(ship.certificates.filter(kind="IAPP", state="issued")) == [first]


def test_nothing_is_restored_to_a_ship_that_is_withdrawn(ship):
    ship_events.withdraw_from_service(change(ship), **at(TODAY), on=TODAY, reason="Recycled")
    with pytest.raises(Refusal, match="withdrawn from service"):
        void(ship)


def test_a_flag_edited_since_must_be_one_of_the_two(ship):
    before = everything(ship)
    update_particulars(change(ship), **at(TODAY), flag=fleet.flag("PA"))
    with pytest.raises(Refusal, match="edited to Panama"):
        void(ship)
    update_particulars(ship, **at(TODAY), flag=fleet.flag("MT"))
    void(ship)
    assert everything(ship) == before


def test_the_dialog_asks_a_reason_and_names_what_ends(ship, office):
    booking.book_survey(ship, **at(TODAY), kind="annual", scheduled_for=date(2023, 3, 20))
    booking.book_survey(ship, **at(TODAY), kind="additional", scheduled_for=TODAY)
    response = office.post(url_of("change-flag", ship), {"flag": "CY", "on": "2023-02-01"})
    assert list(response.context["form"].errors) == ["reason"]
    words = words_of(response)
    assert "This ends her certificates" in words
    assert all(certificate.number in words for certificate in ship.certificates.all())
    assert "This cancels: Annual survey, booked for 20 Mar 2023." in words
    assert "not marked whether Cyprus is a Party to Annex VI. It is on the" in words
    assert not ship.flag_changes.exists()


def test_the_dialog_that_voids_says_what_comes_back_and_what_does_not(ship, office):
    url = url_of("void-flag-change", ship)
    assert url not in office.get(ship.get_absolute_url()).text
    booking.book_survey(ship, **at(CHANGED), kind="annual", scheduled_for=date(2023, 3, 20))
    change(ship, reason="<b>Sold</b>", **CYPRIOT)
    page = office.get(ship.get_absolute_url())
    assert url in page.text and "1 Feb 2023: Malta → Cyprus · <b>Sold</b>" in words_of(page)
    words = words_of(office.get(url))
    assert "Port of registry: Limassol → Valletta" in words and "IAPP-000001" in words
    assert "still have no valid" not in words
    done = office.post(url, {"on": "2023-02-01", "reason": "A slip"}, follow=True)
    for each in (words, words_of(done)):
        assert "Not restored, so book again: Annual survey, booked for 20 Mar 2023." in each
    assert "Malta → Cyprus" not in words_of(done)


def test_a_window_that_closed_meanwhile_is_announced_and_not_forgiven(ship, office, set_today):
    change(ship)
    set_today(late := date(2023, 6, 16))
    office.force_login(fleet.make_user())
    assert "still have no valid IAPP" in words_of(office.get(url_of("void-flag-change", ship)))
    void(ship, late)
    assert fleet.status(ship, late).iapp.status == "lapsed"


def test_an_issue_under_an_unmarked_flag_is_refused_with_the_suggestion():
    with pytest.raises(Refusal, match=r"It is on .* list of Parties of 1 Feb 2025"):
        fleet.certify(fleet.make_ship(flag=fleet.flag("PA", None)))


def recorded_changes():
    names = [field.name for field in FlagChange._meta.concrete_fields if field.name != "id"]
    return list(FlagChange.objects.values(*names, "cancelled_surveys"))


def upgrade():
    """Leave only the history of each change, as release 0.1.0 did, and migrate that."""
    for model in (FlagChange.cancelled_surveys.through, FlagChange):
        connection.cursor().execute(f"DELETE FROM {model._meta.db_table}")
    migration = import_module("surveys.migrations.0003_flag_changes_from_history")
    migration.record_earlier_changes(apps, None)


def test_an_upgrade_reads_earlier_changes_from_the_history(ship):
    before = everything(ship)
    booking.book_survey(ship, **at(CHANGED), kind="annual", scheduled_for=TODAY)
    change(ship, reason="Sold", port_of_registry="Limassol")
    update_particulars(ship, **at(CHANGED), call_sign="5BA2")
    change(ship, "PA", "2023-02-10", reason="Sold again", official_number="P-3")
    expected = recorded_changes()
    Flag.objects.filter(code="MT").update(name="Republic of Malta")
    upgrade()
    assert recorded_changes() == expected
    void(void(ship))
    assert everything(ship)[:2] == before[:2]


def test_an_upgrade_keeps_an_imported_day_and_guesses_no_flag():
    loading.load("ships", "imo,name,flag,flag_since\n9074729,TERN,MT,2020-05-01\n", today=CHANGED)
    ship = change(Ship.objects.get())
    upgrade()
    with pytest.raises(Refusal, match="1 May 2020 cannot be voided"):
        plan_voiding(void(ship))

    Flag.objects.filter(code="PA").update(name="Isthmus")
    other = change(fleet.make_ship(flag=fleet.flag("PA")))
    Flag.objects.filter(code="PA").update(name="Panama")
    upgrade()
    with pytest.raises(Refusal, match="flag that she flew before it is not on record"):
        void(other)
