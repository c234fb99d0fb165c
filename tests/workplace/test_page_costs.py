"""A page's queries are few, the same in any fleet, and answered from indexes."""

from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reports.search.lookup import find
from surveys.services import booking, findings
from tests import fleet
from tests.fleet import at
from workplace.queue.queues import QUEUES

pytestmark = pytest.mark.django_db
TODAY = date(2026, 5, 1)
MOST_QUERIES = {"home": 28, "queue": 7, "search": 7, "ship": 37, "ship-history": 7, "survey": 25}


def busy_ship(surveyor, surveys_held):
    ship = fleet.certified_ship(name="STAR", company=fleet.make_company())
    for year, kind in enumerate(["annual", "intermediate", "annual"][:surveys_held], start=2023):
        fleet.hold_survey(ship, kind, date(year, 3, 1))
    booked = {"kind": "additional", "scheduled_for": TODAY, "surveyor": surveyor}
    survey = fleet.examine(booking.book_survey(ship, **at(TODAY), **booked), TODAY)
    for days in range(surveys_held + 1):
        found = {"regulation": "13", "severity": "minor", "description": "No file"}
        findings.raise_finding(survey, **at(TODAY), **found, due_on=TODAY + timedelta(days))
    return survey


def count_queries(client, survey):
    urls = {
        "home": reverse("home"),
        "queue": reverse("queue", args=["findings"]),
        "search": reverse("search") + "?q=sta",
        "ship": survey.ship.get_absolute_url(),
        "ship-history": reverse("ship-history", args=[survey.ship_id]),
        "survey": survey.get_absolute_url(),
    }
    counts = {}
    for name, url in urls.items():
        client.get(url)
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        counts[name] = len(queries)
    return counts


@pytest.mark.slow
def test_queries_grow_neither_with_the_fleet_nor_with_a_ships_past(client, set_today):
    set_today(TODAY)
    user = fleet.make_user()
    client.force_login(user)
    few = count_queries(client, busy_ship(user, 1))
    for _ in range(6):
        survey = busy_ship(user, 3)
    assert count_queries(client, survey) == few
    assert {name: n for name, n in few.items() if n > MOST_QUERIES[name]} == {}


def plan_of(sql, params=()):
    """The plan, with PostgreSQL told to scan and sort only where it has no other way."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_sort = off")
        cursor.execute(f"{connection.ops.explain_prefix} {sql}", params or None)
        return "\n".join(row[-1] for row in cursor.fetchall())


def assert_indexed(plan):
    assert not any(step in plan for step in ("Seq Scan", "->  Sort", "TEMP B-TREE")), plan
    assert "INDEX" in plan.upper(), plan


@pytest.mark.parametrize("queue", [q for q in QUEUES if q.roles], ids=lambda queue: queue.slug)
def test_a_queue_is_read_in_the_order_of_an_index(queue):
    records = queue.select(fleet.make_user(), TODAY).values_list("pk")[:501]
    assert_indexed(plan_of(*records.query.sql_with_params()))


def test_search_reads_ranges_of_its_index():
    user = fleet.make_user()
    with CaptureQueriesContext(connection) as queries:
        find("star sea", user, 10)
    assert len(queries) == 2
    for query in queries:
        assert "search_by_term" in plan_of(query["sql"])
        assert_indexed(plan_of(query["sql"]))
