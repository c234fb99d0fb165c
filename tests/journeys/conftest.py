from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.conftest import Sextant, need
from tests.running import start

# A busy machine may take longer than the default five seconds; a passing test does not wait.
expect.set_options(timeout=30_000)


@contextmanager
def serving(sextant, *options):
    """The real `sextant serve`, with its address and the password that it printed."""
    with start(sextant, "serve", "--port", "0", *options) as server:
        yield SimpleNamespace(url=server.url, password=server.password)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    need("chromium")
    with serving(Sextant(tmp_path_factory.mktemp("demo")), "--demo") as server:
        yield server


@pytest.fixture
def empty(sextant, migrated):
    need("chromium")
    with serving(sextant) as server:
        yield server
