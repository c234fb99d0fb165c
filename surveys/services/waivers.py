"""The Administration's waiver of the EEDI (19.4 to 19.6)."""

from datetime import date

from django.utils.translation import gettext as _

from regulations.dates import spell
from regulations.efficiency.waivers import may_waive
from regulations.iapp.takeover import check_past
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Ship
from ships.roles import Actor, Role
from surveys.efficiency.position import Position
from surveys.models import DueKind, Waiver
from surveys.services.efficiency_surveys import position_of
from surveys.services.tasks import raise_task


def record_waiver(
    ship: Ship, *, actor: Actor, today: date, granted_on: date, reason: str
) -> Waiver:
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        check_past(granted_on, today, what=_("The grant on"), field="granted_on")
        check_waivable(position_of(change.ship, today))
        waiver = Waiver(ship=change.ship, granted_on=granted_on, reason=required(reason))
        validate(waiver)
        waiver.save()
        summary = _("The EEDI was waived on %(day)s") % {"day": spell(granted_on)}
        _announce(change, "waiver.grant", summary, waiver.reason)
    return waiver


def check_waivable(position: Position) -> None:
    if position.waiver:
        raise Refusal(_("%(waiver)s is in force.") % {"waiver": position.waiver}, paragraph="19.4")
    ruling = may_waive(
        position.particulars,
        position.on,
        conversions=[conversion.dated for conversion in position.conversions],
        background=position.background,
    )
    if not ruling.applies:
        raise Refusal(f"{ruling.reason.text}.", paragraph=ruling.reason.paragraph)


def withdraw_waiver(waiver: Waiver, *, actor: Actor, today: date, reason: str) -> None:
    with changing(waiver.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        end(change, change.fresh(waiver), on=today, reason=required(reason))


def end(change: Change, waiver: Waiver, *, on: date, reason: str) -> None:
    if waiver.ended_on:
        raise Refusal(_("It already ended on %(day)s.") % {"day": spell(waiver.ended_on)})
    waiver.ended_on = max(on, waiver.granted_on)
    waiver.save()
    summary = _("The waiver of the EEDI ended on %(day)s") % {"day": spell(waiver.ended_on)}
    _announce(change, "waiver.end", summary, reason)


def _announce(change: Change, event: str, summary: str, reason: str) -> None:
    change.record(event, summary, reason=reason)
    text = _("%(event)s. The Administration tells IMO at once.") % {"event": summary}
    raise_task(change, kind=DueKind.TELL_IMO, regulation="19.6", reason=text, due_on=change.today)
