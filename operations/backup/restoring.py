"""Filling an empty installation from a backup: all of it, or none."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from django.apps.registry import Apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import Storage, default_storage
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from operations import records, schema
from operations.backup import archive, rows
from operations.storage import DurableStorage
from regulations.reasons import Refusal

# What migrating puts into every new database.
SEEDED = (
    "contenttypes.contenttype",
    "auth.permission",
    "ships.flag",
    "reminders.ladder",
    "reminders.rung",
    "reminders.pulse",
)
SECRET_KEY = "keys/secret.key"


def verify(reader: archive.Reader) -> None:
    schema.refuse_newer(_migrations(reader), "This backup")
    for _ in reader:
        pass


def restore(reader: archive.Reader) -> None:
    schema.refuse_newer(_migrations(reader), "This backup")
    with schema.alone("schema"):
        schema.make_sqlite_file()
        _refuse_if_in_use()
        apps = _migrate_as_far_as(_migrations(reader))
        with ExitStack() as undo:
            with connection.constraint_checks_disabled(), transaction.atomic():
                _fill(reader, apps, undo.callback)
                rules = reader.manifest.get("rules") or "unknown"
                schema.mark_finished(reader.manifest["release"], _migrations(reader), rules)
            undo.pop_all()
        connection.cursor().execute("ANALYZE")
    # Brings the backup of an earlier release, or of other rules, up to this one.
    schema.prepare()


def _migrations(reader: archive.Reader) -> set[schema.Migration]:
    return {(app, name) for app, name in reader.manifest["migrations"]}


def _refuse_if_in_use() -> None:
    existing = connection.introspection.table_names()
    for label, model in records.tables().items():
        if (
            label not in SEEDED
            and model._meta.db_table in existing
            and model._base_manager.exists()
        ):
            raise Refusal(
                f"This installation already holds data ({model._meta.verbose_name_plural}), and "
                "restore never overwrites any. Use a new SEXTANT_HOME or an empty database."
            )


def _migrate_as_far_as(wanted: set[schema.Migration]) -> Apps:
    """Migrate to the schema of the backup, whose rows fit only those tables."""
    applied = schema.applied_migrations()
    schema.refuse_newer(applied, "This database")
    if (applied & schema.shipped_migrations()) - wanted:
        raise Refusal(
            "This backup is from an earlier release, and this database already has later tables. "
            "Restore into a new SEXTANT_HOME or database, before running any other command on it."
        )
    executor = MigrationExecutor(connection)
    whole = executor.migration_plan(executor.loader.graph.leaf_nodes())
    plan = [step for step in whole if (step[0].app_label, step[0].name) in wanted]
    return executor.migrate(None, plan=plan).apps


def _fill(reader: archive.Reader, apps: Apps, on_failure: Callable[..., object]) -> None:
    tables = records.tables(apps)
    cursor, quote = connection.cursor(), connection.ops.quote_name
    if connection.vendor == "postgresql":
        names = ", ".join(quote(model._meta.db_table) for model in tables.values())
        cursor.execute(f"LOCK TABLE {names} IN EXCLUSIVE MODE")
    # Again, now that nobody else can write.
    _refuse_if_in_use()
    for label in tables.keys() & SEEDED:
        cursor.execute(f"DELETE FROM {quote(tables[label]._meta.db_table)}")

    home_files = {}
    for section, name, content in reader:
        if section == "records":
            label = name.partition("/")[0]
            with _naming(label, reader):
                rows.load(tables[label], content)
        elif section == "documents":
            _place(default_storage, name, content, on_failure)
        else:
            home_files[name] = content
    with _naming("the records", None):
        connection.check_constraints()
    for label, last in reader.manifest["last_ids"].items():
        rows.continue_after(tables[label], last)

    home = DurableStorage(settings.SEXTANT_HOME)
    key = home_files.pop(SECRET_KEY, None)
    for name, content in home_files.items():
        _place(home, name, content, on_failure)
    if key:
        _replace_secret_key(home, key, on_failure)


@contextmanager
def _naming(what: str, unread: archive.Reader | None) -> Iterator[None]:
    try:
        yield
    except (DataError, IntegrityError, ValueError, LookupError) as error:
        # If the archive is damaged, that is the cause to name, and its end will tell.
        for _ in unread or ():
            pass
        cause = " ".join(str(error).split())[:300]
        raise Refusal(f"Nothing was restored: the database refuses {what}. {cause}") from error


def _place(storage: Storage, name: str, content: bytes, on_failure: Callable[..., object]) -> None:
    if storage.exists(name):
        with storage.open(name) as file:
            present = file.read()
        # An office that changes only its database already has every file.
        if present == content:
            return
        # The start of the same file is what a killed restore leaves.
        if not content.startswith(present):
            raise Refusal(
                f"Another {name} is already here, and restore never overwrites data. "
                "Use a new SEXTANT_HOME."
            )
        storage.delete(name)
    storage.save(name, ContentFile(content))
    on_failure(storage.delete, name)


def _replace_secret_key(home: Storage, key: bytes, on_failure: Callable[..., object]) -> None:
    """Replace the installation's new secret key with the backup's, which links in mail need."""
    path = settings.SEXTANT_HOME / SECRET_KEY
    present = path.read_bytes() if path.exists() else None
    if present == key:
        return
    if present:
        home.save(f"backups/secret-{timezone.now():%Y%m%d-%H%M%S}.key", ContentFile(present))
        on_failure(partial(path.write_bytes, present))
    (settings.SEXTANT_HOME / home.save("backups/secret.part", ContentFile(key))).replace(path)
