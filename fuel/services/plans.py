"""Handing in a corrective plan, which opens a new verification of SEEMP Part III (28.8)."""

from datetime import date

from django.core.files import File
from django.utils.translation import gettext as _

from fuel.models import CorrectivePlan, FuelReport
from fuel.records import load_one
from regulations.reasons import Refusal
from ships.changes import changing, required, validate
from ships.roles import WORKERS, Actor, Role
from surveys.services.seemp import submit_seemp

PLANNERS = (*WORKERS, Role.COMPANY)


def submit_plan(
    report: FuelReport,
    *,
    actor: Actor,
    today: date,
    revision: str,
    cause: str,
    measures: str,
    responsible: str,
    earlier_measures: str = "",
    file: File | None = None,
) -> CorrectivePlan:
    """Hand in the revised SEEMP with its plan. `verify_seemp` of Part III then verifies both."""
    with changing(report.ship_id, *PLANNERS, actor=actor, today=today) as change:
        report, records = change.fresh(report), load_one(change.ship)
        needed = records.needs_plan(report)
        if report.state not in report.CURRENT:
            raise Refusal(_("That report no longer stands."))
        if needed.applies is False:
            raise Refusal(_("%s, so no plan is needed.") % needed.reason.text, paragraph="28.7")
        plan = CorrectivePlan(
            ship=change.ship,
            year=report.year,
            cause=required(cause, "cause"),
            earlier_measures=earlier_measures.strip(),
            measures=required(measures, "measures"),
            responsible=required(responsible, "responsible"),
            submitted_on=today,
        )
        validate(plan)
        plan.verification = submit_seemp(
            change.ship, actor=actor, today=today, part="III", revision=revision, file=file
        )
        plan.save()
        change.record("correctiveplan.submit", _("%s handed in") % plan)
    return plan
