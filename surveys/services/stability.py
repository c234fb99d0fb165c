"""Recording an oil tanker's intact stability, and the task that asks for it (Annex I, 25A)."""

from collections.abc import Collection, Sequence
from datetime import date

from django.db.models import Exists, OuterRef, Prefetch, Q, prefetch_related_objects
from django.utils.translation import gettext as _

from regulations.annex_i import scope
from regulations.annex_i.loading import read_loading
from regulations.annex_i.stability import PROCEDURES, assess
from regulations.reasons import Refusal, Verdict
from ships.changes import Change, changing, required, validate
from ships.models import Ship
from ships.roles import WORKERS, Actor, Operator, Role
from surveys.due.rewrite import batches
from surveys.models import Conversion, DueKind, StabilityCheck, StabilityDuty
from surveys.services.duties import finish, raise_task

MOST_CONDITIONS = 100


def stability_scope(ship: Ship, conversions: Sequence[Conversion], on: date) -> Verdict:
    # [choice] A conversion recorded under Annex VI counts as major under Annex I too.
    begun = [
        scope.MajorConversion(contract_date=c.contract_date, started_on=c.started_on)
        for c in conversions
        if c.started_on <= on
    ]
    building = ship.state == Ship.State.UNDER_CONSTRUCTION
    return scope.stability_applies(ship.particulars, begun, undelivered_on=on if building else None)


def record_stability(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    loading: object,
    reference: str,
    procedures: Collection[str] | None = None,
) -> StabilityCheck:
    """Record a stability check, passed or failed. `loading` is what `sextant stability` reads.

    `procedures` are the letters of 25A(4) that her written procedures meet, if she relies on any.
    They never excuse a failed criterion: the conditions that they allow must pass (25A(4)(b)).
    """
    with changing(ship.pk, *WORKERS, actor=actor, today=today) as change:
        ship, given = change.ship, read_loading(loading)
        if len(given.conditions) > MOST_CONDITIONS:
            raise Refusal(_("A check holds at most %d conditions.") % MOST_CONDITIONS)
        if not any(condition.at_sea for condition in given.conditions):
            text = _("Add a condition at sea: the criteria in port are not enough.")
            raise Refusal(text, paragraph="25A(2)")
        _check_procedures(ship, procedures)
        result, conversions = assess(given), list(ship.conversions.filter(voided_on=None))
        check = StabilityCheck(
            ship=ship,
            conversion=conversions[-1] if conversions else None,
            checked_on=today,
            checked_by=str(actor),
            reference=required(reference, "reference"),
            scope=str(stability_scope(ship, conversions, today).reason),
            loading=given.model_dump(mode="json"),
            result=result,
            procedures=None if procedures is None else sorted(set(procedures)),
            passed=result["passed"] and (procedures is None or set(procedures) == set(PROCEDURES)),
        )
        validate(check)
        check.save()
        summary = _("Intact stability: passed") if check.passed else _("Intact stability: failed")
        change.record("stability.record", summary, reason=check.reference)
    return check


def void_stability(check: StabilityCheck, *, actor: Actor, today: date, reason: str) -> None:
    with changing(check.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        check = change.fresh(check)
        if check.voided_on:
            raise Refusal(_("That check is already void."))
        check.voided_on, check.void_reason = today, required(reason)
        validate(check)
        check.save()
        change.record("stability.void", _("Voided: %s") % check, reason=check.void_reason)


def _concerned(ship_ids: list[int]) -> list[Ship]:
    return list(
        Ship.objects.filter(
            (Q(ship_type__in=scope.TANK_SHIPS) | Q(other_type__in=scope.TANK_SHIPS))
            & (
                Q(state=Ship.State.UNDER_CONSTRUCTION)
                | Exists(Conversion.objects.filter(ship=OuterRef("pk")))
            )
            | Exists(StabilityDuty.objects.filter(ship=OuterRef("pk"))),
            pk__in=ship_ids,
        )
    )


def keep_stability_tasks(ship_ids: Collection[int], today: date) -> None:
    """Raise or end the tasks. It runs after every change, however a newbuilding is entered."""
    for batch in batches(ship_ids):
        if ships := _concerned(batch):
            standing = StabilityCheck.objects.filter(voided_on=None).defer("loading", "result")
            prefetch_related_objects(
                ships,
                "stability_duties__task",
                Prefetch("conversions", Conversion.objects.filter(voided_on=None)),
                Prefetch("stability_checks", standing),
            )
        for ship in ships:
            _keep_task(Change(ship, Operator("Sextant"), today))


def _keep_task(change: Change) -> None:
    ship = change.ship
    conversions, checks = list(ship.conversions.all()), list(ship.stability_checks.all())
    latest = conversions[-1].pk if conversions else None
    duties = {duty.conversion_id: duty for duty in ship.stability_duties.all()}
    if latest not in duties and (latest or ship.state == Ship.State.UNDER_CONSTRUCTION):
        duties[latest] = StabilityDuty.objects.create(ship=ship, conversion_id=latest)
    verdict = stability_scope(ship, conversions, date.max)
    for cause, duty in duties.items():
        check = next((c for c in reversed(checks) if c.conversion_id == cause), None)
        if check and check.passed:
            excuse = _("%s passed.") % check
        elif ship.state == Ship.State.WITHDRAWN:
            excuse = _("Not needed: she is withdrawn from service.")
        elif cause != latest:
            excuse = _("Not needed: a conversion has since been recorded or voided.")
        else:
            excuse = f"{verdict.reason.text}." if verdict.applies is False else ""
        if excuse and duty.task and not duty.task.done_on:
            finish(change, duty.task, excuse)
            duty.task = None
            duty.save()
        elif not excuse and verdict.applies and not duty.task:
            reason = _("%s: check her intact stability (Annex I). No certificate waits for it.")
            duty.task = raise_task(
                change, kind=DueKind.STABILITY, regulation="25A", reason=reason % duty
            )
            duty.save()


def _check_procedures(ship: Ship, procedures: Collection[str] | None) -> None:
    if procedures is None:
        return
    if not scope.is_combination_carrier(ship.particulars):
        text = _("Only a combination carrier may rely on written procedures.")
        raise Refusal(text, paragraph="25A(3)", field="procedures")
    if not set(procedures) <= set(PROCEDURES):
        raise Refusal(_("The conditions are (a) to (h)."), paragraph="25A(4)", field="procedures")
