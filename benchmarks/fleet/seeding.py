"""The steps of seeding. Each runs in a process of the installation that it fills."""

from django.db import connection
from django.utils import timezone

from benchmarks.fleet import copies, histories
from config import schema
from reminders.sweep import sweep
from reports.dashboards.settling import settle
from ships.models import Ship
from surveys.models import Survey


def migrate() -> None:
    schema.prepare()


def build(ships: int) -> None:
    schema.prepare()
    histories.build(timezone.localdate(), ships)


def grow(ships: int) -> None:
    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA cache_size = -500000")
    copies.grow(timezone.localdate(), ships)


def catch_up() -> None:
    """What the scheduler and autovacuum would have done in an installation that was running."""
    tidy = "VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE"
    connection.cursor().execute("ANALYZE")
    settle(timezone.localdate())
    sweep_once()
    connection.cursor().execute(tidy)


def sweep_once() -> None:
    sweep(today=timezone.localdate())


def size() -> dict[str, int]:
    return {"ships": Ship.objects.count(), "surveys": Survey.objects.count()}
