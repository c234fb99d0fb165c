import os
import subprocess
import sys
from datetime import UTC, datetime, time

import pytest
from django.core.cache import cache
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings

from tests import parts

hypothesis_settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
hypothesis_settings.load_profile("seeded")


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
def _fresh_rate_limits():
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
    return Sextant(tmp_path / "home")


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

    def only_loopback(route):
        if route.request.url.startswith(("http://127.0.0.1", "http://localhost")):
            return route.continue_()
        problems.append(f"request to {route.request.url}")
        return route.abort()

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=parts.chromium(),
            args=[
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-quic",
            ],
        )
        page = browser.new_page(viewport={"width": 1360, "height": 900})
        page.route("**/*", only_loopback)
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        yield page
        browser.close()
    assert problems == []
