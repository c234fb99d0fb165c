"""The rows of a certificates file that record a verification, a conversion or a waiver.

Each goes through its service, one at a time, for checks that need the database. A dry run does the
same, and undoes it.
"""

from collections.abc import Hashable
from datetime import date

from django.db import transaction

from certificates.models import Certificate
from exchange.importing import efficiency_rows
from exchange.importing.carried_over import is_carried, is_exported, keep_only
from exchange.importing.conversions import record_conversion, record_waiver
from exchange.importing.efficiency_rows import HARMLESS, KINDS
from exchange.importing.entries import Entry, shown
from exchange.importing.frozen_particulars import PARTS, PLAN_COLUMNS
from exchange.importing.importer import Batch, Importer
from exchange.importing.occurrences import numbered
from exchange.importing.record_columns import CERTIFICATE, Row
from exchange.importing.record_fields import PLANS
from exchange.importing.verifications import INDICES, PART_I, record_index, record_part_i
from regulations.dates import spell
from regulations.efficiency.seemp import check_revision_mark, includes_2025_revision
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.services.efficiency_surveys import efficiency_of
from surveys.services.seemp import confirmation_numbered, mark_2025_revision, verify_seemp

_COLUMNS = {
    "verified_on": "issued_on",
    "verified_by": "issuer",
    "part": "kind",
    "revision": "plan_revision",
    "confirmation_number": "number",
}
_MARK = "covers_2025_revision"
_EVENTS = {"conversion": record_conversion, "waiver": record_waiver}
_RECORDERS = {**dict.fromkeys(INDICES, record_index), PART_I: record_part_i, **_EVENTS}


def take_confirmations(importer: Importer, batch: Batch) -> Batch:
    """Deal with the rows that need a service, and return the others."""
    for _pk, entries in batch:
        _copy_marks(entries)
    ours = [(pk, [e for e in entries if _needs_service(e)]) for pk, entries in batch]
    rest = {pk: [e for e in entries if not _needs_service(e)] for pk, entries in batch}
    if ours := [pair for pair in ours if pair[1]]:
        for records, entries in importer.ship_records(ours):
            new: list[Entry] = []
            for entry in entries:
                in_bulk = is_carried(entry.values) or _is_on_record(records, entry)
                ours_still = not in_bulk or _gains_mark(records, entry.values, importer.today)
                (new if ours_still else rest[records.ship.pk]).append(entry)
            with transaction.atomic():
                _record_all(importer, records.ship, new)
                transaction.set_rollback(importer.options.dry_run)
    return [pair for pair in rest.items() if pair[1]]


def _needs_service(entry: Entry) -> bool:
    row = entry.values
    if row["kind"] in PARTS and row.get(_MARK):
        return True
    return (row["kind"] in _RECORDERS or row["kind"] in PARTS) and not is_carried(row)


def _copy_marks(entries: list[Entry]) -> None:
    """Give a confirmation the mark of its plan's row, which only a carried export can enter."""
    rows = [entry.values for entry in entries if not is_carried(entry.values)]
    marked = {
        (PLANS[row["kind"]], row.get("number"), row["plan_verified_on"])
        for row in rows
        if row["kind"] in PLANS and row.get(_MARK) and "plan_verified_on" in row
    }
    for row in rows if marked else ():
        if (
            PARTS.get(row["kind"]),
            row.get("plan_revision"),
            row.get("plan_verified_on"),
        ) in marked:
            row[_MARK] = True


def _gains_mark(records: ShipRecords, row: Row, today: date) -> bool:
    known = CERTIFICATE.find(records.certificates, row) if row.get(_MARK) else None
    plan = known and EfficiencyStatus(records, today).verification_shown(known)
    return bool(known and not (plan and plan.covers_2025_revision))


def _is_on_record(records: ShipRecords, entry: Entry) -> bool:
    """Tell whether the row's record is already stored.

    The services check this too, but cannot tell two identical records of an export apart.
    """
    row = entry.values
    if not (is_exported(row) or row["kind"] in _EVENTS):
        return False
    if row["kind"] in PARTS:
        return CERTIFICATE.find(records.certificates, row) is not None
    return efficiency_rows.on_record(records, row) is not None


