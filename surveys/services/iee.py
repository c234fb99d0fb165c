"""The IEE certificate: issued after its survey (6.4), without expiry (9.10), until 9.11 ends it."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, required
from ships.models import Ship
from ships.roles import Actor, Role
from surveys.efficiency import obstacles
from surveys.models import Survey
from surveys.services.duties import raise_copies_to_flag
from surveys.services.efficiency_surveys import efficiency_of


def issue_iee(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    issued_on: date | None = None,
    place: str = "",
    on_behalf_of: str = "",
) -> Certificate:
    """Issue on her completed survey, or bring a supplement up to date. Any earlier one ends."""
    with changing(ship.pk, Role.CERTIFIER, actor=actor, today=today) as change:
        efficiency = efficiency_of(change.ship, today)
        current = efficiency.valid_iee
        nothing_pending = current and not (efficiency.basis or efficiency.unsurveyed_conversion)
        if (
            current
            and nothing_pending
            and current.particulars.get("supplement") == efficiency.supplement()
        ):
            text = _("%(certificate)s is valid and matches her record. There is nothing to issue.")
            raise Refusal(text % {"certificate": current}, paragraph="9.10")
        return issue(change, issued_on=issued_on or today, place=place, on_behalf_of=on_behalf_of)


def issue(change: Change, *, issued_on: date, reason: str = "", **fields: Any) -> Certificate:
    check_past(issued_on, change.today, what=_("The date of issue"), field="issued_on")
    now = efficiency_of(change.ship, change.today)
    _refuse(obstacles.to_issue(now))
    survey, old = now.basis, now.iee
    days = [survey and survey.completed_on, old and old.valid_from, now.last_break]
    if issued_on < (earliest := max(day for day in days if day)):
        text = _("The date of issue is from %(earliest)s to today, %(today)s.")
        raise Refusal(
            text % {"earliest": spell(earliest), "today": spell(change.today)},
            paragraph="6.4",
            field="issued_on",
        )
    then = efficiency_of(change.ship, issued_on)
    _refuse(obstacles.to_issue(then))
    kept: dict[str, Any] = {"supplement": then.supplement()}
    if survey_id := survey.pk if survey else old and old.particulars.get("survey_id"):
        kept["survey_id"] = survey_id
    certificate = ledger.issue(
        change,
        kind=Certificate.Kind.IEE,
        reason=reason,
        particulars=kept,
        issued_on=issued_on,
        valid_from=issued_on,
        surveyed_on=survey.completed_on if survey else old and old.surveyed_on,
        **fields,
    )
    if survey and survey.kind in Survey.EFFICIENCY:
        survey.certificate = certificate
        survey.save()
    raise_copies_to_flag(change, certificate, survey=survey)
    return certificate


def end_for_unapproved_changes(
    certificate: Certificate, *, actor: Actor, today: date, on: date, reason: str
) -> None:
    """End an IEE certificate because of unapproved changes to the ship.

    The other grounds of 9.11 follow from a change of flag, a withdrawal or a new certificate.
    """
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = change.fresh(certificate)
        if certificate.kind != Certificate.Kind.IEE:
            raise Refusal(_("That applies only to the IEE certificate."))
        check_past(on, today, what=_("The change on"), field="on")
        ground = Certificate.Ground.UNAPPROVED_CHANGES
        ledger.end(change, certificate, on=on, ground=ground, reason=required(reason))


def _refuse(refusals: Iterable[Refusal]) -> None:
    for refusal in refusals:
        raise refusal
