"""A type of certificate is one entry of the table: nothing else needs to know of it."""

import pytest
from django.urls import reverse

from regulations.certificates.needs import every_ship, need
from regulations.certificates.table import TYPES, harmonised
from regulations.certificates.types import CertificateType, Pattern, Track
from reminders.models import Mail
from reminders.sweep import sweep
from ships.models import Ship
from surveys.services import visits
from tests import fleet
from tests.api.client import Program
from tests.exchange.loading import load
from tests.fleet import at, day

QUIET_SHIP = CertificateType(
    kind="QUIET",
    title="International Quiet Ship Certificate",
    short_title="Quiet Ship",
    instrument="Noise Code",
    provisions=harmonised("7", ".1 .2 .3 - - .4 - - - .8 .9"),
    needed=need("Noise Code", "every ship", every_ship),
    tracks=(Track(Pattern.YEARLY, "5.2"),),
)
TODAY = "2024-09-11"
CERTIFICATES = """imo,kind,number,issued_on,expires_on
9074729,International Quiet Ship Certificate,Q-1,2022-07-12,2027-07-11
"""
SURVEYS = """imo,certificate,kind,completed_on
9074729,QUIET,annual,2023-07-01
"""


@pytest.mark.django_db
def test_a_made_up_type_goes_through_import_the_due_list_a_reminder_a_visit_and_the_api(
    monkeypatch, set_today, client
):
    monkeypatch.setitem(TYPES, "QUIET", QUIET_SHIP)
    set_today(today := day(TODAY))
    company = fleet.make_company(email="fleet@owner.example")
    fleet.make_ship(name="AURORA", imo="9074729", company=company, gross_tonnage=100)
    load("certificates", CERTIFICATES, today=today)
    load("surveys", SURVEYS, today=today)
    ship, api = Ship.objects.get(), Program()
    assert ship.certificates.get().kind == "QUIET"

    client.force_login(fleet.make_user())
    page = client.get(reverse("due-list"), {"certificate": "QUIET", "state": "open"}).text
    assert "Quiet Ship" in page
    assert "11 Oct 2024" in page

    sweep(today=today)
    mail = Mail.objects.get(address="fleet@owner.example")
    assert mail.subject == "AURORA, Quiet Ship: annual survey, 30 days left"
    assert "Quiet Ship (Noise Code 7.8) certificate ceases to be valid on 12 Oct 2024" in mail.html

    visit = visits.book_visit(ship, **at(TODAY), first_day=today, society="Class")
    assert [(s.certificate_kind, s.kind) for s in visit.surveys.all()] == [("QUIET", "annual")]
    passed = visits.Outcome(certificate_kind="QUIET", kind="annual")
    visits.complete_visit(visit, **at(TODAY), outcomes=[passed])

    assert api.post("/followed-types", kinds=["QUIET"])["kinds"][-1] == "QUIET"
    status = api.get(f"/ships/{ship.pk}/status", on="2024-10-12")
    assert (status["may_trade"], status["certificates"][-1]["status"]) == ("yes", "valid")
    assert api.get(f"/ships/{ship.pk}/status", on="2025-10-12")["may_trade"] == "no"
    first = api.everything("/due", certificate="QUIET")[0]
    assert (first["closes"], first["regulation"]) == ("2025-10-11", "Noise Code 5.2")
    (certificate,) = api.everything("/certificates", certificate="QUIET")
    assert len(certificate["endorsements"]) == 2
    assert api.everything("/certificates") == []
