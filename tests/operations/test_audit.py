import json
from datetime import date
from pathlib import Path

import pytest
from django.core.management import call_command

from certificates.documents.publishing import deferred
from certificates.models import Certificate, Counter, Document
from operations import schema
from operations.audit import Audit
from operations.tasks import refresh_expired
from regulations.reasons import Refusal
from reports.models import Share
from ships.models import Office
from surveys.due.records import load
from surveys.due.rewrite import compare
from surveys.models import DueItem, Gap, Standing
from tests.exchange import loading
from tests.fleet import certified_ship, certify, make_ship, next_imo

pytestmark = pytest.mark.django_db


def details(on=date(2022, 6, 1)):
    return [problem.detail for problem in Audit(on).problems()]


@pytest.fixture
def ship():
    with deferred():
        return certified_ship()


@pytest.mark.parametrize("year", [2026, 2028, 2031, 2040])
def test_the_passing_of_time_is_no_difference_and_the_worker_follows_an_expiry(set_today, year):
    with deferred():
        ship = certified_ship("2026-03-16")
    set_today(today := date(year, 6, 1))
    assert details(today) == []
    refresh_expired()
    assert details(today) == []
    assert not any(d.missing or d.changed or d.surplus for d in compare(load([ship.pk]), today))


def test_a_new_release_derives_afresh_and_the_same_release_does_not(transactional_db, ship):
    schema.prepare()
    Standing.objects.update(valid_until=date(2030, 1, 1))
    schema.prepare()
    assert Standing.objects.get().valid_until == date(2030, 1, 1)
    schema.mark_finished("0.0.1", schema.shipped_migrations())
    schema.prepare()
    assert Standing.objects.get().valid_until == date(2027, 3, 15)


def test_wrong_lost_and_surplus_rows_are_named_and_repaired(ship, set_today, capsys):
    set_today(date(2022, 6, 1))
    history = ship.history.count()
    Standing.objects.update(valid_until=date(2030, 1, 1))
    DueItem.objects.filter(kind="renewal").delete()
    Gap.objects.create(ship=ship, status="lapsed", first_day="2022-04-01", last_day="2022-04-02")
    with pytest.raises(Refusal, match=r"Problems found: 3, in 1 ships.*--repair"):
        call_command("audit", "--format=json")
    wrong, lost, surplus = json.loads(capsys.readouterr().out)["problems"]
    assert ship.imo in wrong["subject"]
    assert "stored as 1 Jan 2030 and should be 15 Mar 2027" in wrong["detail"]
    assert "is not stored" in lost["detail"] and "follows from no record" in surplus["detail"]

    call_command("audit", "--repair")
    assert capsys.readouterr().out.startswith("All is in order")
    assert Standing.objects.get().valid_until == date(2027, 3, 15)
    assert ship.history.count() == history


def test_dashboards_that_miscount_are_named_and_repaired(ship, set_today):
    set_today(date(2022, 6, 1))
    Share.objects.update(entries=[])
    assert [problem.check for problem in Audit(date(2022, 6, 1)).problems()] == ["dashboard"] * 2
    call_command("audit", "--repair")
    assert details() == []


def test_a_lost_spell_without_a_certificate_is_noticed(ship):
    with deferred():
        certify(ship, "2027-06-01", "renewal")
    assert Gap.objects.all().delete()[0]
    assert "is not stored" in details(date(2027, 6, 1))[0]


def test_a_changed_a_missing_and_an_unmade_document_are_named():
    certify(make_ship())
    document = Document.objects.get(form="iapp")
    assert details() == []
    Path(document.file.path).write_bytes(b"%PDF-1.7 another")
    assert details() == [f"{document.file.name} does not match its hash"]
    Path(document.file.path).unlink()
    Document.objects.filter(sha256="").update(error="No font.")
    assert details() == [f"{document.file.name} is missing", "could not be made: No font."]


def test_gaps_and_duplicates_in_the_numbers_are_found_whatever_the_prefix(ship):
    Office(number_prefix="MT").save()
    with deferred():
        certified_ship()
    assert details() == []
    Counter.objects.update(last=4)
    Certificate.objects.filter(number="MT-IAPP-000002").update(number="MT-IAPP-000001")
    assert details() == ["1 is on more than one certificate", "no certificate has 2 to 4"]
    Counter.objects.update(last=0)
    assert "1 is used, but the counter is at 0" in details()


def test_the_number_of_a_recorded_certificate_is_not_given_again_and_leaves_no_gap(ship):
    serials = [*range(2, 62), 63]
    ships = {next_imo(): f"IAPP-{serial:06d}" for serial in serials}
    rows = "".join(f"{imo},A,{number},2022-03-16,2027-03-15\n" for imo, number in ships.items())
    for kind in ("ships", "certificates"):
        assert loading.load(
            kind, f"imo,name,number,issued_on,expires_on\n{rows}", today="2022-06-01"
        ).saved
    with deferred():
        issued = [certified_ship().certificates.get().number for _ in range(2)]
    assert issued == ["IAPP-000062", "IAPP-000064"]
    assert details() == []
