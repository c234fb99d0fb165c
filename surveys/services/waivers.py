"""The Administration's waiver of the EEDI (19.4 to 19.6)."""

from datetime import date

from django.utils.translation import gettext as _

from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.efficiency.waivers import may_waive
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Ship
from ships.roles import Actor, Role
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import DueKind, Waiver
from surveys.services.duties import raise_task
from surveys.services.efficiency_surveys import efficiency_of


def record_waiver(
    ship: Ship, *, actor: Actor, today: date, granted_on: date, reason: str
) -> Waiver:
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        check_past(granted_on, today, what=_("The grant on"), field="granted_on")
        check_waivable(efficiency_of(change.ship, today))
        waiver = Waiver(ship=change.ship, granted_on=granted_on, reason=required(reason))
        validate(waiver)
        waiver.save()
        summary = _("The EEDI was waived on %(day)s") % {"day": spell(granted_on)}
        _announce(change, "waiver.grant", summary, waiver.reason)
    return waiver


def check_waivable(efficiency: EfficiencyStatus) -> None:
    if efficiency.waiver:
        raise Refusal(
            _("%(waiver)s is in force.") % {"waiver": efficiency.waiver}, paragraph="19.4"
        )
    ruling = may_waive(
        efficiency.particulars,
        efficiency.on,
        conversions=[conversion.dated for conversion in efficiency.conversions],
        background=efficiency.background,
    )
    if not ruling.applies:
        raise Refusal(f"{ruling.reason.text}.", paragraph=ruling.reason.paragraph)


def decline_waiver(
    ship: Ship, *, actor: Actor, today: date, declined_on: date, reason: str
) -> None:
    """Record that a waiver was asked for and declined. What applies to her does not change."""
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        check_past(declined_on, today, what=_("The decision of"), field="declined_on")
        check_declinable(efficiency_of(change.ship, today))
        summary = _("A waiver of the EEDI was declined on %(day)s") % {"day": spell(declined_on)}
        _announce(change, "waiver.decline", summary, required(reason))


def check_declinable(efficiency: EfficiencyStatus) -> None:
    """Refuse where no waiver can be in question. One that 19.5 bars can still be declined."""
    if efficiency.waiver:
        text = _("%(waiver)s is in force. Suspend or withdraw it.")
        raise Refusal(text % {"waiver": efficiency.waiver}, paragraph="19.6")
    if (eedi := efficiency.applies.attained_eedi).applies is False:
        text = _("There is no EEDI to waive. %(why)s.") % {"why": eedi.reason.text}
        raise Refusal(text, paragraph=eedi.reason.paragraph)


def withdraw_waiver(waiver: Waiver, *, actor: Actor, today: date, reason: str) -> None:
    with changing(waiver.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        end(change, change.fresh(waiver), on=today, reason=required(reason))


def suspend_waiver(waiver: Waiver, *, actor: Actor, today: date, reason: str) -> None:
    """End it for the time being. The end of the suspension is recorded as a new grant."""
    with changing(waiver.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        end(change, change.fresh(waiver), on=today, reason=required(reason), suspended=True)


def end(change: Change, waiver: Waiver, *, on: date, reason: str, suspended: bool = False) -> None:
    if waiver.ended_on:
        raise Refusal(_("It already ended on %(day)s.") % {"day": spell(waiver.ended_on)})
    waiver.ended_on = max(on, waiver.granted_on)
    waiver.save()
    event, summary = "waiver.end", _("The waiver of the EEDI ended on %(day)s")
    if suspended:
        event, summary = "waiver.suspend", _("The waiver of the EEDI was suspended on %(day)s")
    _announce(change, event, summary % {"day": spell(waiver.ended_on)}, reason)


def _announce(change: Change, event: str, summary: str, reason: str) -> None:
    change.record(event, summary, reason=reason)
    text = _("%(event)s. The Administration tells IMO at once.") % {"event": summary}
    raise_task(change, kind=DueKind.TELL_IMO, regulation="19.6", reason=text, due_on=change.today)
