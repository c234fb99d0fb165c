import pytest

from certificates.models import Certificate
from ships.models import Ship
from ships.roles import Role
from tests.exchange.loading import TODAY, errors, load
from tests.fleet import day, make_user

SOLD = "imo,name,Status,withdrawn_on\n9074729,RENAMED,Sold,2026-11-02"


@pytest.fixture(autouse=True)
def ship(db):
    load("ships", "imo,name,flag,gross_tonnage\n9074729,ALPHA,PA,4000")
    load("certificates", "imo,number,issued_on,expires_on\n9074729,A,2026-03-10,2031-03-09")


def test_a_sold_ship_is_withdrawn_once_and_her_certificates_end():
    assert load("ships", SOLD, dry_run=True).counts == {"changed": 1}
    assert Ship.objects.get().state == "in_service"
    assert load("ships", SOLD).counts == {"changed": 1}
    ship, certificate = Ship.objects.get(), Certificate.objects.get()
    assert (ship.name, ship.state, ship.withdrawn_on) == ("RENAMED", "withdrawn", day("2026-11-02"))
    assert (certificate.ground, certificate.ended_on) == ("out_of_service", day("2026-11-02"))
    assert load("ships", SOLD).counts == {"unchanged": 1}


def test_without_a_date_she_is_withdrawn_today_with_a_warning():
    (warning,) = load("ships", "imo,Status\n9074729,Scrapped").warnings
    assert ("today" in warning.cause, Ship.objects.get().withdrawn_on) == (True, day(TODAY))


def test_a_withdrawal_passes_the_checks_of_her_page():
    assert errors(load("ships", SOLD.replace("2026", "2027"))) == [
        (2, "withdrawn_on", "2027-11-02")
    ]
    report = load("ships", SOLD, actor=make_user(Role.ADMINISTRATOR), skip_invalid=True)
    assert "needs the role" in report.errors[0].cause
    assert Ship.objects.values_list("name", "state").get() == ("ALPHA", "in_service")


def test_another_status_in_a_list_only_warns():
    report = load("ships", "imo,Status\n9074729,Laid up")
    assert (report.saved, len(report.warnings), Ship.objects.get().state) == (True, 1, "in_service")
