"""Recording a major conversion, which raises its own survey (5.4.2, 5.4.3, 5.4.8)."""

from collections.abc import Mapping
from copy import copy
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.efficiency.build_dates import NO_WAIVER
from regulations.efficiency.conversions import Consequence, survey_after_conversion
from regulations.reasons import Refusal
from ships.changes import changing, required, validate
from ships.models import Ship
from ships.roles import Actor, NotAllowed, Role
from ships.services import apply_particulars, check_particulars
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Conversion, Survey
from surveys.services import technical_files, waivers
from surveys.services.booking import cancel, raise_survey
from surveys.services.efficiency_surveys import efficiency_of

RECORDERS = (Role.COORDINATOR, Role.CERTIFIER)
KINDS = {Survey.PARAGRAPHS[kind]: kind for kind in Survey.AFTER_CONVERSION}


def record_conversion(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    description: str,
    started_on: date,
    contract_date: date | None = None,
    newly_built: bool = False,
    survey_needed: bool = True,
    decision: str = "",
    partial: bool = False,
    part_ii_unaffected: bool = False,
    formerly: Mapping[str, Any] | None = None,
    **particulars: Any,
) -> Conversion:
    """Record a major conversion and raise its survey.

    `particulars` are those of `Conversion.CHANGEABLE` that differ afterwards.

    `newly_built`, `survey_needed` and `decision` are the Administration's, under 5.4.3.
    Her SEEMP Part II is then to be revised, unless `part_ii_unaffected`.
    `formerly` are her particulars before the work, where the register already shows its result.
    """
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        ship, efficiency = change.ship, efficiency_of(change.ship, today)
        check_conversion(efficiency, started_on, contract_date)
        if newly_built and not actor.has_role(Role.CERTIFIER):
            raise NotAllowed(_("A certifier records that decision."), paragraph="5.4.3")
        follows = consequence_of(efficiency, particulars, newly_built, survey_needed)
        now = {name: getattr(ship, name) for name in Conversion.CHANGEABLE}
        if formerly:
            with_particulars(ship, formerly, today)
        conversion = Conversion(
            ship=ship,
            description=required(description, "description"),
            contract_date=contract_date,
            started_on=started_on,
            newly_built=newly_built,
            part_ii_unaffected=part_ii_unaffected and newly_built,
            decision=required(decision, "decision") if newly_built else decision.strip(),
            survey_kind=KINDS[follows.survey] if follows.survey else "",
            regulation=follows.reason.paragraph,
            consequence=follows.reason.text,
            before={**now, **(formerly or {})},
            after=now | particulars,
        )
        validate(conversion)
        conversion.save()
        why = " ".join(filter(None, [conversion.description, conversion.decision]))
        change.record("conversion.record", f"{conversion}. {follows.reason}", reason=why)
        apply_particulars(change, particulars, reason=str(conversion))
        if efficiency.waiver and conversion.dated >= NO_WAIVER.contract:
            reason = _("No waiver survives a major conversion from 2017 (regulation 19.5).")
            waivers.end(change, efficiency.waiver, on=started_on, reason=reason)
        if conversion.survey_kind:
            for survey in ship.surveys.filter(kind="iee_initial", state__in=Survey.UNFINISHED):
                cancel(change, survey, reason=_("The conversion's survey takes its place."))
            note = f"{conversion}: {conversion.description}"[:5000]
            raise_survey(change, kind=conversion.survey_kind, note=note, partial=partial)
    return conversion


