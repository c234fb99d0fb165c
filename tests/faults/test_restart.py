"""The database goes away while certifiers are at work, and comes back."""

import json
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
import requests
from django.utils import timezone

from operations.backup.writing import back_up
from tests import parts
from tests.faults.checks import awaiting_certificate
from tests.fleet import make_user
from tests.running import Visitor, own_postgres, start, wait_until

pytestmark = [pytest.mark.once, pytest.mark.django_db]
CERTIFIERS, SHIPS = 4, 12
COUNT = """
from surveys.models import Survey
print(sorted(Survey.objects.exclude(certificate=None).values_list("pk", flat=True)))
"""


class Load:
    """Each certifier sends each issue until it is answered, as a person at an error page would."""

    def __init__(self, url, password, survey_ids):
        self.visitors = [Visitor(url).sign_in("anna", password) for _ in range(CERTIFIERS)]
        self.survey_ids, self.issued, self.answers = survey_ids, [], Counter()
        self.ended = threading.Event()

    def work(self, index):
        visitor, today = self.visitors[index], timezone.localdate()
        for pk in self.survey_ids[index::CERTIFIERS]:
            while not self.ended.is_set():
                try:
                    status = visitor.submit(f"/do/issue-iapp/{pk}/", issued_on=today).status_code
                except requests.RequestException:
                    status = "no server"
                self.answers[status] += 1
                if status == 302:
                    self.issued.append(pk)
                # 200 is the refusal of a second issue: the first went through unacknowledged.
                if status in (200, 302):
                    break
                time.sleep(0.1)

    @contextmanager
    def under_way(self):
        with ThreadPoolExecutor(CERTIFIERS) as pool:
            working = [pool.submit(self.work, index) for index in range(CERTIFIERS)]
            try:
                wait_until(lambda: len(self.issued) >= 2)
                yield
                for each in working:
                    each.result(timeout=180)
            finally:
                self.ended.set()


@pytest.fixture
def fleet(tmp_path):
    make_user(username="anna")
    survey_ids = [awaiting_certificate().pk for _ in range(SHIPS)]
    with (tmp_path / "fleet.tar.gz").open("wb") as archive:
        back_up(archive)

    def install(sextant):
        sextant("restore", tmp_path / "fleet.tar.gz")
        return sextant("reset-password", "anna").stdout.split()[-1], survey_ids

    return install


def assert_nothing_lost(sextant, load):
    assert len(load.issued) == len(set(load.issued))
    assert json.loads(sextant("shell", "--no-imports", "-c", COUNT).stdout) == load.survey_ids
    assert f"{SHIPS} certificate numbers" in sextant("audit").stdout


def test_postgresql_crashes_under_load_and_sextant_carries_on_by_itself(sextant, fleet):
    with own_postgres() as cluster:
        sextant.env["DATABASE_URL"] = cluster.url
        prepared = fleet(sextant)
        with start(sextant, "serve", "--port=0") as server:
            load, probe = Load(server.url, *prepared), Visitor(server.url)
            with load.under_way():
                cluster.crash()
                wait_until(lambda: load.answers[503] >= CERTIFIERS)
                assert [probe.status_of(f"/health/{p}") for p in ("live", "ready")] == [200, 503]
                cluster.start()
            assert probe.status_of("/health/ready") == 200
            assert set(load.answers) <= {200, 302, 503}
            assert server.stop() == 0
        assert_nothing_lost(sextant, load)


def test_sqlite_goes_down_with_its_process_under_load_and_comes_back_whole(
    sextant, migrated, fleet
):
    prepared, port = fleet(sextant), parts.free_port()
    with ExitStack() as servers:
        server = servers.enter_context(start(sextant, "serve", "--port", port))
        load = Load(server.url, *prepared)
        with load.under_way():
            server.stop(signal.SIGKILL)
            wait_until(lambda: load.answers["no server"] >= CERTIFIERS)
            servers.enter_context(start(sextant, "serve", "--port", port))
        assert set(load.answers) <= {200, 302, "no server"}
    assert_nothing_lost(sextant, load)
