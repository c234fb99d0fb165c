from datetime import date

import pytest
from django.urls import reverse

from certificates.models import Certificate, Extension
from ships.models import HistoryEntry, Ship
from surveys.models import Finding, Survey, Task
from surveys.services import certification, findings
from tests import fleet
from tests.fleet import at
from ui.dialogs import dialogs

pytestmark = pytest.mark.django_db
TODAY = date(2023, 3, 1)


@pytest.fixture
def office(client, set_today):
    set_today(TODAY)
    client.force_login(fleet.make_user())
    return client


def test_every_dialog_opens_and_opening_it_changes_nothing(office):
    ship = fleet.certified_ship()
    survey = fleet.survey_in_progress(ship, "annual", TODAY)
    finding = findings.raise_finding(
        survey, **at(TODAY), regulation="13", severity="major", description="No file", due_on=TODAY
    )
    certificate = ship.certificates.get(kind="IAPP")
    extension = certification.extend_certificate(
        certificate, **at(TODAY), paragraph="9.6", reason="Short voyages"
    )
    records = {Ship: ship, Survey: survey, Finding: finding, Certificate: certificate}
    records |= {Extension: extension, Task: ship.tasks.first(), None: None}
    entries = HistoryEntry.objects.count()
    for dialog in dialogs().values():
        if dialog.model in records:
            url = dialog.action(records[dialog.model] and records[dialog.model].pk).url
            assert office.get(url).status_code == 200, dialog.slug
    assert HistoryEntry.objects.count() == entries
    for url in (reverse("home"), ship.get_absolute_url(), survey.get_absolute_url()):
        assert office.get(url).status_code == 200


def url_of(slug, record=None):
    return dialogs()[slug].action(record and record.pk).url


def opened(client, url):
    """What a browser would post for the dialog, untouched."""
    form = client.get(url).context["form"]
    hidden = {f.html_initial_name: f.value() for f in form if f.field.show_hidden_initial}
    values = {field.name: field.value() for field in form} | hidden
    return {name: value for name, value in values.items() if value not in (None, False)}


def confirm(client, slug, record=None, **typed):
    url = url_of(slug, record)
    response = client.post(url, opened(client, url) | typed)
    assert response.status_code == 302, response.context["form"].errors
    return response


def test_a_ship_goes_from_the_register_to_an_extension_by_the_dialogs_defaults(office):
    fleet.flag("MT")
    particulars = {"name": "NEW", "imo": "IMO 9074729", "flag": "MT", "gross_tonnage": "5000"}
    confirm(office, "register-ship", company="Tern Ferries", **particulars)
    ship = Ship.objects.get(imo="9074729", company__name="Tern Ferries")
    confirm(office, "book-survey", ship)
    survey = ship.surveys.get(kind="initial")
    confirm(office, "start-survey", survey)
    confirm(office, "complete-survey", fleet.examine(survey, TODAY))
    assert opened(office, url_of("issue-iapp", survey))["expires_on"] == date(2028, 2, 29)
    confirm(office, "issue-iapp", survey, expires_on="1 août 2023")
    certificate = ship.certificates.get(kind="IAPP", short_term=True)
    confirm(office, "extend-certificate", certificate, reason="Full term agreed")
    assert fleet.status(ship, TODAY).iapp.valid_until == date(2028, 2, 29)


def test_a_refusal_is_shown_at_its_field_and_keeps_what_was_typed(office):
    survey = fleet.survey_in_progress(fleet.certified_ship(), "annual", TODAY)
    typed = {"completed_on": "1 Oct 2022", "kind": "annual", "remarks": "<b>All in order</b>"}
    response = office.post(url_of("complete-survey", survey), typed)
    assert "Regulation 9.8" in response.context["form"].errors["new_anniversary"][0]
    assert 'value="1 Oct 2022"' in response.text
    assert "&lt;b&gt;All in order" in response.text


def test_an_ambiguous_date_is_not_guessed(office):
    url = url_of("book-survey", fleet.certified_ship())
    response = office.post(url, {"kind": "annual", "scheduled_for": "03/04/2023"})
    assert "scheduled_for" in response.context["form"].errors


