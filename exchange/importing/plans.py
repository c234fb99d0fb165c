"""Importing a SEEMP that awaits verification, was found deficient, or is carried over."""

from datetime import date

from exchange.importing.carried_over import is_carried
from exchange.importing.record_columns import PLAN, VERIFIED_PART_I, Layout, Row, check_given
from exchange.importing.record_fields import PLANS
from regulations.certificates.takeover import check_past
from regulations.efficiency import seemp as law
from regulations.reasons import Refusal
from ships.changes import validate
from ships.roles import WORKERS, Actor, require
from surveys.due.records import ShipRecords
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import SeempVerification
from surveys.services.seemp import VERIFIERS, check_applies

State = SeempVerification.State
OPEN_COLUMNS = (
    *("number", "issued_on", "plan_paragraph"),
    *("plan_deficient_on", "plan_deficiency", "plan_handed_in_again"),
)


def plan_row(plan: SeempVerification) -> Row:
    again = plan.state == State.PENDING and bool(plan.deficient_on)
    return PLAN.row(plan) | {
        "plan_handed_in_again": again,
        "covers_2025_revision": plan.covers_2025_revision,
    }


def new_plan(records: ShipRecords, row: Row, *, actor: Actor, today: date) -> SeempVerification:
    part, layout = (PLANS[row["kind"]], PLAN) if row["kind"] in PLANS else ("I", VERIFIED_PART_I)
    fields = {"regulation": law.SURVEYS[law.Part(part)], "raised_on": row["issued_on"]}
    fields |= layout.fields(row)
    plan = SeempVerification(ship=records.ship, part=part, state=_state(fields, row), **fields)
    _check_values(plan, layout, row, today)
    if row.get("covers_2025_revision"):
        law.check_revision_mark(part, plan.verified_on)
        plan.covers_2025_revision = True
    if not is_carried(row):
        require(actor, *(VERIFIERS if plan.deficient_on else WORKERS))
        check_applies(EfficiencyStatus(records, today), part)
        if plan.state == State.PENDING:
            check_given(row, "number")
        if plan.deficient_on and plan.deficient_on < plan.raised_on:
            raise Refusal("This cannot precede the plan's first day.", field="plan_deficient_on")
    if plan.state in plan.OPEN and any(p.part == part and p.state in p.OPEN for p in records.seemp):
        raise Refusal(f"Her {plan} is already under verification.", field="kind")
    records.seemp.append(plan)
    return plan


def _state(fields: Row, row: Row) -> str:
    if "verified_on" in fields:
        return State.VERIFIED
    wanting = "deficient_on" in fields and not row.get("plan_handed_in_again")
    return State.DEFICIENT if wanting else State.PENDING


def _check_values(plan: SeempVerification, layout: Layout, row: Row, today: date) -> None:
    validate(plan)
    for name in ("raised_on", "deficient_on", "verified_on"):
        if day := getattr(plan, name):
            column = layout.column_of(name)
            check_past(day, today, what="The date", field=column if column in row else "issued_on")
    if plan.deficient_on or plan.deficiency:
        check_given(row, "plan_deficient_on", "plan_deficiency")
    if plan.verified_on:
        check_given(row, "number", "issuer")
