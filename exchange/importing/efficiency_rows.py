"""Chapter 4's rows in a file of certificates: matching those on record, and planning new ones."""

from collections.abc import Callable, Collection, Hashable
from typing import Any, NamedTuple

from django.db import models

from certificates.models import Certificate
from exchange.importing import conversions, plans
from exchange.importing.carried_indices import FROZEN_COLUMNS, carried_index, index_row
from exchange.importing.carried_over import is_carried, is_exported, keep_only
from exchange.importing.entries import Entry
from exchange.importing.importer import Importer, Plan
from exchange.importing.occurrences import numbered
from exchange.importing.record_columns import (
    CERTIFICATE,
    CONVERSION,
    INDEX,
    PLAN,
    SEVERAL,
    VERIFIED_PART_I,
    WAIVER,
    Layout,
    Row,
    check_agrees,
    folded,
)
from exchange.importing.record_fields import PLANS
from exchange.importing.verifications import INDICES, PART_I, POWER_COLUMNS
from regulations.certificates.table import type_of
from regulations.dates import spell
from regulations.reasons import Refusal
from surveys.due.records import ShipRecords
from surveys.models import SeempVerification
from surveys.services.seemp import plan_shown

# Without meaning here, but filled in on every row of a file that mixes kinds.
HARMLESS = ("short_term", "term", "complete_history")


class Kind(NamedTuple):
    title: str
    layout: Layout
    records: Callable[[ShipRecords], list[Any]]
    row: Callable[[Any, ShipRecords], Row]
    columns: Collection[str]
    if_carried: Collection[str] = ()


def _index(kind: str) -> Kind:
    return Kind(
        f"{kind} technical file",
        INDEX,
        lambda records: [f for f in records.technical_files if f.index == INDICES[kind]],
        index_row,
        ("number", "issued_on", "issuer", "attained", *(POWER_COLUMNS if kind == "EEDI" else ())),
        FROZEN_COLUMNS,
    )


def _plan(part: str) -> Kind:
    def plans_of(records: ShipRecords) -> list[SeempVerification]:
        found = [plan for plan in records.seemp if plan.part == part]
        # A verified Part I has a kind of row to itself, so this row is first about the open one.
        return sorted(found, key=lambda plan: part == "I" and plan.state not in plan.OPEN)

    return Kind(
        f"SEEMP Part {part}",
        PLAN,
        plans_of,
        lambda plan, records: plans.plan_row(plan),
        plans.OPEN_COLUMNS,
        (*PLAN.columns, "covers_2025_revision"),
    )


# In the order in which a ship's rows are taken: an index depends on the two before it.
KINDS = {
    "conversion": Kind(
        "major conversion",
        CONVERSION,
        lambda records: records.conversions,
        lambda conversion, records: conversions.conversion_row(conversion),
        conversions.CONVERSION_COLUMNS,
        conversions.DECIDED,
    ),
    "waiver": Kind(
        "EEDI waiver",
        WAIVER,
        lambda records: records.waivers,
        lambda waiver, records: WAIVER.row(waiver),
        WAIVER.columns,
    ),
    **{kind: _index(kind) for kind in INDICES},
    PART_I: Kind(
        "SEEMP Part I verification",
        VERIFIED_PART_I,
        lambda records: [plan for plan in records.seemp if plan.part == "I"],
        lambda plan, records: VERIFIED_PART_I.row(plan),
        ("number", "issued_on", "issuer"),
        VERIFIED_PART_I.columns,
    ),
    **{kind: _plan(part) for kind, part in PLANS.items()},
}
_RANKS = {kind: rank for rank, kind in enumerate(("conversion", "waiver"), start=-2)}


def identity(row: Row) -> Hashable:
    """Return the key that identifies the record of any row in a file of certificates."""
    layout = KINDS[row["kind"]].layout if row["kind"] in KINDS else CERTIFICATE
    # Several of one kind may differ in nothing else.
    apart = [folded(row.get(name)) for name in SEVERAL] if type_of(row["kind"]).several else []
    return row["kind"], layout.identity(row), *apart


def on_record(records: ShipRecords, row: Row) -> models.Model | None:
    kind = KINDS[row["kind"]]
    return kind.layout.find((record for record in kind.records(records) if record.pk), row)


def described(row: Row) -> str:
    title = KINDS[row["kind"]].title
    return f"{title} {row['number']}" if "number" in row else f"{title}, {spell(row['issued_on'])}"


def take_efficiency_rows(
    importer: Importer,
    records: ShipRecords,
    entries: list[Entry],
    added: list[Certificate],
    plan: Plan,
) -> None:
    """Plan a ship's chapter 4 rows.

    `added` are her new certificates, among which a plan may have its confirmation.
    """
    distinct = importer.distinct(entries, numbered(identity))
    for entry in sorted(distinct, key=lambda entry: _RANKS.get(entry.values["kind"], 0)):
        row = entry.values
        kind, what = KINDS[row["kind"]], described(row)
        try:
            if known := on_record(records, row):
                check_agrees(f"Her {what}", row, kind.row(known, records))
                outcome = "unchanged"
            elif "plan_verified_on" in row and not is_carried(row):
                outcome = _pass_over(importer, entry)
            else:
                keep_only(importer, entry, kind.title, (*kind.columns, *HARMLESS), kind.if_carried)
                record = _add(importer, records, row, added, plan)
                event = f"{record._meta.model_name}.record"
                plan.history.append(importer.event(records.ship, event, f"Recorded: {what}"))
                outcome = "new"
        except Refusal as refusal:
            importer.source.refuse(entry, refusal, column_for(refusal, row["kind"]))
            continue
        importer.report.count(outcome, entry.place, f"{records.ship}: {what}")


def column_for(refusal: Refusal, kind: str) -> str:
    """Return the column that a refusal is about, or `kind` if it names none."""
    return "kind" if refusal.field in ("", "part") else KINDS[kind].layout.column_of(refusal.field)


def _pass_over(importer: Importer, entry: Entry) -> str:
    cause = "A verified plan is entered by the row of its confirmation, or as SEEMP I."
    if not is_exported(entry.values):
        raise Refusal(cause, field="plan_verified_on")
    importer.source.warn(entry, f"{cause} This row is left out.", "plan_verified_on")
    return "repeated"


def _add(
    importer: Importer, records: ShipRecords, row: Row, added: list[Certificate], plan: Plan
) -> models.Model:
    record: models.Model
    if row["kind"] == "conversion":
        record = conversions.carried_conversion(records, row, importer.today)
    elif row["kind"] == "waiver":
        record = conversions.carried_waiver(records, row, importer.today)
    elif row["kind"] in INDICES:
        record, *superseded = carried_index(records, row, importer.today)
        plan.edited += [file for file in superseded if file.pk]
    else:
        record = plans.new_plan(records, row, actor=importer.actor, today=importer.today)
        record.confirmation = _confirmation(record, [*records.certificates, *added])
    plan.new.append(record)
    return record


def _confirmation(plan: SeempVerification, certificates: list[Certificate]) -> Certificate | None:
    kind = SeempVerification.CONFIRMATIONS.get(plan.part)
    showing = (
        c for c in certificates if c.kind == kind and c.particulars["seemp"] == plan_shown(plan)
    )
    return next(showing, None)