def mark_part_ii_unaffected(
    conversion: Conversion,
    *,
    actor: Actor,
    today: date,
    reason: str,
    part_ii_unaffected: bool = True,
) -> None:
    """Say whether a conversion under 5.4.3 leaves her way of collecting fuel data as it was."""
    with changing(conversion.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        conversion, reason = change.fresh(conversion), required(reason)
        if conversion.voided_on or not conversion.newly_built:
            text = _(
                "Part II is revised only after a conversion that is treated as a new building."
            )
            raise Refusal(text, paragraph="5.4.3")
        conversion.part_ii_unaffected = part_ii_unaffected
        conversion.save()
        if part_ii_unaffected:
            summary = _("%(conversion)s does not affect her SEEMP Part II")
        else:
            summary = _("%(conversion)s affects her SEEMP Part II")
        change.record("conversion.part_ii", summary % {"conversion": conversion}, reason=reason)


def check_conversion(
    efficiency: EfficiencyStatus, started_on: date, contract_date: date | None
) -> None:
    ship = efficiency.records.ship
    if ship.state not in (Ship.State.IN_SERVICE, Ship.State.LAID_UP):
        raise Refusal(_("Only a ship in service or laid up is converted."))
    if waiting := efficiency.unsurveyed_conversion:
        text = _("%(conversion)s still awaits its survey. Complete that, or void the conversion.")
        raise Refusal(text % {"conversion": waiting}, paragraph=waiting.regulation)
    check_days(started_on, contract_date, efficiency.on)
    surveyed = [s.completed_on for s in efficiency.held if s.kind in Survey.EFFICIENCY]
    days = [
        ship.delivery_date,
        efficiency.conversion and efficiency.conversion.started_on,
        *surveyed,
    ]
    if started_on < (earliest := max((day for day in days if day), default=started_on)):
        text = _(
            "Her delivery, last conversion or last energy efficiency survey is of %(day)s. "
            "Give a day from then on."
        )
        raise Refusal(text % {"day": spell(earliest)}, field="started_on")


def check_days(started_on: date, contract_date: date | None, today: date) -> None:
    check_past(started_on, today, what=_("The start of work on"), field="started_on")
    if contract_date:
        check_past(contract_date, today, what=_("The contract of"), field="contract_date")
        if contract_date > started_on:
            raise Refusal(_("The contract cannot follow the start of work."), field="contract_date")


def consequence_of(
    efficiency: EfficiencyStatus,
    particulars: dict[str, Any],
    newly_built: bool,
    survey_needed: bool,
) -> Consequence:
    converted = with_particulars(efficiency.records.ship, particulars, efficiency.on)
    return survey_after_conversion(
        converted.particulars,
        efficiency.on,
        newly_built=newly_built,
        survey_needed=survey_needed,
        background=efficiency.background,
    )


def with_particulars(ship: Ship, particulars: Mapping[str, Any], today: date) -> Ship:
    """Return a checked copy of the ship as she is before or after a conversion."""
    if unknown := sorted(set(particulars) - set(Conversion.CHANGEABLE)):
        raise Refusal(_("A conversion does not change: %(names)s.") % {"names": ", ".join(unknown)})
    converted = copy(ship)
    for name, value in particulars.items():
        setattr(converted, name, value)
    check_particulars(converted, today)
    return converted


def void_conversion(conversion: Conversion, *, actor: Actor, today: date, reason: str) -> None:
    """Void a conversion entered by mistake, and restore the particulars that it changed."""
    with changing(conversion.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        conversion, reason = change.fresh(conversion), required(reason)
        if efficiency_of(change.ship, date.max).conversion != conversion:
            raise Refusal(_("Only her latest conversion that stands can be voided."))
        if done := conversion.surveys.filter(state=Survey.State.COMPLETED).first():
            raise Refusal(_("%(survey)s rests on it. Void that survey first.") % {"survey": done})
        for survey in conversion.surveys.filter(state__in=Survey.UNFINISHED):
            cancel(change, survey, reason=reason)
        files = change.ship.technical_files.filter(conversion=conversion).exclude(state="void")
        for file in files.reverse():
            technical_files.void(change, change.fresh(file), reason)
        conversion.voided_on = today
        conversion.save()
        summary = _("Voided: %(conversion)s") % {"conversion": conversion}
        change.record("conversion.void", summary, reason=reason)
        changed = {k: old for k, old in conversion.before.items() if old != conversion.after[k]}
        apply_particulars(change, changed, reason=summary)
