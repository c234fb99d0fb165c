"""Events in a ship's life, and what each does to her surveys and certificates."""

from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import changing, required, validate
from ships.models import Flag, Ship
from ships.roles import REGISTRARS, WORKERS, Actor, Role
from ships.services import apply_particulars
from surveys.models import FlagChange, Incident, Survey
from surveys.services.booking import cancel, raise_survey
from surveys.services.certification import cancel_surveys_of_certificate, surveys_of_certificate

ENDERS = (Role.COORDINATOR, Role.CERTIFIER)


def report_incident(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    kind: str,
    occurred_on: date,
    description: str,
    partial: bool = True,
    latitude: float | None = None,
    longitude: float | None = None,
) -> Survey:
    """Record an accident, defect or important repair, and return the survey that it raises."""
    with changing(ship.pk, *WORKERS, Role.COMPANY, actor=actor, today=today) as change:
        incident = Incident(
            ship=change.ship,
            kind=kind,
            occurred_on=occurred_on,
            description=required(description, "description"),
            latitude=latitude,
            longitude=longitude,
            reported_by=str(actor),
        )
        check_incident(incident, today)
        summary = _("Reported: %(incident)s") % {"incident": incident}
        if (area := incident.special_area) is not None:
            summary += f", at {incident.position}. {area.reason.text}"
        incident.save()
        change.record("incident.report", summary, reason=incident.description)
        return raise_survey(
            change,
            kind=Survey.Kind.ADDITIONAL,
            note=f"{incident}: {incident.description}"[:5000],
            partial=partial,
            incident=incident,
        )


def check_incident(incident: Incident, today: date) -> None:
    check_past(incident.occurred_on, today, what=_("The date"), field="occurred_on")
    if (incident.latitude is None) != (incident.longitude is None):
        text = _("Give both the latitude and the longitude, or neither.")
        raise Refusal(text, field="latitude" if incident.latitude is None else "longitude")
    validate(incident)


def enter_service(ship: Ship, *, actor: Actor, today: date, delivered_on: date) -> Ship:
    with changing(ship.pk, *REGISTRARS, actor=actor, today=today) as change:
        check_past(delivered_on, today, what=_("The delivery on"), field="delivered_on")
        change.transition(change.ship, "enter_service", _("Entered service"))
        apply_particulars(change, {"delivery_date": delivered_on})
    return change.ship


def lay_up(ship: Ship, *, actor: Actor, today: date, reason: str = "") -> Ship:
    """Lay-up stops no clock: every window stays as it was."""
    with changing(ship.pk, *REGISTRARS, actor=actor, today=today) as change:
        change.transition(change.ship, "lay_up", _("Laid up"), reason=reason)
    return change.ship


def reactivate(ship: Ship, *, actor: Actor, today: date, reason: str = "") -> Ship:
    with changing(ship.pk, *REGISTRARS, actor=actor, today=today) as change:
        change.transition(change.ship, "reactivate", _("Returned to service"), reason=reason)
    return change.ship


def withdraw_from_service(ship: Ship, *, actor: Actor, today: date, on: date, reason: str) -> Ship:
    with changing(ship.pk, *ENDERS, actor=actor, today=today) as change:
        ship, reason = change.ship, required(reason)
        check_past(on, today, what=_("The withdrawal on"), field="on")
        summary = _("Withdrawn from service on %(day)s") % {"day": spell(on)}
        ship.withdrawn_on = on
        change.transition(ship, "withdraw", summary, reason=reason)
        ledger.end_all(change, on=on, ground=Certificate.Ground.OUT_OF_SERVICE, reason=reason)
        for survey in ship.surveys.filter(state__in=Survey.UNFINISHED, company=None):
            cancel(change, survey, reason=summary)
    return ship


def change_flag(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    flag: Flag,
    on: date,
    port_of_registry: str = "",
    official_number: str = "",
    call_sign: str = "",
    reason: str = "",
) -> Ship:
    """Change her flag, which ends her certificates (9.9.3, 9.11.2).

    An identifier left empty stays as it was. Without a reason, the history says that none was
    given. `surveys.services.flag_changes` voids a change that was entered by mistake.
    """
    with changing(ship.pk, *ENDERS, actor=actor, today=today) as change:
        ship = change.ship
        check_past(on, today, what=_("The change on"), field="on")
        if ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service."))
        if flag.pk == ship.flag_id:
            raise Refusal(_("She already flies that flag."), field="flag")
        if ship.flag_since and on < ship.flag_since:
            text = _("Her last change of flag was on %(day)s. Give a day from then on.")
            raise Refusal(text % {"day": spell(ship.flag_since)}, field="on")
        summary = _("Changed flag to %(flag)s on %(day)s") % {"flag": flag, "day": spell(on)}
        flag_change = FlagChange(
            ship=ship,
            changed_on=on,
            flag=flag,
            reason=reason.strip(),
            former_flag_since=ship.flag_since,
            **{f"former_{name}": getattr(ship, name) for name in FlagChange.REPLACED},
        )
        validate(flag_change)
        flag_change.save()
        why = flag_change.reason or _("No reason was given.")
        change.record("ship.change_flag", summary, reason=why)
        ship.flag_since = on
        identifiers = {"official_number": official_number, "call_sign": call_sign}
        apply_particulars(
            change,
            {"flag": flag, "port_of_registry": port_of_registry}
            | {name: value for name, value in identifiers.items() if value},
        )
        ledger.end_all(change, on=on, ground=Certificate.Ground.CHANGE_OF_FLAG, reason=summary)
        flag_change.cancelled_surveys.set(surveys_of_certificate(ship))
        cancel_surveys_of_certificate(change, summary)
    return ship
