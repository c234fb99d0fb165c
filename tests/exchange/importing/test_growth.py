import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.exchange.loading import load
from tests.fleet import next_imo

pytestmark = [
    pytest.mark.django_db,
    pytest.mark.skipif(connection.vendor != "sqlite", reason="It reads SQLite's query plans."),
]
BY_KEY = re.compile(r"SEARCH .*\((ship_id|rowid|\w+_id|code)[=>]")


def tables_read_whole(rows):
    with CaptureQueriesContext(connection) as captured:
        load("ships", "imo,name\n" + "".join(f"{imo},{name}\n" for imo, name in rows))
    selects = [q["sql"] for q in captured if re.match(r"SELECT .*(IN \(|>= )\d", q["sql"])]
    plans = [connection.connection.execute(f"EXPLAIN QUERY PLAN {sql}") for sql in selects]
    steps = [step for plan in plans for *_, step in plan if step.startswith(("SCAN", "SEARCH"))]
    assert any("surveys_dueitem" in step for step in steps)
    return [step for step in steps if not BY_KEY.match(step)]


def test_a_batch_reads_only_the_rows_of_its_own_ships():
    numbers = [next_imo() for _ in range(500)]
    assert tables_read_whole((imo, "NEW") for imo in numbers) == []
    assert tables_read_whole((imo, "RENAMED") for imo in numbers[::2]) == []