def _record_all(importer: Importer, ship: Ship, entries: list[Entry]) -> None:
    for entry in sorted(importer.distinct(entries, numbered(_key)), key=_turn):
        row = entry.values
        kind, title = row["kind"], _tidied(importer, entry)
        try:
            with transaction.atomic():
                outcome = _RECORDERS.get(kind, _record)(importer, ship, entry)
        except Refusal as refusal:
            importer.source.refuse(entry, refusal, _column(refusal, kind))
            continue
        label = "Issued on" if kind in PARTS else "From" if kind in _EVENTS else "Verified on"
        changes = {label: ["", spell(row["issued_on"])]}
        if kind in INDICES and "attained" in row:
            changes["Attained"] = ["", shown(row["attained"])]
        what = f"{ship}: {title}"
        if outcome == "changed":
            changes = {"Covers the 2025 revision": ["No", "Yes"]}
        shown_changes = changes if outcome in ("new", "changed") else {}
        importer.report.count(outcome, entry.place, what, shown_changes)


def _tidied(importer: Importer, entry: Entry) -> str:
    """Leave out what its kind has no place for, and say what the record is called."""
    row = entry.values
    if kind := KINDS.get(row["kind"]):
        keep_only(importer, entry, kind.title, (*kind.columns, *HARMLESS), kind.if_carried)
        return efficiency_rows.described(row)
    title = f"SEEMP Part {PARTS[row['kind']]} confirmation"
    columns = ("number", "issued_on", "issuer", _MARK, *PLAN_COLUMNS, *HARMLESS)
    keep_only(importer, entry, title, columns)
    # A reissue is recorded like the original, by its plan.
    row["issued_on"] = row.pop("plan_verified_on", row["issued_on"])
    return f"{title} {row['number']}"


def _turn(entry: Entry) -> tuple[object, ...]:
    """Return the sort key: the date, with a conversion or waiver before an index of its day."""
    return entry.values["issued_on"], entry.values["kind"] not in _EVENTS


def _key(row: Row) -> Hashable:
    """Return a row's identity. Only a confirmation always takes a new number when revised."""
    return (row["kind"], row["number"]) if row["kind"] in PARTS else efficiency_rows.identity(row)


def _column(refusal: Refusal, kind: str) -> str:
    """Return the column that a refusal is about, or `kind` if it names no field."""
    if kind in PARTS:
        return _COLUMNS.get(refusal.field, refusal.field or "kind")
    return efficiency_rows.column_for(refusal, kind)


def _record(importer: Importer, ship: Ship, entry: Entry) -> str:
    row = entry.values
    if known := confirmation_numbered(ship, row["kind"], row["number"]):
        plan = known.particulars["seemp"]
        agrees = {
            "issued_on": str(row["issued_on"]) in (plan["verified_on"], str(known.issued_on)),
            "first_year": row.get("first_year", plan["first_year"]) == plan["first_year"],
        }
        if differing := [name for name, agreed in agrees.items() if not agreed]:
            raise Refusal(
                "This confirmation is on record, and differs in this. "
                "If the record is wrong, void it and import the row again.",
                field=differing[0],
            )
        return _mark(importer, ship, known) if row.get(_MARK) else "unchanged"
    if "issuer" not in row:
        raise Refusal("Say who issued the confirmation.", field="issuer")
    if PARTS[row["kind"]] == "III" and "first_year" not in row:
        raise Refusal("Give the first of its three years.", paragraph="26.3", field="first_year")
    verify_seemp(
        ship,
        actor=importer.actor,
        today=importer.today,
        part=PARTS[row["kind"]],
        revision=row.get("plan_revision", "Not stated"),
        verified_on=row["issued_on"],
        first_year=row.get("first_year"),
        verified_by=row["issuer"],
        confirmation_number=row["number"],
        covers_2025_revision=row.get(_MARK, False),
    )
    return "new"


def _mark(importer: Importer, ship: Ship, confirmation: Certificate) -> str:
    """Mark a confirmation on record as covering the 2025 revision, so a fleet takes one file."""
    verified_on = date.fromisoformat(confirmation.particulars["seemp"]["verified_on"])
    check_revision_mark(PARTS[confirmation.kind], verified_on)
    plan = efficiency_of(ship, importer.today).verification_shown(confirmation)
    if includes_2025_revision(verified_on, marked=bool(plan and plan.covers_2025_revision)):
        return "unchanged"
    if plan is None:
        raise Refusal("Its plan's verification is not on record, to bear the mark.", field=_MARK)
    mark_2025_revision(plan, actor=importer.actor, today=importer.today, reason="Imported")
    return "changed"
