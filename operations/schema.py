"""Brings the database up to this release before a command uses it."""

import pkgutil
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from filelock import FileLock

from operations.deriving import derive_afresh
from operations.fingerprint import fingerprint
from operations.release import version
from regulations.reasons import Refusal
from ships.models import Ship

Migration = tuple[str, str]
MARKS = "sextant"


@contextmanager
def alone(job: str) -> Iterator[None]:
    """Lock a job to one process at a time, on any host. A killed process releases the lock."""
    if connection.vendor == "sqlite":
        with FileLock(settings.SEXTANT_HOME / f".{job}.lock"):
            yield
        return
    # A connection of its own, because the job may close Django's.
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext(%s))", [f"sextant {job}"])
        yield


def prepare() -> None:
    with changing_schema() as behind:
        if behind:
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            # If this is cut off, the rows fit neither the old code nor the new.
            _replace_mark((MARKS, "unfinished"))
            if ships := Ship.objects.count():
                print(f"Deriving what is due afresh. Ships: {ships:,}", file=sys.stderr)
                derive_afresh(Ship.objects.all(), timezone.localdate())
            mark_finished(version(), shipped_migrations())
        # Does nothing unless the cache is in the database and lacks its table.
        call_command("createcachetable", verbosity=0)


@contextmanager
def changing_schema() -> Iterator[bool]:
    """Lock the schema and yield whether it is behind. A SQLite file about to change is copied."""
    with alone("schema"):
        make_sqlite_file()
        applied = applied_migrations()
        refuse_newer(applied, "This database")
        pending = shipped_migrations() - applied
        if pending and applied and connection.vendor == "sqlite":
            print(f"Upgrading the database. The old one is kept as {_keep_copy()}", file=sys.stderr)
        yield bool(pending) or _own_mark() not in applied


def mark_finished(release: str, migrations: set[Migration], rules: str | None = None) -> None:
    """Record that seeding and deriving were done, and by which release and which `rules`.

    They come after the last migration, where a start can still be cut off. Django ignores the
    row. `rules` is a fingerprint, by default that of this code.
    """
    _replace_mark(_mark(release, migrations, rules or fingerprint()))


def derived_by_other_code(applied: set[Migration]) -> bool:
    return any(each[0] == MARKS and each != _own_mark() for each in applied)


def _replace_mark(mark: Migration) -> None:
    recorder = MigrationRecorder(connection)
    with transaction.atomic():
        recorder.migration_qs.filter(app=MARKS).delete()
        recorder.record_applied(*mark)


def _own_mark() -> Migration:
    return _mark(version(), shipped_migrations(), fingerprint())


def _mark(release: str, migrations: set[Migration], rules: str) -> Migration:
    return MARKS, f"{release} with {len(migrations)} migrations and rules {rules}"


def applied_migrations() -> set[Migration]:
    return set(MigrationRecorder(connection).applied_migrations())


@cache
def shipped_migrations() -> set[Migration]:
    # By file name: importing them all would slow the start of every command.
    return {
        (app.label, module.name)
        for app in apps.get_app_configs()
        for module in pkgutil.iter_modules([str(Path(app.path) / "migrations")])
        if not module.ispkg and module.name[0] not in "_~"
    }


def unknown(applied: set[Migration]) -> set[Migration]:
    labels = {app.label for app in apps.get_app_configs()}
    strange = {each for each in applied - shipped_migrations() if each[0] in labels}
    if strange:
        for squashed in MigrationLoader(None).replacements.values():
            strange -= set(squashed.replaces)
    return strange


def refuse_newer(applied: set[Migration], subject: str) -> None:
    if newer := unknown(applied):
        raise Refusal(
            f"{subject} was written by a newer release of Sextant (it has the migration "
            f"{'.'.join(max(newer))}). Install that release, or restore an older backup."
        )


def make_sqlite_file() -> None:
    """Create the database file as private: SQLite would make it readable by everybody."""
    path = Path(connection.settings_dict["NAME"])
    if connection.vendor == "sqlite" and not path.exists():
        path.touch(mode=0o600)


def _keep_copy() -> Path:
    folder = settings.SEXTANT_HOME / "backups"
    folder.mkdir(mode=0o700, exist_ok=True)
    copy = folder / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S-%f}.sqlite3"
    draft = folder / "before-upgrade.part"
    draft.unlink(missing_ok=True)
    draft.touch(mode=0o600)
    try:
        with closing(sqlite3.connect(draft)) as target:
            connection.connection.backup(target)
    except sqlite3.Error as error:
        draft.unlink()
        raise Refusal(f"Not upgraded: cannot copy the database to {folder}: {error}.") from None
    return draft.rename(copy)
