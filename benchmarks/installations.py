"""The seeded installations. They are kept between runs, because seeding takes minutes."""

import os
import shutil
import sys
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import psycopg

from benchmarks.processes import Process

POSTGRESQL, SQLITE = "PostgreSQL", "SQLite"


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Installation:
    folder: Path
    # A database on the PostgreSQL server, from which ours are made; empty for SQLite.
    server: str
    ships: int

    @property
    def database(self) -> str:
        return POSTGRESQL if self.server else SQLITE

    @property
    def name(self) -> str:
        return f"sextant_benchmark_{self.ships}"

    @property
    def home(self) -> Path:
        return self.folder / f"{self.database.lower()}-{self.ships}"

    @property
    def environment(self) -> dict[str, str]:
        """Nothing of a real installation that the shell may point at gets through."""
        theirs = ("SEXTANT_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")
        url = self.server and urlsplit(self.server)._replace(path=f"/{self.name}").geturl()
        return {
            name: value for name, value in os.environ.items() if not name.startswith(theirs)
        } | {
            "DJANGO_SETTINGS_MODULE": "config.settings",
            "SEXTANT_HOME": str(self.home),
            "DATABASE_URL": url,
        }

    def process(self, **variables: str) -> Process:
        return Process(self.environment | variables)

    def prepare(self, smallest: int) -> None:
        """Seed it unless that was done. A larger fleet is grown from a copy of the smallest."""
        start, seeded = time.monotonic(), self.home / "seeded"
        fresh = not (seeded.exists() and self._exists())
        if not fresh:
            with self.process() as call:
                fresh = not call("fleet.seeding.migrate")
            # The copy that is kept before a SQLite file is migrated runs to gigabytes.
            shutil.rmtree(self.home / "backups", ignore_errors=True)
        if fresh:
            tell(f"Seeding {self.ships:,} ships on {self.database}.")
            self._create(None if self.ships == smallest else replace(self, ships=smallest))
        with self.process() as call:
            if fresh:
                call(f"fleet.seeding.{'build' if self.ships == smallest else 'grow'}", self.ships)
            loaded = time.monotonic()
            call("fleet.seeding.catch_up")
            size = call("fleet.seeding.size")
        seeded.touch()
        tell(
            f"{self.database}: {size['ships']:,} ships and {size['surveys']:,} surveys, ready in "
            f"{loaded - start:.0f} s; swept and analysed in {time.monotonic() - loaded:.0f} s."
        )

    def discard(self) -> None:
        shutil.rmtree(self.home, ignore_errors=True)
        if self.server:
            self._execute(f"DROP DATABASE IF EXISTS {self.name}")

    def _exists(self) -> bool:
        found = f"SELECT 1 FROM pg_database WHERE datname = '{self.name}'"
        return not self.server or self._execute(found) > 0

    def _create(self, original: "Installation | None") -> None:
        self.discard()
        if original:
            shutil.copytree(original.home, self.home, ignore=shutil.ignore_patterns("seeded"))
        else:
            self.home.mkdir(mode=0o700, parents=True)
        if self.server:
            template = original.name if original else "template0"
            self._execute(f"CREATE DATABASE {self.name} ENCODING 'UTF8' TEMPLATE {template}")

    def _execute(self, statement: str) -> int:
        with psycopg.connect(self.server, autocommit=True) as server:
            return server.execute(statement).rowcount


class Fleets(NamedTuple):
    small: Installation
    medium: Installation
    large: Installation
