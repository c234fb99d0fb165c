"""The real parts that tests use, and how to tell whether this machine has them."""

import os
import shutil
import socket
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from uuid import uuid4

import psycopg

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL") or os.environ.get("TEST_DATABASE_URL", "")


def chromium():
    names = [os.environ.get("TEST_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


@cache
def lacking(part):
    """Why the part cannot be used here, or None."""
    present, reason = {
        "postgresql": (POSTGRES_URL, "set TEST_POSTGRES_URL to a PostgreSQL server"),
        "redis": (shutil.which("redis-server"), "redis-server is not installed"),
        "chromium": (chromium(), "Chromium is not installed"),
        "poppler": (shutil.which("pdfsig"), "poppler-utils is not installed"),
    }[part]
    return None if present else reason


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


@contextmanager
def scratch_postgres():
    """The URL of a new, empty database, dropped afterwards."""
    name = f"sextant_scratch_{uuid4().hex[:12]}"
    with psycopg.connect(POSTGRES_URL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield f"{POSTGRES_URL.rsplit('/', 1)[0]}/{name}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")
