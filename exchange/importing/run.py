"""One import, from the file's bytes to the report. The command and the browser both call this."""

from collections.abc import Callable
from contextlib import nullcontext
from datetime import date

from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from common.reading import Table, read_table
from common.reading.headers import Vocabulary
from exchange.fuel.importer import FuelImporter
from exchange.fuel.opening import FuelList, open_fuel
from exchange.importing.certificates import CertificateImporter
from exchange.importing.entries import Entry, Source
from exchange.importing.following import offer_to_follow
from exchange.importing.importer import Importer
from exchange.importing.options import Options, Progress
from exchange.importing.refused import refused_rows
from exchange.importing.report import Report
from exchange.importing.ships import ShipImporter
from exchange.importing.surveys import SurveyImporter
from exchange.importing.terms import with_kind_and_term
from exchange.importing.tuning import collect_young, collecting_seldom, larger_cache
from exchange.layouts.chosen_names import remember
from exchange.layouts.plain import PlainList, open_list
from regulations.reasons import Refusal
from ships.models import Ship
from ships.roles import Actor, require

IMPORTERS: dict[str, type[Importer]] = {
    importer.kind: importer
    for importer in (ShipImporter, CertificateImporter, SurveyImporter, FuelImporter)
}
# Any number that no other advisory lock of ours uses.
_POSTGRES_LOCK = 0x53585449


def open_table(kind: str, data: bytes, options: Options, *, check: bool = True) -> Table:
    return _open(kind, data, options, timezone.localdate(), check=check)[0]


def _open(
    kind: str,
    data: bytes,
    options: Options,
    today: date,
    *,
    check: bool = True,
    actor: Actor | None = None,
) -> tuple[Table, PlainList | FuelList | None]:
    importer = IMPORTERS[kind]
    columns, sheets = [field.column for field in importer.fields], importer.usual_sheets
    if importer is FuelImporter:
        fuel = open_fuel(data, columns, options, usual_sheets=sheets, actor=actor, check=check)
        return fuel.table, fuel
    if importer is not ShipImporter:
        found = open_list(data, columns, options, usual_sheets=sheets, today=today, check=check)
        return found.table, found
    table = read_table(
        data,
        columns,
        encoding=options.encoding,
        sheet=options.sheet,
        usual_sheets=sheets,
        mapping=options.mapping,
        check=check,
    )
    return table, None


def read_entries(
    kind: str,
    data: bytes,
    options: Options,
    *,
    today: date,
    progress: Progress = lambda stage, done, total: None,
    actor: Actor | None = None,
) -> tuple[Source, list[Entry]]:
    """Read the file's rows as plain values, with no rule applied yet."""
    table, plain = _open(kind, data, options, today, actor=actor)
    columns = [(heading, table.mapping.get(at, "")) for at, heading in enumerate(table.header)]
    source = Source(table, IMPORTERS[kind].fields, Report(kind, columns, table.notes))
    if plain:
        source.plain_rows, source.ship = plain.rows, plain.ship
    source.find_conventions(options, progress)
    entries = list(source.entries(progress))
    if kind == CertificateImporter.kind:
        entries = list(with_kind_and_term(entries, source))
    if not source.size:
        source.report.notes.append("The file has a header and no rows.")
    return source, entries


@collecting_seldom()
def import_file(
    kind: str,
    data: bytes,
    options: Options = Options(),  # noqa: B008 (frozen)
    *,
    actor: Actor,
    today: date,
    file_name: str = "",
    progress: Progress = lambda stage, done, total: None,
    finish: Callable[[Report, bytes], None] = lambda report, refused: None,
) -> Report:
    """Import a file whole or not at all: see `Report.saved`.

    Raises ReadingError if the file as a whole is unfit.

    `finish` is given the report and the refused rows as a CSV file, empty if there are none. It
    runs before the commit, so nothing is saved unless it succeeds.
    """
    require(actor, *IMPORTERS[kind].roles)
    # Parsed before the transaction opens, so that others wait for as short a time as can be.
    source, entries = read_entries(kind, data, options, today=today, progress=progress, actor=actor)
    report, fields = source.report, IMPORTERS[kind].fields
    importer = IMPORTERS[kind](source, options, actor=actor, today=today, file_name=file_name)

    def conclude() -> None:
        report.errors.sort(key=lambda problem: problem.place)
        report.warnings.sort(key=lambda problem: problem.place)
        if lost := len({problem.place for problem in report.left_out}):
            report.notes.append(
                f"Rows of other certificates with a fault: {lost:,} left out. See the warnings."
            )
        vocabulary = Vocabulary([field.column for field in fields])
        finish(
            report, refused_rows(source, vocabulary) if report.errors or report.left_out else b""
        )

    try:
        with larger_cache(), nullcontext() if options.dry_run else transaction.atomic():
            if kind == CertificateImporter.kind:
                offer_to_follow(importer, entries)
            report.saved = _load(importer, entries, progress)
            report.followed &= report.saved
            if report.saved:
                remember(options.names)
                conclude()
            elif not options.dry_run:
                transaction.set_rollback(True)
    except IntegrityError as clash:
        raise Refusal(
            "Somebody entered one of these records during the import, so nothing was saved. "
            "Import the file again."
        ) from clash
    if not report.saved:
        conclude()
    return report


def _load(importer: Importer, entries: list[Entry], progress: Progress) -> bool:
    options, report = importer.options, importer.report

    def saving() -> bool:
        # After the first error the rest are still checked, so that all are listed at once.
        return not options.dry_run and (options.skip_invalid or not report.errors)

    if saving() and connection.vendor == "postgresql":
        # Two imports at once would each take the other's new ships for absent.
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_POSTGRES_LOCK])
    groups, done = importer.group(entries), 0
    total = sum(len(rows) for _key, rows in groups)
    for start in range(0, len(groups), importer.batch_size):
        batch = groups[start : start + importer.batch_size]
        if saving():
            known = Ship.objects.filter(pk__in=[key for key, _ in batch if isinstance(key, int)])
            list(known.select_for_update().order_by("pk").values_list("pk"))
        plan = importer.plan(batch)
        if saving():
            importer.write(plan)
        del plan
        collect_young()
        done += sum(len(rows) for _key, rows in batch)
        progress("saving" if saving() else "checking", done, total)
    return saving()
