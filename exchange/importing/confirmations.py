"""The rows of a certificates file that record a verification: a SEEMP, an EEDI or an EEXI.

Each goes through its service, one at a time, for checks that need the database. A dry run does the
same, and undoes it.
"""

from django.db import transaction

from certificates.models import Certificate
from exchange.importing.entries import Entry, shown
from exchange.importing.importer import Batch, Importer
from exchange.importing.verifications import INDICES, PART_I, record_index, record_part_i
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.models import SeempVerification
from surveys.services.seemp import verify_seemp

PARTS = {kind: part for part, kind in SeempVerification.CONFIRMATIONS.items()}
_COLUMNS = {
    "verified_on": "issued_on",
    "verified_by": "issuer",
    "part": "kind",
    "revision": "number",
}
# What each kind is called, and the columns that it has besides those of every row.
_KINDS = {
    **{kind: (f"{kind} technical file", {"attained"}) for kind in INDICES},
    PART_I: ("SEEMP Part I verification", set[str]()),
    **{
        kind: (f"SEEMP Part {part} confirmation", {"plan_revision", "first_year"})
        for kind, part in PARTS.items()
    },
}
_USED = {"kind", "number", "issued_on", "issuer"}
# Without meaning here, but filled in on every row of a file that mixes kinds.
_HARMLESS = {"short_term", "complete_history"}


def take_confirmations(importer: Importer, batch: Batch) -> Batch:
    """Deal with the verifications, and return the other rows."""
    ours = [(pk, [e for e in entries if e.values["kind"] in _KINDS]) for pk, entries in batch]
    rest = [(pk, [e for e in entries if e.values["kind"] not in _KINDS]) for pk, entries in batch]
    if ours := [pair for pair in ours if pair[1]]:
        for dossier, entries in importer.dossiers(ours):
            with transaction.atomic():
                _record_all(importer, dossier.ship, entries)
                transaction.set_rollback(importer.options.dry_run)
    return [pair for pair in rest if pair[1]]


def _record_all(importer: Importer, ship: Ship, entries: list[Entry]) -> None:
    for entry in sorted(importer.distinct(entries, _key), key=lambda e: e.values["issued_on"]):
        row = entry.values
        kind = row["kind"]
        title, columns = _KINDS[kind]
        for name in sorted(row.keys() - _USED - _HARMLESS - columns):
            importer.source.warn(entry, f"Her {title} has no such value. It is left out.", name)
        record = record_index if kind in INDICES else record_part_i if kind == PART_I else _record
        try:
            with transaction.atomic():
                outcome = record(importer, ship, entry)
        except Refusal as refusal:
            importer.source.refuse(entry, refusal, _column(refusal, kind))
            continue
        changes = {"Issued on" if kind in PARTS else "Verified on": ["", spell(row["issued_on"])]}
        if kind in INDICES and "attained" in row:
            changes["Attained"] = ["", shown(row["attained"])]
        what = f"{ship}: {title} {row['number']}"
        importer.report.count(outcome, entry.place, what, changes if outcome == "new" else {})


def _key(entry: Entry) -> tuple[object, ...]:
    """A revised technical file or plan may keep its number. A confirmation never does."""
    row = entry.values
    if row["kind"] in PARTS:
        return row["kind"], row["number"]
    return row["kind"], row["number"].casefold(), row["issued_on"]


def _column(refusal: Refusal, kind: str) -> str:
    """A refusal that names no field is about this kind of record for this ship."""
    if refusal.field == "revision" and kind in PARTS:
        return "plan_revision"
    return _COLUMNS.get(refusal.field, refusal.field or "kind")


def _record(importer: Importer, ship: Ship, entry: Entry) -> str:
    row = entry.values
    same = ship.certificates.filter(kind=row["kind"], number=row["number"])
    if known := same.exclude(state=Certificate.State.VOID).first():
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
        return "unchanged"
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
    )
    return "new"
