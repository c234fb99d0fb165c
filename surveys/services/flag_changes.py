"""Voiding a change of flag that was entered by mistake. `ship_events.change_flag` enters one."""

from copy import copy
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import restoring
from certificates.models import Certificate
from regulations.certificates.standing import Standing
from regulations.certificates.types import Provision
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import changing, describe, differences, required
from ships.models import Ship
from ships.roles import Actor, Role
from ships.services import apply_particulars
from surveys.due.records import load_one
from surveys.due.status import status_on
from surveys.models import FlagChange, Survey
from surveys.services.booking import cancel

# The survey that a ship needs only while she has no certificate of that kind.
FIRST_SURVEYS = {"IAPP": Survey.Kind.INITIAL, "IEE": Survey.Kind.IEE_INITIAL}


@dataclass(frozen=True)
class Voiding:
    """What voiding a change of flag will do."""

    ship: Ship
    flag_change: FlagChange
    # Those that stand again.
    certificates: list[Certificate]
    # Unfinished, and meant to replace those certificates.
    needless_surveys: list[Survey]

    @property
    def particulars(self) -> dict[str, list[str]]:
        """{label: [now, afterwards]}, in words."""
        names = FlagChange.REPLACED
        return differences(describe(self.ship, names), describe(self._ship_afterwards(), names))

    def iapp_standing(self, today: date) -> Standing:
        """Work out her standing afterwards: a window may have closed in the meantime."""
        records = load_one(self._ship_afterwards())
        for certificate in records.certificates:
            if certificate in self.certificates:
                certificate.ended_on, certificate.ground = None, ""
        return status_on(records, today).iapp

    def _ship_afterwards(self) -> Ship:
        ship = copy(self.ship)
        ship.flag_since = self.flag_change.former_flag_since
        for name, value in self.flag_change.former_particulars.items():
            setattr(ship, name, value)
        return ship


def standing(ship: Ship) -> QuerySet[FlagChange]:
    """List her changes of flag that are not void, oldest first."""
    return ship.flag_changes.filter(voided_on=None).select_related("flag", "former_flag")


def void_flag_change(
    ship: Ship, *, actor: Actor, today: date, reason: str, on: date | None = None
) -> Ship:
    """Void her change of flag of the day `on`, by default her last, and restore what it ended.

    The surveys that it cancelled stay cancelled.
    """
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        ship, reason = change.ship, required(reason)
        voiding = plan_voiding(ship, on)
        flag_change = voiding.flag_change
        flag_change.voided_on = today
        flag_change.save()
        summary = _("%(change)s voided") % {"change": flag_change}
        change.record("flagchange.void", summary, reason=reason)
        ship.flag_since = flag_change.former_flag_since
        apply_particulars(change, flag_change.former_particulars, reason=summary)
        restoring.reinstate(change, voiding.certificates, reason=summary)
        for survey in voiding.needless_surveys:
            cancel(change, survey, reason=summary)
    return ship


def plan_voiding(ship: Ship, on: date | None = None) -> Voiding:
    """Say what voiding would do, or raise the Refusal that names what stands in its way."""
    flag_change = _last_change(ship, on)
    if ship.state == Ship.State.WITHDRAWN:
        raise Refusal(_("She has been withdrawn from service, so no certificate can stand again."))
    if ship.flag_id not in (flag_change.flag_id, flag_change.former_flag_id):
        text = _(
            "Her flag has since been edited to %(now)s. Set it back to %(flag)s under "
            "“Edit particulars” first."
        )
        raise Refusal(text % {"now": ship.flag or _("Not known"), "flag": flag_change.flag})
    ended = list(restoring.ended_by_change_of_flag(ship, flag_change.changed_on))
    if flag_change.former_flag_since == flag_change.changed_on:
        # An earlier change of the same day ended the others.
        ended = [
            certificate
            for certificate in ended
            if certificate.issued_on == flag_change.changed_on
            and _under_former_flag(certificate, flag_change)
        ]
    _check_no_later_certificate(ship, flag_change, ended)
    kinds = [FIRST_SURVEYS[each.kind] for each in ended if each.kind in FIRST_SURVEYS]
    surveys = ship.surveys.filter(kind__in=kinds, certificate_kind="IAPP").order_by("pk")
    _check_no_later_survey(surveys, flag_change)
    return Voiding(ship, flag_change, ended, list(surveys.filter(state__in=Survey.UNFINISHED)))


def _last_change(ship: Ship, on: date | None) -> FlagChange:
    changes, day = list(standing(ship)), on or ship.flag_since
    if day is None:
        raise Refusal(_("She has no change of flag to void."))
    if not any(each.changed_on == day for each in changes):
        if day == ship.flag_since:
            text = _(
                "Her change of flag on %(day)s cannot be voided: the flag that she flew before it "
                "is not on record."
            )
        else:
            text = _("She has no change of flag on %(day)s, or it is already void.")
        raise Refusal(text % {"day": spell(day)})
    if ship.flag_since and day < ship.flag_since:
        text = _("She changed flag again on %(day)s. Void that change first.")
        raise Refusal(text % {"day": spell(ship.flag_since)})
    return changes[-1]


def _under_former_flag(certificate: Certificate, flag_change: FlagChange) -> bool:
    return bool(certificate.particulars.get("flag") == flag_change.former_flag_id)


def _check_no_later_certificate(
    ship: Ship, flag_change: FlagChange, ended: list[Certificate]
) -> None:
    def is_later(certificate: Certificate) -> bool:
        annex_vi = certificate.kind in Certificate.ANNEX_VI
        if not (annex_vi or certificate.type.has(Provision.CHANGE_OF_FLAG)):
            return False
        # The change left none in force. Of its own day, any other may be from before it.
        if certificate.state == Certificate.State.ISSUED:
            return True
        if certificate.issued_on == flag_change.changed_on:
            for_new_flag = certificate.particulars.get("flag") == flag_change.flag_id
            return for_new_flag and certificate.ground != Certificate.Ground.CHANGE_OF_FLAG
        return certificate.issued_on > flag_change.changed_on

    others = ship.certificates.exclude(state=Certificate.State.VOID).order_by("-pk")
    if later := [str(each) for each in others if each not in ended and is_later(each)]:
        text = _("Issued or recorded since that change of flag: %(later)s. Void each first.")
        raise Refusal(text % {"later": ", ".join(later)})


def _check_no_later_survey(surveys: QuerySet[Survey], flag_change: FlagChange) -> None:
    """Refuse while a survey for the new flag awaits its certificate: the old flag would get it."""
    held = surveys.filter(state=Survey.State.COMPLETED, completed_on__gte=flag_change.changed_on)
    for survey in held.select_related("certificate"):
        if not survey.certificate or survey.certificate.state == Certificate.State.VOID:
            text = _("%(survey)s of %(day)s was held for her new flag. Void that survey first.")
            day = spell(survey.completed_on or survey.requested_on)
            raise Refusal(text % {"survey": survey, "day": day})
