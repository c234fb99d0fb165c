"""The memory of the jobs that read the whole fleet, each in a fresh process."""

from collections.abc import Iterator
from typing import Any

from benchmarks.installations import Fleets
from benchmarks.results import Result, memory

LIMIT = 400


def _job(fleets: Fleets, name: str, *function: str) -> Result:
    with fleets.large.process() as call:
        taken, megabytes = call(*function)
    measure = f"Peak memory of {name} ({taken / 1000:,.0f} s)"
    return memory(measure, fleets.large.database, megabytes, LIMIT)


def lists(fleets: Fleets, options: Any) -> Iterator[Result]:
    yield _job(fleets, "every survey as XLSX", "probes.download", "/surveys/?format=xlsx")
    yield _job(fleets, "all that is due as CSV", "probes.download", "/due/?format=csv")


def register(fleets: Fleets, options: Any) -> Iterator[Result]:
    yield _job(fleets, "the whole register as XLSX", "probes.download", "/export/all/?format=xlsx")


def sweep(fleets: Fleets, options: Any) -> Iterator[Result]:
    yield _job(fleets, "a sweep that reads every ship", "probes.full_sweep")
