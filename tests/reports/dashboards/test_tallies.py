from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Event

import pytest
from django.db import connection, transaction

from reports.dashboards import measures
from reports.dashboards.compaction import compact
from reports.dashboards.recounting import miscounted_ships, recount, shortfall
from reports.dashboards.tallies import Reader, all_months
from reports.lists.fleet import FleetFilter
from reports.models import Share, Tally
from reports.tasks import compact_tallies
from ships.services import update_particulars
from surveys.services import completion
from tests import fleet
from tests.fleet import OFFICE, at

pytestmark = pytest.mark.django_db
TODAY = date(2023, 3, 1)


def counts(measure, today=TODAY, **filters):
    reader = Reader(FleetFilter.of(OFFICE, today, **filters))
    return {" ".join(group): n for group, n in all_months(reader.counts(measure)).items()}


def test_a_ship_takes_her_whole_history_to_her_new_type():
    ship = fleet.certified_ship()
    compact(TODAY)
    update_particulars(ship, **at(TODAY), ship_type="containership")
    assert counts(measures.ISSUED, type="containership") == {"IAPP": 1}
    assert counts(measures.ISSUED, type="bulk_carrier") == {}
    compact(TODAY)
    assert not Tally.objects.filter(ship_type="bulk_carrier").exists()


def test_a_voided_survey_stops_counting():
    survey = fleet.hold_survey(fleet.certified_ship(), "annual", TODAY)
    assert counts(measures.COMPLETED) == {"in_window": 1}
    completion.void_survey(survey, **at(TODAY), reason="Wrong ship")
    assert counts(measures.COMPLETED) == {}


def test_a_change_that_is_undone_leaves_no_count():
    with transaction.atomic():
        fleet.certified_ship()
        transaction.set_rollback(True)
    assert counts(measures.IAPP) == {}


def test_a_lapse_that_was_settled_can_still_be_mended(set_today):
    ship, later = fleet.certified_ship(), date(2023, 7, 1)
    set_today(later)
    compact_tallies()
    assert not Tally.objects.filter(settled=False).exists()
    assert not Tally.objects.filter(since__gt=date.min, since__lt=date(2023, 6, 20)).exists()
    assert counts(measures.IAPP, later) == {"lapsed": 1}
    fleet.hold_survey(ship, "annual", later, revalidation_reason="No berth")
    assert counts(measures.IAPP, later) == {"valid": 1}
    compact(later)
    assert counts(measures.IAPP, later) == {"valid": 1}
    assert not shortfall(later)


def test_recounting_finds_and_mends_lost_rows():
    first, second = fleet.certified_ship(), fleet.certified_ship()
    assert not shortfall(TODAY)
    assert miscounted_ships([first.pk, second.pk]) == []
    Share.objects.filter(ship=first).delete()
    Tally.objects.filter(measure="issued").delete()
    assert shortfall(TODAY)
    assert miscounted_ships([first.pk, second.pk]) == [first.pk]
    recount(TODAY)
    assert not shortfall(TODAY)
    assert (counts(measures.IAPP), counts(measures.ISSUED)) == ({"valid": 2}, {"IAPP": 2})


def in_own_connection(work, *args):
    try:
        return work(*args)
    finally:
        connection.close()


@pytest.mark.django_db(transaction=True)
def test_writers_and_settlers_working_at_once_lose_no_count():
    ships = [fleet.make_ship() for _ in range(8)]

    def retype(ship):
        for ship_type in ("tanker", "other", "containership"):
            update_particulars(ship, **at(TODAY), ship_type=ship_type)
            compact(TODAY)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(in_own_connection, [retype] * 8, ships))
    assert counts(measures.IAPP) == counts(measures.IAPP, type="containership") == {"none": 8}
    assert not shortfall(TODAY)


@pytest.mark.django_db(transaction=True)
def test_an_unfinished_change_does_not_hold_up_another_of_the_same_count():
    if connection.vendor == "sqlite":
        pytest.skip("SQLite has one writer at a time.")
    first, second = fleet.make_ship(), fleet.make_ship()
    compact(TODAY)
    written, released = Event(), Event()

    def retype(ship):
        update_particulars(ship, **at(TODAY), ship_type="tanker")

    def linger():
        with transaction.atomic():
            retype(first)
            written.set()
            assert released.wait(30)

    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(in_own_connection, linger)
        assert written.wait(30)
        retype(second)
        assert counts(measures.IAPP, type="tanker") == {"none": 1}
        released.set()
        slow.result()
    assert counts(measures.IAPP, type="tanker") == {"none": 2}
