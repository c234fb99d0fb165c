"""The benchmarks that need no seeded fleet, as rows of the table."""

import json
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

from benchmarks.processes import ROOT
from benchmarks.results import Result, compared, memory


def _run(module: str) -> dict[str, Any]:
    """Its `run()`, in a process of its own because some set Django up in their own way."""
    command = [sys.executable, "-m", f"benchmarks.{module}"]
    done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True)
    return dict(json.loads(done.stdout))


def documents() -> Iterator[Result]:
    found = _run("documents")
    measure = f"A signed certificate of {found['pages']} pages, against WeasyPrint unsigned"
    yield compared(measure, "", found["signed_ms"], found["weasyprint_ms"], found["target"])


def importing() -> Iterator[Result]:
    from benchmarks.importing import TARGET_GROWTH, TARGET_MEMORY_MB, TARGET_SPEED

    found = _run("importing")
    ships, theirs = found["ships"], found["import_export_s"]
    for name, suffix in (("Importing", ""), ("Writing only the rows of", "_same_work")):
        yield Result(
            f"{name} {ships:,} ships, against django-import-export",
            "SQLite",
            f"{found[f'sextant{suffix}_s']} s",
            f"{theirs} s",
            f"{found[f'times_as_fast{suffix}']} times as fast",
            f"at least {TARGET_SPEED}",
            found["met"][f"speed{suffix}"],
        )
    tenfold = f"Importing {10 * ships:,} ships"
    times = found["tenfold_s"], found["sextant_s"]
    yield compared(f"{tenfold}, against {ships:,}", "SQLite", *times, TARGET_GROWTH, "s")
    yield memory(f"{tenfold}: peak memory", "SQLite", found["tenfold_peak_mb"], TARGET_MEMORY_MB)
