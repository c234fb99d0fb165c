import gc
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime, time
from pathlib import Path

import pytest
from django.core.cache import cache
from django.db import connection
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from common import rate_limits
from tests import parts

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
hypothesis_settings.load_profile("seeded")
# By default the collector spends a tenth of the run going over the imported modules.
gc.set_threshold(50_000, 20, 20)

DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}
SLOW_FIXTURES = {"page", "sextant"}
# A new window would otherwise load the address bar's own pages, which takes over a second. The
# switch replaces Playwright's, so those of its features that bear on our pages are named again.
CHROMIUM_FEATURES_OFF = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,"
    "AvoidUnnecessaryBeforeUnloadCheckSync,HttpsUpgrades,OptimizationHints,PaintHolding"
)
# These test what is in a file, which no database changes.
OF_FILES = ("tests/exchange/layouts/", "tests/certificates/pdf/")
# The slow tests of odd input, locks, restores, delivery and counting: there the databases differ.
SLOW_ON_BOTH = (
    "tests/api/",
    "tests/faults/",
    "tests/operations/",
    "tests/reminders/",
    "tests/reports/dashboards/",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give the marks `once` and `slow` where they follow from a test's fixtures or folder."""
    for item in items:
        fixtures = set(item.fixturenames)
        uses_database = item.get_closest_marker("django_db") or fixtures & DATABASE_FIXTURES
        if "page" in fixtures or not uses_database or item.nodeid.startswith(OF_FILES):
            item.add_marker("once")
        if fixtures & SLOW_FIXTURES and not item.get_closest_marker("main_journey"):
            item.add_marker("slow")
        if item.get_closest_marker("slow") and not item.nodeid.startswith(SLOW_ON_BOTH):
            item.add_marker("once")


def need(part):
    if reason := parts.lacking(part):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Needs {part}: {reason}.")


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        for part in mark.args:
            need(part)


@pytest.fixture(autouse=True)
def _own_documents_folder(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "documents"


@pytest.fixture(autouse=True)
def _fresh_rate_limits(settings):
    shutil.rmtree(settings.SEXTANT_HOME / rate_limits.FOLDER, ignore_errors=True)
    cache.clear()


@pytest.fixture
def set_today(time_machine):
    """Move the clock to noon on a day, for code that reads it at the edge."""
    return lambda day: time_machine.move_to(datetime.combine(day, time(12), UTC), tick=True)


class Sextant:
    """Runs the real command in its own process and home."""

    def __init__(self, home):
        self.home = home
        self.argv = [sys.executable, str(parts.ROOT / "manage.py")]
        self.env = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
        self.env["SEXTANT_HOME"] = str(home)

    def __call__(self, *args, check=True, **env):
        done = subprocess.run(
            [*self.argv, *map(str, args)],
            env=self.env | env,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert not check or done.returncode == 0, done.stderr
        return done


@pytest.fixture
def sextant(tmp_path):
    """In a home that does not exist yet, so its first command spends seconds on migrating."""
    return Sextant(tmp_path / "home")


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, tmp_path_factory):
    """Keep a copy of the suite's SQLite database as migrating left it, if this run has one."""
    file = Path(connection.settings_dict["TEST"]["NAME"])
    if connection.vendor != "sqlite" or not file.exists():
        return None
    copy = tmp_path_factory.mktemp("migrated") / "sextant.sqlite3"
    copy.touch(mode=0o600)
    with closing(sqlite3.connect(file)) as source, closing(sqlite3.connect(copy)) as target:
        source.backup(target)
    return copy


@pytest.fixture
def migrated(sextant, django_db_setup):
    """Spare `sextant` its migrations where there is a copy. Its home is still empty of records."""
    if django_db_setup:
        sextant.home.mkdir(mode=0o700, exist_ok=True)
        shutil.copy(django_db_setup, sextant.home)


@pytest.fixture
def page(monkeypatch):
    """A Chromium page. The test fails on a console error or a request to another host."""
    need("chromium")
    from playwright.sync_api import Locator, sync_playwright

    # Playwright runs an event loop in this thread, which Django would take for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
    problems, click = [], Locator.click

    def click_and_let_load(locator, **options):
        # A test, unlike a person, can type into the next page before its scripts have run.
        click(locator, **options)
        locator.page.wait_for_load_state()

    monkeypatch.setattr(Locator, "click", click_and_let_load)

    def note_other_host(request):
        if not request.url.startswith(("http://127.0.0.1", "http://localhost", "data:", "blob:")):
            problems.append(f"request to {request.url}")

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=parts.chromium(),
            args=[
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-gpu",
                "--disable-quic",
                f"--disable-features={CHROMIUM_FEATURES_OFF}",
                # Blocks every other host. `page.route` would too, but turns the cache off.
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
                "--no-proxy-server",
            ],
        )
        page = browser.new_page(viewport={"width": 1360, "height": 900})
        page.on("request", note_other_host)
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        yield page
        browser.close()
    assert problems == []
