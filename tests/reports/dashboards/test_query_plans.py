"""SQLite has no statistics until it is analysed, and must find a ship's rows by her id anyway."""

import re
from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from common.bulk import among
from ships.changes import update_derived
from ships.models import Ship
from tests import fleet

pytestmark = pytest.mark.django_db
on_sqlite = pytest.mark.skipif(connection.vendor != "sqlite", reason="It reads SQLite's plans.")
TODAY = date(2026, 5, 1)
BY_KEY = re.compile(r"SEARCH .*\((rowid|\w+_id|code|session_key)(=\?|>\? AND \w+<\?)")


def steps_not_by_key(captured):
    selects = [query["sql"] for query in captured if query["sql"].startswith("SELECT")]
    plans = [connection.connection.execute(f"EXPLAIN QUERY PLAN {sql}") for sql in selects]
    steps = [step for plan in plans for *_, step in plan if step.startswith(("SCAN", "SEARCH"))]
    assert any("surveys_finding" in step for step in steps)
    return [step for step in steps if not BY_KEY.match(step) and "ships_office" not in step]


@on_sqlite
@pytest.mark.parametrize("changed", [slice(1), slice(0, None, 2), slice(None)], ids=str)
def test_what_runs_after_a_change_reads_only_the_rows_of_the_changed_ships(changed):
    ids = [fleet.certified_ship().pk]
    ids += [ship.pk for ship in Ship.objects.bulk_create(Ship(name="STAR") for _ in range(99))]
    with CaptureQueriesContext(connection) as captured:
        update_derived(ids[changed], TODAY)
    assert steps_not_by_key(captured) == []


@on_sqlite
def test_a_ships_page_reads_only_her_own_rows(client, set_today):
    set_today(TODAY)
    ship = fleet.certified_ship(company=fleet.make_company())
    fleet.hold_survey(ship, "annual", date(2023, 3, 1))
    client.force_login(fleet.make_user())
    with CaptureQueriesContext(connection) as captured:
        assert client.get(ship.get_absolute_url()).status_code == 200
    # The banner about the mail reads the scheduler's one row, and asks whether any mail waits.
    # The sidebar asks whether any other certificate is kept, which the first row answers.
    banner = re.compile("reminders_pulse|mail_by_state|SCAN surveys_certificatestanding USING COV")
    assert [step for step in steps_not_by_key(captured) if not banner.search(step)] == []


@pytest.mark.parametrize("places", [[], [1], [1, 2, 3], [3, 1, 2], [0, 1, 3], [1, 1, 3]], ids=str)
def test_a_range_of_ids_selects_the_same_ships_as_their_list(places):
    ships = [fleet.make_ship().pk for _ in range(5)]
    ids = [ships[place] for place in places]
    assert set(Ship.objects.filter(among("pk", ids))) == set(Ship.objects.filter(pk__in=ids))
