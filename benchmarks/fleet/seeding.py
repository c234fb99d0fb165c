"""The steps of seeding. Each runs in a process of the installation that it fills."""

from django.db import connection
from django.utils import timezone

from benchmarks.fleet import copies, histories
from config import schema
from reminders.models import Mail
from reminders.sweep import sweep
from reports.dashboards.settling import settle
from ships.models import Ship
from surveys.models import Survey


def migrate() -> None:
    schema.prepare()


def build(ships: int) -> None:
    schema.prepare()
    histories.build(timezone.localdate(), ships)
    connection.cursor().execute("ANALYZE")


def grow(ships: int) -> None:
    if connection.vendor == "sqlite":
        connection.cursor().execute("PRAGMA cache_size = -500000")
    copies.grow(timezone.localdate(), ships)


def catch_up() -> None:
    """What the scheduler and autovacuum would have done in an installation that was running."""
    tidy = "VACUUM ANALYZE" if connection.vendor == "postgresql" else "ANALYZE"
    settle(timezone.localdate())
    connection.cursor().execute(tidy)
    sweep_once()
    # No mail server is set, and an outbox that never empties is not what is being measured.
    Mail.objects.filter(state=Mail.State.QUEUED).update(
        state=Mail.State.SENT, sent_at=timezone.now()
    )


def sweep_once() -> None:
    sweep(today=timezone.localdate())


def size() -> dict[str, int]:
    return {"ships": Ship.objects.count(), "surveys": Survey.objects.count()}
