"""Sending 5,000 digests, against a bare loop that pushes the same bytes down one connection.

Ours claims each mail, checks that it is still true, builds the message and records the result.
The bare loop gets its messages ready made. Both talk to one aiosmtpd process on loopback.
It runs on SQLite and, if TEST_POSTGRES_URL names a server, on a scratch database there.
"""

import json
import os
import smtplib
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from typing import Any

from tests import parts

TARGET = 1 / 4
SHIPS_IN_A_DIGEST = 3
# The two sides take turns, so that a busy moment on the machine falls on both.
ROUNDS = 10


def run(digests: int = 5000) -> dict[str, Any]:
    with _mail_sink() as port:
        figures = {"sqlite": _in_own_process(digests, port, "")}
        if parts.POSTGRES_URL:
            with parts.scratch_postgres() as url:
                figures["postgresql"] = _in_own_process(digests, port, url)
    return {"digests": digests, "target": round(TARGET, 2), **figures}


@contextmanager
def _mail_sink() -> Iterator[int]:
    port = parts.free_port()
    argv = ["-m", "aiosmtpd", "-n", "-l", f"127.0.0.1:{port}", "-c", "aiosmtpd.handlers.Sink"]
    with subprocess.Popen([sys.executable, *argv]) as sink:
        try:
            for _ in range(300):
                try:
                    smtplib.SMTP("127.0.0.1", port, "localhost").quit()
                    break
                except ConnectionRefusedError:
                    time.sleep(0.1)
            yield port
        finally:
            sink.terminate()


def _in_own_process(digests: int, port: int, database_url: str) -> dict[str, Any]:
    """With the product's own settings, and never in a real installation."""
    with tempfile.TemporaryDirectory() as home:
        settings = {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "SEXTANT_HOME": home,
            "DATABASE_URL": database_url,
            "REDIS_URL": "",
            "EMAIL_URL": f"smtp://127.0.0.1:{port}",
        }
        code = f"from benchmarks.mail import _measure; _measure({digests}, {port})"
        output = subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | settings, cwd=parts.ROOT
        )
    return dict(json.loads(output))


def _measure(digests: int, port: int) -> None:
    import django
    from django.core.management import call_command
    from django.utils import timezone

    django.setup()
    from reminders.delivery import deliver
    from reminders.models import Mail
    from reminders.smtp import as_bytes
    from reminders.sweep import sweep

    call_command("migrate", verbosity=0)
    today = timezone.localdate()
    _seed(digests, today)
    started = time.perf_counter()
    sweep(today=today)
    sweeping = time.perf_counter() - started

    ids = list(Mail.objects.order_by("pk").values_list("pk", flat=True))
    Mail.objects.update(due_at=timezone.now() + timedelta(days=1))
    ours, bare, sizes = [], [], []
    for turn in range(ROUNDS):
        share = Mail.objects.filter(pk__in=ids[turn::ROUNDS])
        share.update(due_at=timezone.now())
        messages = [(mail.address, as_bytes(mail)) for mail in share]
        sizes += [len(message) for _, message in messages]
        started = time.perf_counter()
        with smtplib.SMTP("127.0.0.1", port, "localhost") as server:
            for address, message in messages:
                server.sendmail("sextant@localhost", [address], message)
        bare.append(time.perf_counter() - started)
        started = time.perf_counter()
        deliver(today=today)
        ours.append(time.perf_counter() - started)
    if (sent := Mail.objects.filter(state=Mail.State.SENT).count()) != digests:
        raise RuntimeError(f"{sent} of {digests} digests were sent, so the times do not compare.")
    figures = {
        "message_bytes": round(statistics.mean(sizes)),
        "sweep_seconds": round(sweeping, 1),
        "ours_per_second": round(digests / sum(ours)),
        "bare_per_second": round(digests / sum(bare)),
        "ratio": round(sum(bare) / sum(ours), 2),
        "met": sum(bare) / sum(ours) >= TARGET,
    }
    print(json.dumps(figures))


def _seed(digests: int, today: date) -> None:
    from ships.models import Company, Contact, Ship
    from surveys.models import DueItem

    companies = Company.objects.bulk_create(Company(name=f"Company {n}") for n in range(digests))
    Contact.objects.bulk_create(
        Contact(company=company, email=f"fleet@company{company.pk}.example")
        for company in companies
    )
    ships = Ship.objects.bulk_create(
        Ship(name=f"SHIP {company.pk}-{n}", call_sign=f"X{company.pk}{n}", company=company)
        for company in companies
        for n in range(SHIPS_IN_A_DIGEST)
    )
    closings = [today + timedelta(days=ship.pk % 120 - 10) for ship in ships]
    DueItem.objects.bulk_create(
        DueItem(
            ship=ship,
            key="window",
            kind="annual",
            opens=closes - timedelta(days=182),
            due=closes - timedelta(days=91),
            closes=closes,
            regulation="5.1.4",
        )
        for ship, closes in zip(ships, closings, strict=True)
    )


if __name__ == "__main__":
    print(json.dumps(run(), indent=2))
