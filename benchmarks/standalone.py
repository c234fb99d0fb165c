"""The benchmarks that need no seeded fleet, as rows of the table."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from benchmarks.installations import POSTGRESQL, SQLITE
from benchmarks.processes import ROOT
from benchmarks.results import Result, compared, memory


def _run(module: str, **variables: str) -> dict[str, Any]:
    """Its `run()`, in a process of its own because some set Django up in their own way."""
    command = [sys.executable, "-m", f"benchmarks.{module}"]
    done = subprocess.run(
        command, cwd=ROOT, env=os.environ | variables, stdout=subprocess.PIPE, check=False
    )
    if done.returncode:
        raise RuntimeError(f"{module} failed: see above.")
    return dict(json.loads(done.stdout))


def documents(options: Any) -> Iterator[Result]:
    found = _run("documents")
    measure = f"A signed certificate of {found['pages']} pages, against WeasyPrint unsigned"
    yield compared(measure, "", found["signed_ms"], found["weasyprint_ms"], found["target"])


def importing(options: Any) -> Iterator[Result]:
    from benchmarks.importing import TARGET_GROWTH, TARGET_MEMORY_MB, TARGET_SPEED

    found = _run("importing")
    ships = found["ships"]
    for columns, suffix in (("7 columns", ""), ("12 columns", "_full")):
        yield Result(
            f"Importing {ships:,} ships in {columns}, against django-import-export",
            SQLITE,
            f"{found[f'sextant{suffix}_s']} s",
            f"{found[f'import_export{suffix}_s']} s",
            f"{found[f'times_as_fast{suffix}']} times as fast",
            f"at least {TARGET_SPEED}",
            found["met"][f"speed{suffix}"],
        )
    tenfold = f"Importing {10 * ships:,} ships"
    times = found["tenfold_s"], found["onefold_s"]
    yield compared(f"{tenfold}, against {ships:,}", SQLITE, *times, TARGET_GROWTH, "s")
    yield memory(f"{tenfold}: peak memory", SQLITE, found["tenfold_peak_mb"], TARGET_MEMORY_MB)


def fuel(options: Any) -> Iterator[Result]:
    from benchmarks.fuel import TARGET_GROWTH, TARGET_RATIO

    found = _run("fuel")
    reports, seconds = found["reports"], found["fuel_s"]
    measure = f"Importing {reports:,} fuel reports, against as many certificates"
    yield compared(measure, SQLITE, seconds, found["certificates_s"], TARGET_RATIO, "s")
    measure = f"Importing {10 * reports:,} fuel reports, against {reports:,}"
    yield compared(measure, SQLITE, found["tenfold_s"], seconds, TARGET_GROWTH, "s")


def mail(options: Any) -> Iterator[Result]:
    found = _run("mail", TEST_POSTGRES_URL="" if options.database == "sqlite" else options.postgres)
    for database in (POSTGRESQL, SQLITE):
        if figures := found.get(database.lower()):
            yield Result(
                f"Sending {found['digests']:,} digests, against a bare SMTP loop",
                database,
                f"{figures['ours_per_second']:,} a second",
                f"{figures['bare_per_second']:,} a second",
                f"{figures['ratio']:.2f}",
                f"at least {found['target']:g}",
                figures["met"],
            )
