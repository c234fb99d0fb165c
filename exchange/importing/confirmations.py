"""Confirmations of compliance for SEEMP Parts II and III, in a file of certificates.

Each goes through the service, one at a time: it also verifies the plan, with checks that need the
database. A dry run does the same, and undoes it.
"""

from django.db import transaction

from certificates.models import Certificate
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.models import SeempVerification
from surveys.services.seemp import verify_seemp

PARTS = {kind: part for part, kind in SeempVerification.CONFIRMATIONS.items()}
_COLUMNS = {"verified_on": "issued_on", "verified_by": "issuer", "part": "kind"}
_USED = {"kind", "number", "issued_on", "issuer", "plan_revision", "first_year"}
# Without meaning here, but filled in on every row of a file that mixes kinds.
_HARMLESS = {"imo", "official_number", "call_sign", "name", "short_term", "complete_history"}


def take_confirmations(importer: Importer, batch: Batch) -> Batch:
    """Deal with the confirmations, and return the other rows."""
    rest: Batch = []
    for ship_id, entries in batch:
        if confirmations := [entry for entry in entries if entry.values["kind"] in PARTS]:
            with transaction.atomic():
                _record_all(importer, Ship.objects.get(pk=ship_id), confirmations)
                transaction.set_rollback(importer.options.dry_run)
        if others := [entry for entry in entries if entry.values["kind"] not in PARTS]:
            rest.append((ship_id, others))
    return rest


def _record_all(importer: Importer, ship: Ship, entries: list[Entry]) -> None:
    distinct = importer.distinct(entries, lambda e: (e.values["kind"], e.values["number"]))
    for entry in sorted(distinct, key=lambda entry: entry.values["issued_on"]):
        row = entry.values
        for name in sorted(row.keys() - _USED - _HARMLESS):
            importer.source.warn(entry, "A confirmation has no such value. It is left out.", name)
        try:
            outcome = _record(importer, ship, entry)
        except Refusal as refusal:
            importer.source.refuse(entry, refusal, _COLUMNS.get(refusal.field, ""))
        else:
            what = f"{ship}: SEEMP Part {PARTS[row['kind']]} confirmation {row['number']}"
            changes = {"Issued on": ["", spell(row["issued_on"])]} if outcome == "new" else {}
            importer.report.count(outcome, entry.place, what, changes)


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
