"""The `import` command: check or load a file of ships, certificates or surveys."""

import json
import os
import stat
import sys
from argparse import ArgumentParser, ArgumentTypeError
from itertools import count
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.utils import timezone
from tqdm import tqdm

from common.plain_text import one_line
from common.reading import Limits, ReadingError
from common.reading.numbers import DecimalMark
from common.spellings import DateOrder
from exchange.importing.options import Options
from exchange.importing.report import OUTCOMES, Report
from exchange.importing.run import IMPORTERS, import_file
from regulations.reasons import Refusal
from ships.roles import Operator

HINTS = {
    "date_order": "Use --date-order dmy or --date-order mdy.",
    "decimal": "Use --decimal point or --decimal comma.",
    "encoding": "Use --encoding, for example --encoding cp1250.",
    "sheet": "Use --sheet NAME.",
    "ship": "Use --ship IMO_OR_NAME, or name her column with --column 'HEADING=imo'.",
    "names": "Use --name 'NAME=KIND'.",
    "column": "Use --column 'HEADING=NAME', or '#3=NAME' for the third.",
}
EXAMPLES = 3
NAMED = 10


class Command(BaseCommand):
    help = "Load ships, certificates, surveys or fuel reports from CSV, TSV, XLSX, XLS or ODS."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("kind", choices=list(IMPORTERS))
        add("file", type=Path, metavar="FILE", help="- for standard input")
        add("--dry-run", action="store_true", help="check and count, and save nothing")
        add("--skip-invalid", action="store_true", help="save the rows that pass")
        add(
            "--complete-history",
            action="store_true",
            help="certificates: a closed window with no survey on record is a miss",
        )
        add("--date-order", type=DateOrder, choices=list(DateOrder), help="for 03/04/2027")
        add("--decimal", type=DecimalMark, choices=list(DecimalMark), help="for 12,500")
        add("--encoding", metavar="NAME", help="for example cp1250")
        add("--sheet", metavar="NAME", help="read this sheet only")
        add("--ship", metavar="IMO_OR_NAME", help="for a file that names no ship")
        add(
            "--column",
            type=_correction,
            action="append",
            default=[],
            metavar="HEADING=NAME",
            help="read a heading as this column; with no NAME, ignore it",
        )
        add(
            "--name",
            type=_correction,
            action="append",
            default=[],
            metavar="NAME=KIND",
            help="read a certificate's name as this kind, now and in later files; "
            "with no KIND, leave it out",
        )
        add("--follow", action="store_true", help="certificates: follow the types in the file")
        add("--refused", type=Path, metavar="FILE", help="default: FILE-refused.csv, beside FILE")
        add("--format", choices=["table", "json"], default="table")

    def handle(self, *, kind: str, file: Path, refused: Path | None, **flags: Any) -> None:
        for flag in ("complete_history", "follow"):
            if flags[flag] and kind != "certificates":
                option = flag.replace("_", "-")
                raise Refusal(f"--{option} belongs to `sextant import certificates`.")
        for flag in ("ship", "name"):
            if flags[flag] and kind == "ships":
                raise Refusal(f"--{flag} belongs to `sextant import certificates` and `surveys`.")
        flags["names"] = dict(flags["name"])
        options = Options(
            mapping=dict(flags["column"]),
            **{name: flags[name] for name in Options.__annotations__ if name != "mapping"},
        )
        written: list[Path] = []

        def keep_refused(report: Report, rows: bytes) -> None:
            if rows and (refused or report.saved):
                written.append(_write_refused(rows, refused or _beside(file), file))

        # Shown on a terminal only.
        with tqdm(unit=" rows", disable=None, leave=False, file=sys.stderr) as bar:
            try:
                report = import_file(
                    kind,
                    _read(file),
                    options,
                    actor=Operator(),
                    today=timezone.localdate(),
                    file_name=_name(file),
                    progress=lambda *step: _advance(bar, *step),
                    finish=keep_refused,
                )
            except ReadingError as error:
                hint = HINTS.get(error.option, "")
                raise Refusal(one_line(f"{_name(file)}: {error} {hint}")) from None

        if flags["format"] == "json":
            place = {"refused_file": str(written[0]) if written else None}
            self.stdout.write(json.dumps(report.as_json() | place, ensure_ascii=False, indent=1))
        else:
            self.print_report(report, options, written, every_warning=flags["verbosity"] > 1)
        if report.errors and not options.skip_invalid:
            raise Refusal(
                f"Nothing was imported: {_rows(report.counts['refused'])} refused. "
                "Mend the file, or load the rest with --skip-invalid."
            )

    def print_report(
        self, report: Report, options: Options, written: list[Path], *, every_warning: bool
    ) -> None:
        for level, groups in (
            ("Warning", report.grouped_warnings()),
            ("Error", report.grouped_errors()),
        ):
            for group in groups:
                listed = group if every_warning else report.examples(group, EXAMPLES)
                for problem in listed:
                    self.tell(f"{level}: {problem}")
                if more := len(group) - len(listed):
                    self.tell(f"{level}: and {more:,} more like that; -v 2 lists them all.")
        for note in report.notes:
            self.stdout.write(one_line(note))
        if others := [name for name, kind in report.names.items() if kind == "OTHER"]:
            rest = f"; and {len(others) - NAMED:,} more" if len(others) > NAMED else ""
            listed_names = f"{'; '.join(others[:NAMED])}{rest}"
            hint = "To read one as a kind, use --name 'NAME=KIND'."
            self.stdout.write(one_line(f"Kept under their own titles: {listed_names}. {hint}"))
        if kinds := ", ".join(report.unfollowed):
            hint = "They are tracked. To judge whether a ship may trade on them too, use --follow."
            self.stdout.write(
                f"Now followed: {kinds}." if report.followed else f"Not followed: {kinds}. {hint}"
            )
        if report.ignored:
            self.stdout.write(one_line(f"Ignored columns: {'; '.join(report.ignored)}"))
        if report.saved or options.dry_run:
            counts = ", ".join(f"{report.counts[outcome]} {outcome}" for outcome in OUTCOMES)
            saved = "" if report.saved else " Dry run: nothing was saved."
            self.stdout.write(f"{report.kind.capitalize()}: {counts}.{saved}")
        for path in written:
            self.stdout.write(f"Refused rows, to mend and import: {_printable(path)}")

    def tell(self, line: str) -> None:
        self.stderr.write(one_line(line), style_func=str)


