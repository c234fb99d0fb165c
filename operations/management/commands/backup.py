"""The `backup` command: write the records, documents and keys to one archive."""

import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.utils import timezone

from operations.backup.archive import Counts
from operations.backup.writing import back_up, kept_elsewhere
from regulations.reasons import Refusal


class Command(BaseCommand):
    help = "Write the records, documents and keys to one archive. Sextant may be running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file",
            nargs="?",
            help="a new file, a folder, or - for standard output; default: backups/ in the home",
        )

    def handle(self, *, file: str | None, **options: Any) -> None:
        if file == "-":
            if sys.stdout.isatty():
                raise Refusal("An archive is no use on a terminal. Pipe it, or name a file.")
            counts, faults = back_up(sys.stdout.buffer)
        else:
            path = _choose(file)
            counts, faults = _write(path)
            self.stdout.write(str(path))
        print(f"Backed up {counts}. It holds the keys: keep it private.", file=sys.stderr)
        if names := kept_elsewhere():
            print(f"Not in it, so keep them yourself: {', '.join(names)}.", file=sys.stderr)
        if faults:
            print(*faults, sep="\n", file=sys.stderr)
            raise Refusal("The backup was written, but with the faults above. Keep the older ones.")


def _choose(given: str | None) -> Path:
    path = Path(given).expanduser() if given else settings.SEXTANT_HOME / "backups"
    if not given:
        path.mkdir(mode=0o700, exist_ok=True)
    if path.is_dir() or (given or "").endswith("/"):
        path /= f"sextant-{timezone.localtime():%Y%m%d-%H%M%S}.tar.gz"
    if not path.parent.is_dir():
        raise Refusal(f"There is no folder {path.parent}.")
    if path.exists():
        raise Refusal(f"{path} already exists. Name a new file.")
    return path


def _write(path: Path) -> tuple[Counts, list[str]]:
    # Under another name until it is whole, so that half a backup is never taken for one.
    descriptor, draft = tempfile.mkstemp(".part", f".{path.name}.", path.parent)
    try:
        with os.fdopen(descriptor, "wb") as target:
            outcome = back_up(target)
            target.flush()
            os.fsync(descriptor)
        Path(draft).rename(path)
    except OSError as error:
        raise Refusal(f"No backup was written to {path}: {error.strerror}.") from error
    finally:
        Path(draft).unlink(missing_ok=True)
    return outcome
