"""The `export` command: write the register to a CSV or XLSX file."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from django.core.management import BaseCommand

from exchange.exporting.files import CONTENT_TYPES, EVERYTHING, write_export, write_template
from exchange.exporting.rows import KINDS, left_behind
from regulations.reasons import Refusal
from ships.models import Ship


class Command(BaseCommand):
    help = "Write ships, certificates, surveys or fuel reports in the format that `import` reads."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("kind", choices=[*KINDS, EVERYTHING], help="all: one workbook with a sheet of each")
        add("file", nargs="?", type=Path, metavar="FILE", help="default: standard output")
        add("--format", choices=list(CONTENT_TYPES), help="default: by FILE's name, or else csv")
        add("--template", action="store_true", help="the usual columns and no rows")

    def handle(
        self, *, kind: str, file: Path | None, format: str | None, template: bool, **options: Any
    ) -> None:
        file = None if str(file) == "-" else file
        usual = "xlsx" if kind == EVERYTHING else "csv"
        file_format = format or (file and file.suffix.lower()[1:]) or usual
        if file_format not in CONTENT_TYPES:
            raise Refusal(
                f"An export is CSV or XLSX, not {file_format}. Rename it or use --format."
            )
        if kind == EVERYTHING and (template or file_format == "csv"):
            raise Refusal(
                "A CSV file or a template holds one kind: ships, certificates, surveys or fuel."
            )
        if file_format == "xlsx" and not file and sys.stdout.isatty():
            raise Refusal(f"Name a file for the workbook: sextant export {kind} fleet.xlsx")
        with _output(file) as out:
            if template:
                write_template(out, kind, file_format)
            else:
                write_export(out, kind, file_format, Ship.objects.all())
        if not template and (left := left_behind(Ship.objects.all())):
            listed = ", ".join(f"{name} ({count})" for name, count in left.items())
            self.stderr.write(
                f"No export holds: {listed}, history, equipment, users or settings. None of them "
                "bears on a ship's status. To move a whole office, use `sextant backup`.",
                style_func=str,
            )


@contextmanager
def _output(file: Path | None) -> Iterator[IO[bytes]]:
    """Open the output, so that an earlier file is replaced only by a complete export."""
    if file is None:
        yield sys.stdout.buffer
        return
    if file.exists() and not file.is_file():
        raise Refusal(f"{file} is not a file.")
    partial = file.with_name(f".{file.name}.partial")
    try:
        with partial.open("wb") as out:
            yield out
        partial.replace(file)
    except OSError as error:
        raise Refusal(f"Cannot write {file}: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            partial.unlink()
