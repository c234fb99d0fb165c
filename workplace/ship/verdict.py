"""May she trade? Only Annex VI is judged, and unknown is never green."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from regulations.certificates.standing import Status
from regulations.reasons import Reason
from ships.models import Ship
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from surveys.models import Finding


@dataclass(frozen=True)
class Verdict:
    tone: str
    headline: str
    reason: Reason | str


def verdict(records: ShipRecords, status: ShipStatus) -> Verdict:
    iapp, iee = status.iapp, status.iee
    if records.withdrawn_by(status.on):
        text = _("No further survey or certificate is needed.")
        return Verdict("neutral", _("Withdrawn from service"), text)
    barred = {
        Status.LAPSED: _("May not trade: IAPP certificate lapsed"),
        Status.EXPIRED: _("May not trade: IAPP certificate expired"),
        Status.CEASED: _("May not trade: IAPP certificate ceased"),
    }
    if iapp.status in barred:
        return Verdict("danger", barred[iapp.status], iapp.reason)
    if iee.status is Status.CEASED:
        return Verdict("danger", _("May not trade: IEE certificate ceased"), iee.reason)
    if iapp.status is Status.UNCONFIRMED:
        return Verdict("unknown", _("Cannot tell: a survey is unconfirmed"), iapp.reason)
    if iapp.status is Status.NONE:
        if records.ship.state == Ship.State.UNDER_CONSTRUCTION:
            text = _("She is surveyed and certified before she enters service.")
            return Verdict("info", _("Under construction"), Reason("5.1.1", text))
        return Verdict("unknown", _("Cannot tell: no IAPP certificate on record"), iapp.reason)
    if iapp.status is Status.NOT_REQUIRED:
        return Verdict("neutral", _("Needs no IAPP certificate"), iapp.reason)
    return _with_valid_iapp(records, status)


def _with_valid_iapp(records: ShipRecords, status: ShipStatus) -> Verdict:
    iapp, on = status.iapp, status.on
    current = records.iapp_on(on)
    if current and iapp.reason.paragraph == "9.5" and on > current[1].expiry(on):
        return Verdict("warning", _("May sail only to her port of survey"), iapp.reason)
    for finding in records.findings:
        major = finding.severity == Finding.Severity.MAJOR
        if major and finding.raised_on <= on < (finding.closed_on or date.max):
            text = _("Unless it is corrected, her certificate is withdrawn.")
            return Verdict("warning", _("Valid, with a major finding open"), Reason("5.3.3", text))
    if status.iee.status is Status.NONE:
        text = _("%(iapp)s Record her IEE certificate, or hold the survey for it.")
        reason = text % {"iapp": iapp.reason.text}
        return Verdict("unknown", _("IAPP valid, but no IEE certificate on record"), reason)
    if any(item.state_on(on) == "overdue" for item in status.due):
        return Verdict("warning", _("Certificates valid, with items overdue"), iapp.reason)
    return Verdict("good", _("May trade under Annex VI"), iapp.reason)
