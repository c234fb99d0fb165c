import re
import signal
import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.conftest import Sextant, need

# A busy machine may take longer than the default five seconds; a passing test does not wait.
expect.set_options(timeout=30_000)


@contextmanager
def serving(sextant, *options):
    """The real `sextant serve`, with its address and the password that it printed."""
    command = [*sextant.argv, "serve", "--port", "0", *options]
    with subprocess.Popen(command, env=sextant.env, stdout=subprocess.PIPE, text=True) as server:
        try:
            printed = ""
            for line in server.stdout:
                printed += line
                if "is running at" in line:
                    break
            url, password = (
                re.search(r"running at (\S+)/", printed),
                re.search(r"password: (\S+)", printed),
            )
            assert url and password, printed
            yield SimpleNamespace(url=url[1], password=password[1])
        finally:
            server.send_signal(signal.SIGINT)
            try:
                server.wait(60)
            finally:
                server.kill()


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    need("chromium")
    with serving(Sextant(tmp_path_factory.mktemp("demo")), "--demo") as server:
        yield server


@pytest.fixture
def empty(sextant):
    need("chromium")
    with serving(sextant) as server:
        yield server
