"""The `restore` command: fill an empty installation from a backup."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from operations.backup import archive, restoring


class Command(BaseCommand):
    help = "Fill an empty installation from a backup, on either database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", help="made by `sextant backup`; - for standard input")
        parser.add_argument(
            "--dry-run", action="store_true", help="only check that the archive is whole"
        )

    def handle(self, *, file: str, dry_run: bool, **options: Any) -> None:
        with nullcontext(sys.stdin.buffer) if file == "-" else Path(file).open("rb") as source:
            reader = archive.Reader(source)
            restoring.verify(reader) if dry_run else restoring.restore(reader)
        made = "made at {made_at} by Sextant {release}".format(**reader.manifest)
        outcome = "The backup is whole" if dry_run else "Restored"
        self.stdout.write(f"{outcome}: {reader.counts}, {made}.")
