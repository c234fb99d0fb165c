"""The rows of an export, in the format that the import reads."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

from django.db.models import QuerySet

from certificates.models import Document
from exchange.exporting.certificates import rows_of_certificates
from exchange.exporting.records import ExportedRecords, load_for_export
from exchange.exporting.verifications import event_rows, verification_rows
from exchange.exporting.work import work_rows
from exchange.fuel.exporting import fuel_rows_by_ship, has_fuel
from exchange.importing import flag_changes, needs
from exchange.importing.exact_text import set_aside, text_fields
from exchange.importing.record_columns import Row
from exchange.importing.register import namesakes
from exchange.importing.run import IMPORTERS
from exchange.importing.ships import EVENTS
from ships.models import Attachment, Ship
from ships.services import PARTICULARS
from surveys.models import ChecklistItem, StabilityCheck, Survey, TechnicalFile

_PLAIN = [name for name in (*PARTICULARS, *EVENTS) if name not in ("flag", "company", "state")]


def ship_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    return (row for _kind, row in rows_of(ships, ["ships"]))


def certificate_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    return (row for _kind, row in rows_of(ships, ["certificates"]))


def survey_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    return (row for _kind, row in rows_of(ships, ["surveys"]))


def fuel_rows(ships: QuerySet[Ship]) -> Iterator[Row]:
    return (row for _kind, row in rows_of(ships, ["fuel"]))


ROWS: dict[str, Callable[[QuerySet[Ship]], Iterator[Row]]] = {
    "ships": ship_rows,
    "certificates": certificate_rows,
    "surveys": survey_rows,
}
# A workbook of everything has the sheet of fuel only where there is something to put in it.
KINDS = ROWS | {"fuel": fuel_rows}


def kinds_on_record() -> list[str]:
    return list(KINDS if has_fuel() else ROWS)


def rows_of(ships: QuerySet[Ship], kinds: Sequence[str]) -> Iterator[tuple[str, Row]]:
    """Yield the rows of those kinds of file, ship by ship."""
    texts = {kind: text_fields(IMPORTERS[kind].fields) for kind in kinds}
    turns = namesakes()
    for kind, ship, row in _rows_by_ship(ships, kinds):
        row["namesake_number"] = turns.get(ship.pk)
        set_aside(row, texts[kind])
        yield kind, row


def _rows_by_ship(ships: QuerySet[Ship], kinds: Sequence[str]) -> Iterator[tuple[str, Ship, Row]]:
    together = [kind for kind in kinds if kind != "fuel"]
    for records in load_for_export(ships, together) if together else ():
        for kind in together:
            yield from ((kind, records.ship, row) for row in _rows(kind, records))
    if "fuel" in kinds:
        yield from (("fuel", ship, _whose(ship) | row) for ship, row in fuel_rows_by_ship(ships))


def left_behind(ships: QuerySet[Ship]) -> dict[str, int]:
    """Count, by name, the records of these ships that an export leaves out."""
    files = TechnicalFile.objects.exclude(state="void")
    in_progress = ChecklistItem.objects.filter(survey__state=Survey.State.IN_PROGRESS)
    querysets: dict[str, QuerySet[Any]] = {
        "PDFs": Document.objects.all(),
        "attachments": Attachment.objects.all(),
        "checklists of surveys in progress": Survey.objects.filter(
            pk__in=in_progress.exclude(result="").values("survey")
        ),
        "calculations behind an index": files.filter(design__has_key="main_engines"),
        "unverified technical files": files.filter(verified_on=None),
        "curves behind a stability check": StabilityCheck.objects.filter(
            voided_on=None, loading__conditions__0__isnull=False
        ),
    }
    counts = {name: rows.filter(ship__in=ships).count() for name, rows in querysets.items()}
    return {name: count for name, count in counts.items() if count}


def _rows(kind: str, records: ExportedRecords) -> Iterator[Row]:
    if kind == "ships":
        yield _ship(records)
        return
    whose = _whose(records.ship)
    if kind == "surveys":
        rows = work_rows(records)
    else:
        rows = chain(event_rows(records), verification_rows(records), rows_of_certificates(records))
    for row in rows:
        yield whose | row


def _whose(ship: Ship) -> Row:
    named = ("imo", "name") if ship.imo else ("name", "official_number", "call_sign")
    return {name: getattr(ship, name) for name in named} | {"carried_over": True}


def _ship(records: ExportedRecords) -> Row:
    ship, company = records.ship, records.ship.company
    contacts = company.contacts.all() if company else ()
    return {
        **{name: getattr(ship, name) for name in _PLAIN},
        "flag": ship.flag_id,
        **flag_changes.cells([c for c in records.flag_changes if c.changed_on == ship.flag_since]),
        "company": company and company.name,
        "contact_email": "; ".join(sorted(contact.email for contact in contacts)),
        **needs.cells(ship, records.followed),
        "service": ship.state,
        "registered_on": records.known_since,
        "exempted_as_barge": bool(ship.exempt_until) and ship.propulsion != "none",
    }
