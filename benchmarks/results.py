"""What was measured, and the table of it."""

import os
import platform
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Result:
    measure: str
    database: str
    measured: str
    against: str = ""
    ratio: str = ""
    target: str = ""
    # None where there is no target.
    met: bool | None = None


def compared(
    measure: str, database: str, ours: float, other: float, most: float | None, unit: str = "ms"
) -> Result:
    """For times, where less is better."""
    ratio, sides = ours / other, (f"{ours:,.1f} {unit}", f"{other:,.1f} {unit}")
    if most is None:
        return Result(measure, database, *sides, f"{ratio:.2f}")
    return Result(measure, database, *sides, f"{ratio:.2f}", f"at most {most:g}", ratio <= most)


def memory(measure: str, database: str, megabytes: float, under: int) -> Result:
    measured, target = f"{megabytes:.0f} MB", f"under {under} MB"
    return Result(measure, database, measured, target=target, met=megabytes < under)


def table(results: list[Result]) -> str:
    """Markdown, padded so that it also reads in a terminal."""
    verdicts = {True: "met", False: "MISSED", None: ""}
    rows = [["Measure", "Database", "Measured", "Against", "Ratio", "Target", "Result"]]
    rows += [
        [r.measure, r.database, r.measured, r.against, r.ratio, r.target, verdicts[r.met]]
        for r in results
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    return "\n".join(f"| {' | '.join(map(str.ljust, row, widths))} |" for row in rows)


def hardware() -> str:
    described = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(":")[2].strip() for line in described if line.startswith("model name"))
    return (
        f"{next(models, platform.machine())}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GiB, {platform.system()}, "
        f"Python {platform.python_version()}"
    )
