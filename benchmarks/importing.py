"""Importing ships, against django-import-export on the same file, and at ten times the size.

Each side runs in its own process, in a new SQLite installation, from the file's bytes to the
commit. Times are that process's CPU time, which other work on the machine disturbs least.

django-import-export keeps its defaults, finds ships by IMO number, and writes one history row for
each. It checks no law, and derives nothing. Sextant's time is that of the whole import, with what
is due, the standing, the search index and the dashboards' counts. A second file has all that the
EEDI's phase and required value need.

A third is a list of 20 certificates for each ship. The ships are loaded before the clock starts.
django-import-export finds a certificate by ship, kind and number.

A machine's speed drifts. So the two sides of a ratio share one core, the quicker runs again and
again until the slower has finished, and its mean counts.
"""

import csv
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any

from regulations.dates import add_months
from regulations.imo import check_digit

TARGET_SPEED, TARGET_GROWTH, TARGET_MEMORY_MB = 3, 12, 500
COLUMNS = ("imo", "name", "flag", "ship_type", "gross_tonnage", "deadweight", "delivery_date")
DESIGN = ("contract_date", "keel_date", "propulsion", "call_sign", "port_of_registry")
TYPES = ("bulk_carrier", "tanker", "containership", "general_cargo", "gas_carrier", "other")
# Each kind in the list, with the months of its term.
LISTED = {
    **dict.fromkeys(("IAPP", "IOPP", "SEWAGE", "BWM", "LOAD_LINE", "SAFCON", "SAFEQ"), 60),
    **dict.fromkeys(("SAFRADIO", "SMC", "ISSC", "MLC", "CLASS"), 60),
    **dict.fromkeys(("IEE", "AFS", "TONNAGE", "REGISTRY", "MANNING"), 0),
    **{"BUNKERS": 12, "WRECK": 12, "SANITATION": 6},
}


def write_fleet(path: Path, ships: int, *, full: bool = False) -> None:
    chance = random.Random(7)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS + DESIGN if full else COLUMNS)
        for number in chance.sample(range(100_000, 1_000_000), ships):
            gross = chance.randrange(300, 150_000)
            row = [
                f"{number}{check_digit(str(number))}",
                f"{chance.choice(['NORDIC', 'OCEAN', 'PACIFIC'])} {number:X}",
                chance.choice(["PA", "LR", "MH", "MT", "SG"]),
                chance.choice(TYPES),
                gross,
                round(gross * chance.uniform(1.1, 1.8)),
                delivered := date(1995, 1, 1) + timedelta(days=chance.randrange(11_000)),
            ]
            if full:
                keel = delivered - timedelta(days=chance.randrange(200, 500))
                contract = keel - timedelta(days=chance.randrange(100, 700))
                row += [contract, keel, "diesel", f"V{number:X}", "Majuro"]
            writer.writerow(row)


def write_list(path: Path, fleet: Path) -> None:
    chance, today = random.Random(7), datetime.now(UTC).date()
    with path.open("w", newline="") as file, fleet.open() as ships:
        writer = csv.writer(file)
        writer.writerow(("imo", "kind", "number", "issued_on", "expires_on"))
        for ship in csv.DictReader(ships):
            renewed = today - timedelta(days=chance.randrange(30, 1800))
            for kind, months in LISTED.items():
                issued = renewed if months in (0, 60) else today - timedelta(chance.randrange(150))
                expires = add_months(issued, months) - timedelta(days=1) if months else ""
                writer.writerow((ship["imo"], kind, f"{kind}-{ship['imo']}", issued, expires))


def _sextant(data: bytes, kind: str = "ships") -> None:
    from django.utils import timezone

    from exchange.importing.run import import_file
    from ships.roles import Operator

    import_file(kind, data, actor=Operator(), today=timezone.localdate())


def _import_export(data: bytes) -> None:
    import tablib
    from django.utils import timezone
    from import_export.resources import ModelResource

    from ships.models import HistoryEntry, Ship

    rows = tablib.Dataset().load(data.decode(), "csv")

    class ShipResource(ModelResource):
        class Meta:
            model, fields, import_id_fields = Ship, rows.headers, ["imo"]

        def after_save_instance(self, instance: Ship, row: Any, **kwargs: Any) -> None:
            changes = {name: ["", row[name]] for name in rows.headers}
            HistoryEntry.objects.create(ship=instance, on=today, changes=changes)

    today = timezone.localdate()
    ShipResource().import_data(rows, raise_errors=True)


def _import_export_list(data: bytes) -> None:
    import tablib
    from django.utils import timezone
    from import_export.fields import Field
    from import_export.resources import ModelResource
    from import_export.widgets import ForeignKeyWidget

    from certificates.models import Certificate
    from ships.models import HistoryEntry, Ship

    rows = tablib.Dataset().load(data.decode(), "csv")

    class CertificateResource(ModelResource):
        ship = Field("ship", "imo", ForeignKeyWidget(Ship, "imo"))

        class Meta:
            model, fields = Certificate, ["ship", *rows.headers[1:]]
            import_id_fields = ["ship", "kind", "number"]

        def before_save_instance(self, instance: Certificate, row: Any, **kwargs: Any) -> None:
            instance.valid_from, instance.recorded = instance.issued_on, True

        def after_save_instance(self, instance: Certificate, row: Any, **kwargs: Any) -> None:
            changes = {name: ["", row[name]] for name in rows.headers}
            HistoryEntry.objects.create(ship=instance.ship, on=today, changes=changes)

    today = timezone.localdate()
    CertificateResource().import_data(rows, raise_errors=True)


