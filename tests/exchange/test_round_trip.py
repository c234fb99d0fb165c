"""ROUND_TRIP_SEEDS=100 tries that many random fleets, where the suite tries one."""

import csv
import io
import os
from datetime import date, timedelta

import pytest

from operations import demo
from ships.models import Ship
from surveys.due.records import load_for
from surveys.due.rewrite import compare
from surveys.due.status import status_on
from surveys.models import DueKind
from tests.exchange.copying import assert_changes_nothing, export_all, import_all, undone
from tests.exchange.lives import LAST_DAY, build_fleet, build_rare_cases, build_whole_ships

pytestmark = pytest.mark.django_db
# Its fleet has every kind of item. After a change to the events, another may have to be chosen.
FULL_SEED = 11
FIRST_SEED = int(os.environ.get("ROUND_TRIP_FIRST_SEED", FULL_SEED))
SEEDS = range(FIRST_SEED, FIRST_SEED + int(os.environ.get("ROUND_TRIP_SEEDS", 1)))
# Other certificates have the test below, and fuel reports have test_fuel_export.py.
OF_THESE_LIVES = set(DueKind.values) - {
    *("periodical", "bottom", "next_certificate", "corrective_plan", "statement"),
    *("fuel_report", "fuel_handover", "fuel_verification", "fuel_to_imo"),
}


def around(days, *offsets):
    return sorted({day + timedelta(offset) for day in days for offset in offsets})


def statuses(days_of_each):
    ship_records = load_for(Ship.objects.order_by("pk"))
    return [
        (at, day, status_on(records, day).as_json())
        for at, (records, days) in enumerate(zip(ship_records, days_of_each, strict=True))
        for day in days
    ]


def cells(files):
    """But for the surveyor of a booking: users do not travel."""
    for data in files.values():
        for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
            yield {name: cell for name, cell in row.items() if cell and name != "surveyor_username"}


def assert_copies_alike(build, imports):
    """`build` returns each ship's days to compare. `imports` are formats, with a day for each."""
    with undone():
        days = build()
        before = statuses(days)
        exports = {file_format: export_all(file_format) for file_format in imports}
        for files in exports.values():
            assert_changes_nothing(files, today=LAST_DAY)
    for file_format, today in imports.items():
        with undone():
            assert not Ship.objects.exists()
            import_all(exports[file_format], today=today)
            for copied, original in zip(statuses(days), before, strict=True):
                assert copied == original
            stored = compare(load_for(Ship.objects.all()), today)
            assert not any(each.missing or each.changed or each.surplus for each in stored)
            assert_changes_nothing(exports[file_format], today=today)
            for again, first in zip(cells(export_all()), cells(exports["csv"]), strict=True):
                assert again == first
    return [status for _at, _day, status in before]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_ships_with_random_lives_have_the_same_status_in_the_copy_on_every_day(seed):
    def build():
        later = around([LAST_DAY], 0, 1, 100, 300, 800, 2000)
        lives = build_fleet(seed, 12, 50) + build_rare_cases()
        return [around(days, -200, -20, -1, 0) + later for days in lives]

    found = assert_copies_alike(build, {"csv": LAST_DAY, "xlsx": date(2027, 9, 1)})
    kinds = {item["kind"] for status in found for item in status["due"]}
    absent = OF_THESE_LIVES - kinds
    assert len(absent) <= (0 if seed == FULL_SEED else len(OF_THESE_LIVES) / 2), absent


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.slow
def test_ships_with_every_kind_of_certificate_have_the_same_status_in_the_copy(seed):
    def build():
        later = around([LAST_DAY], 0, 300, 2000)
        return [around(days, -1, 0) + later for days in build_whole_ships(seed, 3, 40)]

    found = assert_copies_alike(build, {"csv": LAST_DAY, "xlsx": date(2027, 9, 1)})
    kinds = {entry["kind"] for status in found for entry in status["certificates"]}
    assert kinds >= {"DOC", "CLASS", "OTHER", "NLS"}


@pytest.mark.slow
@pytest.mark.once
def test_the_demo_fleet_has_the_same_status_in_the_copy(set_today):
    def build():
        set_today(LAST_DAY)
        demo.build(LAST_DAY)
        days = around([LAST_DAY], -1500, -700, -365, -120, -45, -10, -1, 0, 30, 400, 2000)
        return [days] * Ship.objects.count()

    found = assert_copies_alike(build, {"csv": LAST_DAY})
    assert len({item["kind"] for status in found for item in status["due"]}) >= 20