def _correction(text: str) -> tuple[str, str]:
    heading, equals, name = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("write it as HEADING=NAME, such as 'Hull no=imo', or as NAME=KIND")
    return heading.strip(), name.strip()


def _printable(path: Path | str) -> str:
    return os.fsencode(path).decode(errors="replace")


def _name(file: Path) -> str:
    return "standard input" if str(file) == "-" else one_line(_printable(file.name or file))


def _read(file: Path) -> bytes:
    limits = Limits()
    try:
        if str(file) == "-":
            return sys.stdin.buffer.read(limits.size + 1)
        limits.check_size(file.stat().st_size)
        with file.open("rb") as stream:
            return stream.read(limits.size + 1)
    except OSError as error:
        raise Refusal(f"Cannot read {_printable(file)}: {error.strerror}.") from None


def _beside(file: Path) -> Path:
    """Choose a free name for the refused rows, in the file's folder if that is writable."""
    folder = file.parent
    if not (file.is_file() and os.access(folder, os.W_OK) and folder.stat().st_mode & stat.S_IWUSR):
        folder = Path(settings.SEXTANT_HOME)
    stem = f"{file.stem.strip('-') or 'rows'}-refused"
    names = (folder / (f"{stem}-{n}.csv" if n > 1 else f"{stem}.csv") for n in count(1))
    return next(path for path in names if not path.exists())


def _write_refused(rows: bytes, path: Path, source: Path) -> Path:
    try:
        if path.exists() and source.exists() and path.samefile(source):
            raise Refusal("--refused names the file that is being imported. Nothing was saved.")
        path.write_bytes(rows)
    except OSError as error:
        raise Refusal(
            f"Cannot write the refused rows to {_printable(path)}: {error.strerror}. "
            "Nothing was saved."
        ) from None
    return path


def _advance(bar: Any, stage: str, done: int, total: int) -> None:
    if bar.disable:
        return
    if bar.desc != stage or (bar.total or 0) != total:
        bar.set_description_str(stage, refresh=False)
        bar.reset(total)
    bar.update(done - bar.n)


def _rows(number: int) -> str:
    return "1 row was" if number == 1 else f"{number:,} rows were"