def test_the_consequence_follows_the_date_before_anything_is_confirmed(office):
    ship = fleet.certified_ship()
    typed = {"kind": "renewal", "scheduled_for": "1 Feb 2027"}
    response = office.post(url_of("book-survey", ship), typed, headers={"X-Preview": "1"})
    assert "the new certificate runs to 15 Mar 2032" in response.text
    assert not ship.surveys.filter(kind="renewal").exists()


def test_a_dialog_offers_only_the_lawful_kinds_and_grounds(office):
    ship = fleet.certified_ship()
    kinds = dict(office.get(url_of("book-survey", ship)).context["form"].fields["kind"].choices)
    assert "annual" in kinds and not {"intermediate", "initial"} & set(kinds)
    form = office.get(url_of("extend-certificate", ship.certificates.get(kind="IAPP"))).context[
        "form"
    ]
    assert list(dict(form.fields["paragraph"].choices)) == ["9.5", "9.6"]


def test_a_stale_form_is_stopped_and_then_saves_only_what_its_user_changed(office):
    ship = fleet.make_ship(name="BEFORE")
    url = url_of("edit-ship", ship)
    stale = opened(office, url) | {"call_sign": "9HA1234"}
    confirm(office, "edit-ship", ship, name="AFTER")
    confirm(office, "lay-up", ship)

    stopped = office.post(url, stale).context["form"]
    assert "Laid up" in stopped.non_field_errors()[0]
    office.post(url, stale | {"revision": stopped["revision"].value()})

    ship.refresh_from_db()
    assert (ship.name, ship.state, ship.call_sign) == ("AFTER", "laid_up", "9HA1234")


def test_confirming_twice_completes_once(office):
    survey = fleet.survey_in_progress(fleet.certified_ship(), "annual", TODAY)
    url, typed = url_of("complete-survey", survey), {"completed_on": "2023-03-01", "kind": "annual"}
    assert [office.post(url, typed).status_code for _ in range(2)] == [302, 200]
    assert survey.ship.certificates.get(kind="IAPP").endorsements.count() == 1


def test_a_dialog_never_leads_to_another_site(office):
    ship = fleet.make_ship()
    response = office.post(url_of("lay-up", ship) + "?next=//elsewhere.example/")
    assert response.url == ship.get_absolute_url()


def previewed(client, slug, record, **typed):
    return client.post(url_of(slug, record), typed, headers={"X-Preview": "1"}).text


def test_the_completion_asks_for_an_anniversary_or_a_revalidation_only_when_the_day_needs_it(
    office,
):
    survey = fleet.survey_in_progress(fleet.certified_ship(), "annual", TODAY)
    fields = office.get(url_of("complete-survey", survey)).context["form"].fields
    assert not {"new_anniversary", "revalidation_reason"} & set(fields)
    confirm(
        office, "complete-survey", survey, completed_on="1 Oct 2022", new_anniversary="1 Nov 2022"
    )
    assert survey.ship.due.get(key__endswith=":2").due == date(2023, 11, 1)


def test_recording_confirming_and_voiding_say_where_they_leave_the_certificate(office):
    ship, dates = (
        fleet.make_ship(),
        {"issued_on": date(2021, 3, 16), "expires_on": date(2026, 3, 15)},
    )
    certificate = certification.record_certificate(ship, **at(TODAY), number="X", **dates)
    assert "lapsed from 16 Jun 2022" in previewed(office, "confirm-miss", certificate)
    typed = {"kind": "annual", "completed_on": "1 Mar 2022"}
    outcome = previewed(office, "record-survey", ship, **typed)
    assert "window 15 Dec 2021 to 15 Jun 2022" in outcome and "certificate is valid" in outcome
    confirm(office, "record-survey", ship, **typed)
    assert "certificate is unconfirmed" in previewed(office, "void-survey", ship.surveys.get())


def test_a_second_booking_is_warned_of_before_it_is_confirmed(office):
    ship = fleet.certified_ship()
    confirm(office, "book-survey", ship)
    assert "already booked for 1 Mar 2023" in office.get(url_of("book-survey", ship)).text
