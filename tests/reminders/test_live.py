"""Two Celery workers and two beats at once, on real Redis and PostgreSQL, with real SMTP."""

import os
import socket
import subprocess
import sys
import time
from collections import Counter

import psycopg
import pytest

from tests import parts
from tests.reminders.mail_server import MailServer

pytestmark = [pytest.mark.needs("postgresql", "redis"), pytest.mark.slow]


def eventually(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.1)
    return result


class Installation:
    def __init__(self, home, database_url):
        self.home, self.database_url = home, database_url
        self.smtp, self.redis_port, self.processes = MailServer(), parts.free_port(), {}
        self.env = os.environ | {
            "DJANGO_SETTINGS_MODULE": "tests.reminders.live_settings",
            "SEXTANT_HOME": str(home),
            "DATABASE_URL": database_url,
            "REDIS_URL": f"redis://127.0.0.1:{self.redis_port}/0",
            "EMAIL_URL": self.smtp.url,
        }

    def python(self, *args):
        subprocess.run(
            [sys.executable, *args], env=self.env, cwd=parts.ROOT, check=True, timeout=300
        )

    def staff(self, step, *args):
        self.python("-m", "tests.reminders.live_steps", step, *args)

    def start(self, name):
        celery = [sys.executable, "-m", "celery", "--app", "config.celery"]
        argv = {
            "redis": ["redis-server", "--bind", "127.0.0.1", "--port", str(self.redis_port)],
            "beat": [*celery, "beat"],
            "worker": [*celery, "worker", "--pool", "solo", "--hostname", name, "--without-mingle"],
        }[name.split("-")[0]]
        if name == "redis":
            argv += ["--save", "", "--dir", str(self.home)]
        with (self.home / f"{name}.log").open("ab") as log:
            self.processes[name] = subprocess.Popen(
                argv, env=self.env, cwd=parts.ROOT, stdout=log, stderr=log
            )
        if name == "redis":
            eventually(self.redis_is_up)

    def redis_is_up(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.redis_port)) == 0

    def kill(self, name):
        process = self.processes.pop(name)
        process.kill()
        process.wait()

    def rows(self, sql, *params):
        with psycopg.connect(self.database_url) as database:
            return database.execute(sql, params).fetchall()

    def mail(self, column, address):
        found = self.rows(f"SELECT {column} FROM reminders_mail WHERE address = %s", address)
        return found[0][0] if found else None

    def received(self, addresses):
        """How often each got mail, once all is sent and more sweeps have had their chance."""
        sent = "SELECT count(*) FROM reminders_mail WHERE state = 'sent' AND address = ANY(%s)"
        eventually(lambda: self.rows(sent, addresses)[0][0] >= len(addresses))
        for _ in range(3):
            last = self.rows("SELECT swept_at FROM reminders_pulse")
            eventually(lambda last=last: self.rows("SELECT swept_at FROM reminders_pulse") != last)
        return Counter(each["To"] for each in self.smtp.messages if each["To"] in addresses)


@pytest.fixture(scope="module")
def live(tmp_path_factory):
    with parts.scratch_postgres() as url:
        live = Installation(tmp_path_factory.mktemp("live"), url)
        try:
            live.smtp.start()
            live.python("-m", "django", "migrate", "--verbosity", "0")
            for name in ("redis", "beat-1", "beat-2", "worker-1", "worker-2"):
                live.start(name)
            yield live
        finally:
            for name in list(live.processes):
                live.kill(name)
            live.smtp.stop()


def addresses(name, count):
    return [f"{name}{number:03}@owner.example" for number in range(count)]


def test_two_beats_and_two_workers_send_each_reminder_once(live):
    everyone = addresses("race", 400)
    # One worker is held in mid-batch, so that the other is sure to be sending at the same time.
    live.smtp.pause_on = everyone[0]
    live.staff("owe", *everyone)
    eventually(lambda: live.smtp.to(everyone[-1]))
    live.smtp.pause_on = None
    assert live.received(everyone) == Counter(everyone)
    claims = live.rows("SELECT claimed_by FROM reminders_mail WHERE address = ANY(%s)", everyone)
    assert len({claim.split(" ")[1] for (claim,) in claims}) == 2


def test_a_worker_killed_in_mid_send_repeats_that_one_mail_under_its_message_id(live):
    everyone = addresses("killed", 20)
    live.smtp.stall_on = victim = everyone[7]
    live.staff("owe", *everyone)
    assert live.smtp.stalled.wait(180)
    pid = int(live.mail("claimed_by", victim).split(" ")[1])
    (name,) = [name for name, process in live.processes.items() if process.pid == pid]
    live.kill(name)
    live.start(name)
    assert live.received(everyone) == Counter([*everyone, victim])
    assert len({message["Message-ID"] for message in live.smtp.to(victim)}) == 1


def test_refusals_and_a_server_that_is_down_lose_and_double_nothing(live):
    everyone = greylisted, unknown, *others = addresses("refused", 5)
    live.smtp.stop()
    live.smtp.refuse_recipient[unknown] = "550 No such user"
    live.smtp.refuse_message[greylisted] = "451 Try later"
    live.staff("owe", *everyone)
    eventually(lambda: live.rows("SELECT server_error FROM reminders_pulse")[0][0])
    live.smtp.start()
    eventually(lambda: live.mail("attempts", greylisted) >= 2)
    live.smtp.refuse_message.clear()
    assert live.received([greylisted, *others]) == Counter([greylisted, *others])
    assert [live.mail(column, unknown) for column in ("state", "attempts")] == ["failed", 1]


def test_staff_work_on_while_redis_is_down_and_mail_catches_up_when_it_returns_empty(live):
    (address,) = addresses("redis", 1)
    live.kill("redis")
    live.staff("work", address)
    assert live.mail("state", address) is None
    live.start("redis")
    assert live.received([address]) == {address: 1}
