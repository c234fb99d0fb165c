"""Importing fuel reports, against as many certificates, and at ten times the size.

Each side runs in its own process, in a new SQLite installation that already has the ships and
follows fuel reports, from the file's bytes to the commit. Times are that process's CPU time. Each
ship has one row. A report has two fuels, each by consumer and while not under way, and is checked
and rated; a certificate is an IAPP certificate with its last annual survey.

    python -m benchmarks.fuel [REPORTS]
"""

import csv
import io
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from regulations.imo import check_digit

TARGET_RATIO, TARGET_GROWTH = 1, 12
TYPES = ("bulk_carrier", "tanker", "general_cargo", "gas_carrier")


def _rows(kind: str, ships: int, today: date) -> Iterator[dict[str, Any]]:
    chance = random.Random(7)
    for number in range(100_000, 100_000 + ships):
        deadweight = 12_000 + number * 37 % 150_000
        row: dict[str, Any] = {"imo": f"{number}{check_digit(str(number))}"}
        if kind == "ships":
            row |= {"name": f"OCEAN {number:X}", "flag": "MT", "ship_type": chance.choice(TYPES)}
            row |= {"gross_tonnage": deadweight * 6 // 10, "deadweight": deadweight}
            row |= {"delivery_date": date(2005, 1, 1) + timedelta(days=chance.randrange(5000))}
        elif kind == "certificates":
            issued = today - timedelta(days=chance.randrange(400, 600))
            row |= {"kind": "IAPP", "number": f"X-{number}", "issued_on": issued}
            row |= {"expires_on": issued + timedelta(days=1820)}
            row |= {"last_annual": issued + timedelta(days=360)}
        else:
            miles = chance.randrange(40_000, 70_000)
            row |= {"year": today.year - 1, "distance": miles, "hours_under_way": miles // 12}
            row |= {"method": "BDN", "tonne_miles": deadweight * miles // 2}
            for fuel, tonnes in (("hfo", round(miles * deadweight**0.4 / 800)), ("diesel", 300)):
                row |= {fuel: tonnes, f"{fuel}_main_engines": tonnes - 200}
                row |= {f"{fuel}_auxiliary_engines": 200}
                row |= {f"{fuel}_auxiliary_engines_not_under_way": chance.randrange(200)}
        yield row


def _file(kind: str, ships: int, today: date) -> bytes:
    rows, text = list(_rows(kind, ships, today)), io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def _measure_here(kind: str, ships: int) -> float:
    import django
    from django.core.management import call_command
    from django.utils import timezone

    django.setup()
    call_command("migrate", verbosity=0)
    from exchange.importing.run import import_file
    from fuel.services.switch import follow_fuel
    from ships.roles import Operator

    today = timezone.localdate()
    follow_fuel(True, actor=Operator(), today=today)
    import_file("ships", _file("ships", ships, today), actor=Operator(), today=today)
    data, start = _file(kind, ships, today), time.process_time()
    report = import_file(kind, data, actor=Operator(), today=today)
    seconds = time.process_time() - start
    if not report.saved or report.counts["new"] < ships:
        raise RuntimeError(f"Not every row of {kind} was stored: {report.errors[:3]}")
    return seconds


def _measure(kind: str, ships: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        own = {"SEXTANT_HOME": folder, "DATABASE_URL": "", "REDIS_URL": "", "EMAIL_URL": ""}
        done = subprocess.run(
            [sys.executable, "-m", "benchmarks.fuel", "--side", kind, str(ships)],
            cwd=Path(__file__).parent.parent,
            env={**os.environ, **own, "DJANGO_SETTINGS_MODULE": "config.settings"},
            stdout=subprocess.PIPE,
            check=True,
        )
    return float(done.stdout)


def run(reports: int = 10_000) -> dict[str, Any]:
    fuel, certificates = _measure("fuel", reports), _measure("certificates", reports)
    tenfold = _measure("fuel", 10 * reports)
    return {
        "reports": reports,
        "fuel_s": round(fuel, 2),
        "certificates_s": round(certificates, 2),
        "tenfold_s": round(tenfold, 2),
        "met": {
            "rate": fuel / certificates <= TARGET_RATIO,
            "growth": tenfold / fuel <= TARGET_GROWTH,
        },
    }


if __name__ == "__main__":
    if sys.argv[1:2] == ["--side"]:
        print(_measure_here(sys.argv[2], int(sys.argv[3])))
    else:
        print(json.dumps(run(*map(int, sys.argv[1:])), indent=2))
