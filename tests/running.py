"""Real processes for the tests of running Sextant: each is started here and ended by its id."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import requests
from django.db import connection

from tests import parts


def need_programs(*names):
    """Like the `needs` mark: skips with a reason, and fails in CI."""
    if missing := [name for name in names if not find_program(name)]:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"Needs {' and '.join(missing)}, which is not installed.")


def find_program(name):
    # Debian keeps some servers' programs off the path.
    folders = [*sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True), "/usr/sbin"]
    return shutil.which(name, path=os.pathsep.join(map(str, [*folders, os.environ["PATH"]])))


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {condition}."
        time.sleep(0.05)
    return outcome


class Process:
    def __init__(self, argv, env=None):
        self._log = tempfile.NamedTemporaryFile("a")  # noqa: SIM115
        self.popen = subprocess.Popen(
            list(map(str, argv)),
            env=env,
            stdout=self._log,
            stderr=self._log,
            start_new_session=True,
        )

    @property
    def output(self):
        return Path(self._log.name).read_text()

    def wait_for(self, pattern, seconds=120):
        wait_until(
            lambda: re.search(pattern, self.output) or self.popen.poll() is not None, seconds
        )
        found = re.search(pattern, self.output)
        assert found, self.output
        return found

    @property
    def url(self):
        # The demo is built before the server starts.
        return self.wait_for(r"running at (\S+)/", seconds=600)[1]

    @property
    def password(self):
        return self.wait_for(r"password: (\S+)\n")[1]

    def stop(self, how=signal.SIGTERM):
        self.popen.send_signal(how)
        return self.popen.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if error[0]:
            print(self.output)
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()


def start(sextant, *args, **env):
    return Process([*sextant.argv, *args], sextant.env | env)


def suite_database_url():
    """Lets another process open the test's database. The test must be transactional."""
    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        return f"sqlite:///{name}"
    return urlsplit(os.environ["TEST_DATABASE_URL"])._replace(path=f"/{name}").geturl()


class Visitor(requests.Session):
    def __init__(self, url, verify=True):
        super().__init__()
        self.url, self.verify, self.trust_env = url, verify, False

    def open(self, path, **options):
        return self.get(self.url + path, timeout=60, **options)

    def submit(self, path, **form):
        form["csrfmiddlewaretoken"] = self.cookies["csrftoken"]
        headers = {"Origin": self.url}
        return self.post(self.url + path, form, headers=headers, allow_redirects=False, timeout=60)

    def sign_in(self, username, password):
        self.open("/accounts/login/")
        assert self.submit("/accounts/login/", login=username, password=password).status_code == 302
        return self

    def status_of(self, path):
        with suppress(requests.ConnectionError):
            return self.open(path, allow_redirects=False).status_code
        return None


class Cluster:
    """A PostgreSQL server of the test's own, which it may stop and start."""

    def __init__(self, folder):
        self.data, self.port = folder / "data", parts.free_port()
        self.url = f"postgres://sextant@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
        self._run("initdb", "--no-sync", "--auth=trust", "--encoding=UTF8", "--username=sextant")

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        self._run("pg_ctl", "start", "--wait", "--log", self.data / "log", "--options", options)

    def crash(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def _run(self, program, *args):
        argv = [find_program(program), *args, "--pgdata", self.data]
        subprocess.run(argv, user=self.user, cwd=self.data.parent, check=True, capture_output=True)


@contextmanager
def own_postgres():
    need_programs("initdb")
    with tempfile.TemporaryDirectory(prefix="sextant-cluster-") as folder:
        cluster = Cluster(Path(folder))
        cluster.start()
        try:
            yield cluster
        finally:
            with suppress(subprocess.CalledProcessError):
                cluster.crash()