SIDES: dict[str, Callable[[bytes], None]] = {
    "sextant": _sextant,
    "import_export": _import_export,
    "sextant_list": partial(_sextant, kind="certificates"),
    "import_export_list": _import_export_list,
}


def _measure_here(side: str, path: Path) -> dict[str, float]:
    import django
    from django.core.management import call_command

    django.setup()
    call_command("migrate", verbosity=0)
    from certificates.models import Certificate
    from ships.models import HistoryEntry, Ship

    if side.endswith("_list"):
        _sextant(path.read_bytes())
        write_list(path.with_name("list.csv"), path)
        path = path.with_name("list.csv")
    start = time.process_time()
    SIDES[side](path.read_bytes())
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return {
        "seconds": seconds,
        "megabytes": peak / (1024**2 if sys.platform == "darwin" else 1024),
        "ships": Ship.objects.count(),
        "certificates": Certificate.objects.count(),
        "history": HistoryEntry.objects.count(),
    }


def _measure(side: str, ships: int, *, full: bool = False) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        write_fleet(path := Path(folder) / "ships.csv", ships, full=full)
        own = {"SEXTANT_HOME": folder, "DATABASE_URL": "", "REDIS_URL": "", "EMAIL_URL": ""}
        done = subprocess.run(
            [sys.executable, "-m", "benchmarks.importing", "--side", side, str(path)],
            cwd=Path(__file__).parent.parent,
            env={**os.environ, **own, "DJANGO_SETTINGS_MODULE": "config.settings"},
            stdout=subprocess.PIPE,
            check=True,
        )
    found: dict[str, float] = json.loads(done.stdout)
    listed = ships * len(LISTED) if side.endswith("_list") else 0
    if (found["ships"], found["certificates"], found["history"]) != (ships, listed, ships + listed):
        raise RuntimeError(f"{side} did not store {ships} ships with their history: {found}")
    return found


def _beside(
    slow_side: str, slow_ships: int, ships: int, *, full: bool = False
) -> tuple[float, dict[str, float]]:
    """Sextant's mean time for `ships`, and the figures of the slow run."""
    with ThreadPoolExecutor(1) as pool:
        slow, times = pool.submit(_measure, slow_side, slow_ships, full=full), list[float]()
        side = "sextant_list" if slow_side.endswith("_list") else "sextant"
        while not (times and slow.done()):
            times.append(_measure(side, ships, full=full)["seconds"])
    return mean(times), slow.result()


def _keep_to_one_core() -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])


def run_list(ships: int = 1000) -> dict[str, Any]:
    """Measure the list of certificates. Its growth is from a tenth of the ships."""
    _keep_to_one_core()
    ours, other = _beside("import_export_list", ships, ships)
    tenth, whole = _beside("sextant_list", ships, ships // 10)
    speed, growth = other["seconds"] / ours, whole["seconds"] / tenth
    return {
        "list_rows": ships * len(LISTED),
        "sextant_list_s": round(ours, 1),
        "import_export_list_s": round(other["seconds"], 1),
        "times_as_fast_list": round(speed, 1),
        "tenfold_growth_list": round(growth, 1),
        "met": {"speed_list": speed >= TARGET_SPEED, "growth_list": growth <= TARGET_GROWTH},
    }


def run(ships: int = 20_000) -> dict[str, Any]:
    _keep_to_one_core()
    listed = run_list(max(ships // 20, 10))
    ours, other = _beside("import_export", ships, ships)
    ours_full, other_full = _beside("import_export", ships, ships, full=True)
    onefold, tenfold = _beside("sextant", 10 * ships, ships)
    theirs, theirs_full = other["seconds"], other_full["seconds"]
    growth = tenfold["seconds"] / onefold
    return {
        "ships": ships,
        "sextant_s": round(ours, 1),
        "import_export_s": round(theirs, 1),
        "times_as_fast": round(theirs / ours, 1),
        "sextant_full_s": round(ours_full, 1),
        "import_export_full_s": round(theirs_full, 1),
        "times_as_fast_full": round(theirs_full / ours_full, 1),
        "onefold_s": round(onefold, 1),
        "tenfold_s": round(tenfold["seconds"], 1),
        "tenfold_growth": round(growth, 1),
        "tenfold_peak_mb": round(tenfold["megabytes"]),
        **listed,
        "met": {
            **listed["met"],
            "speed": theirs / ours >= TARGET_SPEED,
            "speed_full": theirs_full / ours_full >= TARGET_SPEED,
            "growth": growth <= TARGET_GROWTH,
            "memory": tenfold["megabytes"] < TARGET_MEMORY_MB,
        },
    }


if __name__ == "__main__":
    if sys.argv[1:2] == ["--side"]:
        print(json.dumps(_measure_here(sys.argv[2], Path(sys.argv[3]))))
    elif sys.argv[1:2] == ["--list"]:
        print(json.dumps(run_list(*map(int, sys.argv[2:])), indent=2))
    else:
        print(json.dumps(run(*map(int, sys.argv[1:])), indent=2))
