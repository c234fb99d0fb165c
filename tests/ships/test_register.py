from datetime import date

import pytest
from django.contrib import admin
from django.db import transaction
from django_fsm import ConcurrentTransition

from certificates.models import Certificate, Endorsement
from regulations.reasons import Refusal
from ships.models import HistoryEntry, Ship
from ships.models.base import Frozen
from ships.roles import NotAllowed, Role
from ships.services import register_ship, update_particulars
from surveys.models import Finding, Survey
from surveys.services import booking, ship_events
from tests import fleet
from tests.fleet import at

pytestmark = pytest.mark.django_db
TODAY = "2026-01-01"


@pytest.mark.parametrize(
    ("particulars", "message"),
    [
        ({"imo": "9074728"}, "check digit"),
        ({"imo": "907472"}, "seven digits"),
        ({"imo": ""}, "official number or call sign"),
        ({"name": " "}, "Give the name"),
        ({"name": "N" * 201}, "at most 200 characters"),
        ({"name": "A\x00B"}, "null character"),
        ({"gross_tonnage": 0.0}, "Gross tonnage"),
        ({"gross_tonnage": float("nan")}, "must be a number"),
        ({"ship_type": "canoe"}, "not a valid choice"),
        ({"keel_date": date(2011, 1, 1)}, "after her delivery"),
        ({"delivery_date": date(2210, 1, 1)}, "check the year"),
        ({"state": "laid_up"}, "Not among a ship's particulars"),
    ],
)
def test_bad_particulars_are_refused_by_name(particulars, message):
    with pytest.raises(Refusal, match=message):
        fleet.make_ship(**particulars)
    assert not Ship.objects.exists()


def test_unknown_particulars_stay_unknown_and_an_imo_number_may_begin_with_one():
    ship = register_ship(**at(TODAY), name="BARE", imo="1000007")
    assert (ship.gross_tonnage, ship.flag, ship.particulars.ship_type) == (None, None, None)
    standing = fleet.status(ship, TODAY).iapp
    assert (standing.status, standing.missing) == ("none", ("gross tonnage",))
    with pytest.raises(Refusal, match="already registered, as BARE"):
        register_ship(**at(TODAY), name="TWIN", imo="1000007")


def test_the_history_says_who_changed_what_from_what_and_why():
    ship, user = fleet.make_ship(name="OLD"), fleet.make_user(Role.COORDINATOR, first_name="Desk")
    update_particulars(ship, **at(TODAY, user), name="NEW", deadweight=56000.0, reason="Sold")
    entry = ship.history.first()
    assert (entry.user, entry.actor_name, entry.reason) == (user, "Desk", "Sold")
    assert entry.changes == {"Name": ["OLD", "NEW"]}
    assert ship.former_names.get().name == "OLD"


def test_records_of_law_cannot_be_edited_or_deleted():
    ship = fleet.certified_ship()
    certificate, entry = ship.certificates.get(kind="IAPP"), ship.history.first()
    certificate.expires_on, entry.summary = date(2040, 1, 1), "Nothing happened"
    attempts = [certificate.save, entry.save, lambda: ship.history.update(summary="")]
    for record in (ship, certificate, entry, ship.surveys.first()):
        attempts += [record.delete, type(record).objects.all().delete]
    for attempt in attempts:
        with pytest.raises(Frozen):
            attempt()


def test_no_admin_form_exists_for_a_record_with_a_state_machine():
    kept = {Ship, Survey, Finding, Certificate, Endorsement, HistoryEntry}
    assert not [model for model in kept if admin.site.is_registered(model)]


def test_a_state_cannot_be_assigned_even_after_a_failed_refresh():
    ship = fleet.make_ship()
    ship.full_clean(exclude=["flag_since"])
    ship.pk = 0
    with pytest.raises(Ship.DoesNotExist):
        ship.refresh_from_db()
    with pytest.raises(AttributeError):
        ship.state = "laid_up"


def test_an_old_copy_cannot_write_its_state_back():
    ship = fleet.make_ship()
    ship_events.lay_up(ship, **at(TODAY))
    with pytest.raises(ConcurrentTransition), transaction.atomic():
        ship.save()
    ship.refresh_from_db()
    assert ship.state == "laid_up"


@pytest.mark.parametrize("role", [Role.SURVEYOR, Role.CERTIFIER, Role.VIEWER, Role.ADMINISTRATOR])
def test_only_a_coordinator_books(role):
    ship, user = fleet.make_ship(), fleet.make_user(role)
    with pytest.raises(NotAllowed, match="coordinator"):
        booking.book_survey(ship, **at(TODAY, user), kind="initial", scheduled_for=date(2026, 2, 1))


def test_a_company_requests_surveys_for_its_own_ships_only():
    company = fleet.make_company()
    own, other = fleet.make_ship(company=company), fleet.make_ship()
    user = fleet.make_user(company=company)
    assert booking.request_survey(own, **at(TODAY, user), kind="initial").state == "requested"
    with pytest.raises(NotAllowed):
        booking.request_survey(other, **at(TODAY, user), kind="initial")
