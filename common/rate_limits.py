"""Counts of requests in the current minute, shared by every process of an installation."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.core.cache import BaseCache, caches
from django.core.cache.backends.db import DatabaseCache
from django.core.cache.backends.filebased import FileBasedCache
from django.db import connection, transaction
from filelock import FileLock

WINDOW_SECONDS = 60
FOLDER = "rate-limits"
logger = logging.getLogger(__name__)


def count(key: str, add: int = 1) -> int:
    """Add to this minute's count for `key`, and return the total."""
    try:
        with _locked_store(key) as store:
            minute = int(time.time()) // WINDOW_SECONDS
            counted_in, total = store.get(key, (minute, 0))
            total = add + (total if counted_in == minute else 0)
            if add:
                store.set(key, (minute, total), 2 * WINDOW_SECONDS)
            return int(total)
    except OSError as error:
        # A full disk must not stop an officer from checking a certificate.
        logger.error("A request could not be counted towards its rate limit: %s", error)
        return add


def seconds_left() -> int:
    """Return the time until the counts start again."""
    return WINDOW_SECONDS - int(time.time()) % WINDOW_SECONDS


@contextmanager
def _locked_store(key: str) -> Iterator[BaseCache]:
    """Lock the count, because Django's shared caches read and write it in separate steps."""
    if connection.vendor == "postgresql" and isinstance(caches["default"], DatabaseCache):
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", [f"sextant rate {key}"])
            yield caches["default"]
        return
    # Never in SQLite: it has one writer, so a reader would wait there for an import to end.
    folder = settings.SEXTANT_HOME / FOLDER
    store = FileBasedCache(str(folder), {"OPTIONS": {"MAX_ENTRIES": 2000}})
    with FileLock(folder / "lock").acquire(timeout=5, poll_interval=0.002):
        yield store
