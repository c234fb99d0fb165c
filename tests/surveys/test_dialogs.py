from datetime import date

import pytest
from django.urls import reverse

from certificates.models import Certificate, Extension
from ships.dialog import dialogs
from ships.models import HistoryEntry, Ship
from surveys.models import Finding, Survey, Task
from surveys.services import certification, findings
from tests import fleet
from tests.fleet import at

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
