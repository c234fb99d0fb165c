"""Settings of the interpreter and the database that suit an import, and last only for it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from sqlite3 import Error

from django.db import connection

_USUAL_THRESHOLDS = gc.get_threshold()
_CACHE_KIB = 48_000


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """By default a quarter of the time goes on searching the file's rows for garbage."""
    gc.set_threshold(200_000, *_USUAL_THRESHOLDS[1:])
    try:
        yield
    finally:
        gc.set_threshold(*_USUAL_THRESHOLDS)


def collect_young() -> None:
    """Free a batch whose records point at each other. A batch of ships leaves little behind."""
    made, collections, _older = gc.get_count()
    if collections or made > 20_000:
        gc.collect(1)


@contextmanager
def larger_cache() -> Iterator[None]:
    """The indexes of names and numbers are written at random, and outgrow SQLite's 2 MB."""
    if connection.vendor != "sqlite":
        yield
        return
    connection.ensure_connection()
    sqlite = connection.connection
    (usual,) = sqlite.execute("PRAGMA cache_size").fetchone()
    sqlite.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
    try:
        yield
    finally:
        # A failed rollback closes the connection.
        with suppress(Error):
            sqlite.execute(f"PRAGMA cache_size = {usual:d}")
