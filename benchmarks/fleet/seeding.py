"""The steps of seeding. Each runs in a process of the installation that it fills."""

from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from benchmarks.fleet import copies, histories
from operations import schema
from regulations.reasons import Refusal
from reminders.models import Mail
from reminders.sweep import sweep
from reports.dashboards.compaction import compact
from ships.models import Ship
from surveys.models import Survey


def migrate() -> bool:
    """False if it cannot be. Unlike an upgrade, this derives nothing afresh: seeding is quicker."""
    try:
        with schema.changing_schema() as behind:
            if behind:
                call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
                schema.mark_finished(schema.version(), schema.shipped_migrations())
    except Refusal:
        return False
    return True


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
    compact(timezone.localdate())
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
