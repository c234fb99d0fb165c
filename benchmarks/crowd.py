"""Twenty staff at work on the real server, and what it holds in memory meanwhile."""

import re
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from http.client import HTTPConnection, HTTPException
from http.cookies import SimpleCookie
from random import Random
from statistics import quantiles
from typing import Any
from urllib.parse import urlencode

from benchmarks.fleet import COORDINATORS, STAFF
from benchmarks.installations import Fleets, Installation, tell
from benchmarks.pages import DASHBOARDS
from benchmarks.processes import ROOT, peak_megabytes
from benchmarks.results import Result, memory

# Seconds between one page and the next: far brisker than anybody reads.
PAUSE = (1, 3)


@contextmanager
def serving(installation: Installation) -> Iterator[tuple[int, int]]:
    """The process id and port of `sextant serve`."""
    command = [sys.executable, "manage.py", "serve", "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(
        command, cwd=ROOT, env=installation.environment, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            said = (re.search(r"running at \S+:(\d+)", line) for line in server.stdout or ())
            if not (found := next(filter(None, said), None)):
                raise RuntimeError("The server did not start.")
            yield server.pid, int(found[1])
        finally:
            server.terminate()


class Colleague:
    """Reads the queue, ships, lists and dashboards, searches, and if a coordinator, rebooks."""

    def __init__(self, number: int, port: int, cookies: dict[str, str], sample: Any) -> None:
        self.random, self.cookies = Random(number), SimpleCookie(cookies)
        self.server = HTTPConnection("127.0.0.1", port, timeout=60)
        self.ships = sample["ships"]
        self.booked = sample["booked"][number::COORDINATORS] if number < COORDINATORS else []
        self.times: list[float] = []
        self.errors: list[str] = []

    def work(self, until: float) -> None:
        with closing(self.server):
            while True:
                time.sleep(self.random.uniform(*PAUSE))
                if time.monotonic() > until:
                    return
                if self.booked and self.random.random() < 0.5:
                    self._rebook()
                else:
                    self._ask(self._next_page())

    def _next_page(self) -> str:
        ship = self.random.choice(self.ships)
        pages = {
            "/": 20,
            f"/ships/{ship['pk']}/": 35,
            f"/search/?{urlencode({'q': ship['name'][:-1]})}": 15,
            self.random.choice(["/due/", "/ships/", "/surveys/", "/certificates/"]): 20,
            f"/dashboards/{self.random.choice(DASHBOARDS)}": 10,
        }
        return self.random.choices(list(pages), list(pages.values()))[0]

    def _rebook(self) -> None:
        url = f"/do/schedule-survey/{self.random.choice(self.booked)}/"
        form = self._ask(url)
        answers = dict(re.findall(r'<input [^>]*name="(\w+)" value="([^"]*)"', form))
        answers["surveyor"] = "".join(re.findall(r'<option value="(\d*)" selected', form)[:1])
        day = datetime.now(UTC).date() + timedelta(days=self.random.randint(1, 9))
        self._ask(url, urlencode(answers | {"scheduled_for": day}))

    def _ask(self, url: str, posted: str | None = None) -> str:
        headers = {
            "Cookie": "; ".join(f"{c.key}={c.coded_value}" for c in self.cookies.values()),
            "Content-Type": "application/x-www-form-urlencoded",
        }
        start = time.perf_counter()
        try:
            self.server.request("POST" if posted else "GET", url, posted, headers)
            response = self.server.getresponse()
            page = response.read().decode()
        except (OSError, HTTPException) as error:
            self.errors.append(f"{url}: {error!r}")
            self.server.close()
            return ""
        self.times.append((time.perf_counter() - start) * 1000)
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        # A refused form is answered with 200, and a lost session with a redirection.
        if response.status != (302 if posted else 200):
            self.errors.append(f"{url}: {response.status}")
        return page


def crowd(fleets: Fleets, options: Any) -> Iterator[Result]:
    large = fleets.large
    with large.process() as call:
        sample, sessions = call("probes.sample"), call("probes.sessions", STAFF)
    with serving(large) as (pid, port), ThreadPoolExecutor(STAFF) as pool:
        staff = [Colleague(n, port, cookies, sample) for n, cookies in enumerate(sessions)]
        until = time.monotonic() + options.seconds
        list(pool.map(lambda colleague: colleague.work(until), staff))
        megabytes = peak_megabytes(pid)
    times = [taken for colleague in staff for taken in colleague.times]
    errors = [error for colleague in staff for error in colleague.errors]
    for error in errors[:10]:
        tell(error)
    cuts = quantiles(times, n=20)
    yield Result(
        f"{STAFF} staff for {options.seconds} s, {len(times):,} requests",
        large.database,
        f"p50 {cuts[9]:,.0f} ms, p95 {cuts[18]:,.0f} ms, {len(errors)} errors",
        target="no errors",
        met=not errors,
    )
    yield memory("Peak memory of `sextant serve` meanwhile", large.database, megabytes, 250)
