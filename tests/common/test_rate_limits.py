"""The counts under real processes and real databases. The control shows that they collide."""

import multiprocessing
import sqlite3
from contextlib import closing, contextmanager

import pytest
from django.core.management import call_command
from django.db import connection

from common import rate_limits
from tests.api.client import Program

pytestmark = pytest.mark.django_db(transaction=True)
PROCESSES, EACH = 4, 10


@pytest.fixture(autouse=True)
def _as_in_production(settings, time_machine):
    time_machine.move_to("2026-03-02 12:00:10+00:00", tick=False)
    backend = "django.core.cache.backends.db.DatabaseCache"
    settings.CACHES = {"default": {"BACKEND": backend, "LOCATION": "sextant_cache"}}
    call_command("createcachetable", verbosity=0)
    yield
    with connection.cursor() as cursor:
        cursor.execute("DROP TABLE sextant_cache")


def race():
    """The totals that several processes were given, as they counted one key together."""
    fork = multiprocessing.get_context("fork")
    start, answers = fork.Barrier(PROCESSES), fork.Queue()

    def client():
        start.wait(60)
        answers.put([rate_limits.count("key") for _ in range(EACH)])
        connection.close()

    connection.close()
    clients = [fork.Process(target=client, daemon=True) for _ in range(PROCESSES)]
    for each in clients:
        each.start()
    totals = sorted(total for _ in clients for total in answers.get(timeout=60))
    for each in clients:
        each.join()
    return totals


def test_no_request_is_lost_when_processes_count_at_once():
    assert race() == list(range(1, PROCESSES * EACH + 1))


def test_control_without_the_lock_processes_lose_requests(monkeypatch):
    all_have_read = multiprocessing.get_context("fork").Barrier(PROCESSES)
    locked_store = rate_limits._locked_store

    @contextmanager
    def unlocked_store(key):
        with locked_store(key) as store:
            write = type(store).set

        def write_once_all_have_read(*arguments):
            all_have_read.wait(60)
            write(store, *arguments)

        store.set = write_once_all_have_read
        yield store

    monkeypatch.setattr(rate_limits, "_locked_store", unlocked_store)
    assert max(race()) <= EACH


def test_counts_are_by_key_and_start_again_each_minute(time_machine):
    assert [rate_limits.count(key) for key in "aab"] == [1, 2, 1]
    assert (rate_limits.count("a", 0), rate_limits.seconds_left()) == (2, 50)
    time_machine.shift(50)
    assert rate_limits.count("a") == 1


def test_readers_are_counted_while_an_import_holds_sqlites_write_lock(client, settings):
    if connection.vendor != "sqlite":
        pytest.skip("Only SQLite has a single writer.")
    settings.SEXTANT_API_RATE, api = 2, Program()
    # The first page makes the office's row.
    client.get("/verify/")
    with closing(sqlite3.connect(connection.settings_dict["NAME"])) as importer:
        importer.execute("BEGIN IMMEDIATE")
        assert client.get("/verify/WRONG/").status_code == 404
        assert [api.send("get", "/me").status_code for _ in range(3)] == [200, 200, 429]


def test_a_request_that_cannot_be_counted_is_let_in_and_logged(settings, tmp_path, caplog):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL keeps the counts itself.")
    settings.SEXTANT_HOME = tmp_path
    (tmp_path / rate_limits.FOLDER).write_text("A file is in the folder's place.")
    assert rate_limits.count("key") == 1
    assert "could not be counted" in caplog.text
