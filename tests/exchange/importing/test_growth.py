import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.exchange.loading import load
from tests.fleet import next_imo


@pytest.mark.django_db
@pytest.mark.skipif(connection.vendor != "sqlite", reason="It reads SQLite's query plans.")
def test_a_batch_reads_only_its_own_ships_due_items():
    with CaptureQueriesContext(connection) as captured:
        load("ships", "imo,name\n" + "".join(f"{next_imo()},A\n" for _ in range(500)))
    selects = [query["sql"] for query in captured if query["sql"].startswith("SELECT")]
    plans = [connection.connection.execute(f"EXPLAIN QUERY PLAN {sql}") for sql in selects]
    steps = [step for plan in plans for *_, step in plan if "surveys_dueitem" in step]
    assert steps
    assert [step for step in steps if "(ship_id=?" not in step] == []
