"""The words for whether she may trade. `ShipStatus.trading` decides, and unknown is never green."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from certificates.models import Certificate
from regulations.certificates.standing import NOT_VALID, Status
from regulations.certificates.types import Provision
from regulations.reasons import Reason
from ships.labels import STATUSES
from ships.models import Ship
from surveys.due.other_certificates import CertificateStatus
from surveys.due.records import ShipRecords
from surveys.due.status import ShipStatus
from surveys.models import Finding, MayTrade

# A headline counts more certificates than this, and the line below it names them.
MOST_NAMED = 3


@dataclass(frozen=True)
class Verdict:
    tone: str
    headline: str
    reason: Reason | str
    # What else is wrong with her certificates, a sentence each.
    notes: tuple[str, ...] = ()


def verdict(records: ShipRecords, status: ShipStatus) -> Verdict:
    if records.withdrawn_by(status.on):
        text = _("No further survey or certificate is needed.")
        return Verdict("neutral", _("Withdrawn from service"), text)
    answer = status.trading.answer
    if answer is MayTrade.YES:
        return _allowed(records, status)
    found = _barred(status) if answer is MayTrade.NO else _in_doubt(records, status)
    limits = () if answer is MayTrade.NO else _limits(records, status)
    notes = (*found.notes, *_aside(_warnings(status)), *(note for _limit, note in limits))
    return replace(found, notes=notes)


def beyond_annex_vi(status: ShipStatus) -> bool:
    """Say whether she holds, or the office follows, any certificate but Annex VI's."""
    return any(each.series.kind not in Certificate.ANNEX_VI for each in status.certificates)


def names(certificates: Sequence[CertificateStatus], last_word: str = "") -> str:
    """Name certificates in a phrase: "IAPP, IOPP and Load Line"."""
    titles = [each.series.short_title for each in certificates]
    return str(get_text_list(list(titles), last_word or _("and")))


def _barred(status: ShipStatus) -> Verdict:
    trading = status.trading
    # Without other certificates, the IAPP speaks for the IEE that ceased with it.
    barring = trading.not_valid if beyond_annex_vi(status) else trading.not_valid[:1]
    states = {each.standing.status for each in barring}
    text = ngettext(
        "May not trade: %(names)s certificate %(state)s",
        "May not trade: %(names)s certificates %(state)s",
        len(barring),
    )
    headline = text % {
        "names": names(barring) if len(barring) <= MOST_NAMED else len(barring),
        "state": _state(barring[0]) if len(states) == 1 else _("not valid"),
    }
    others = [*trading.unconfirmed, *trading.missing] if beyond_annex_vi(status) else []
    return Verdict("danger", headline, _why(barring), _by_status(others))


def _in_doubt(records: ShipRecords, status: ShipStatus) -> Verdict:
    unconfirmed, missing = status.trading.unconfirmed, status.trading.missing
    if unconfirmed:
        headline = _("Cannot tell: a survey is unconfirmed")
        if not beyond_annex_vi(status):
            return Verdict("unknown", headline, unconfirmed[0].standing.reason)
        return Verdict("unknown", headline, _why(unconfirmed, named=True), _by_status(missing))
    if status.iapp.status is Status.NONE and records.ship.state == Ship.State.UNDER_CONSTRUCTION:
        text = _("She is surveyed and certified before she enters service.")
        return Verdict("info", _("Under construction"), Reason("5.1.1", text))
    if all(each.series.kind in Certificate.ANNEX_VI for each in missing):
        if status.iapp.status is Status.VALID:
            text = _("%(iapp)s Record her IEE certificate, or hold the survey for it.")
            reason = text % {"iapp": status.iapp.reason.text}
            return Verdict("unknown", _("IAPP valid, but no IEE certificate on record"), reason)
        missing = missing if beyond_annex_vi(status) else missing[:1]
    if len(missing) > MOST_NAMED:
        headline = _("Cannot tell: %d certificates are not on record") % len(missing)
    else:
        headline = _("Cannot tell: no %s certificate on record") % names(missing, _("or"))
    return Verdict("unknown", headline, _why(missing))


def _allowed(records: ShipRecords, status: ShipStatus) -> Verdict:
    held = [c for c in status.certificates if c.decisive and c.standing.status is Status.VALID]
    annex_vi_alone = all(each.series.kind in Certificate.ANNEX_VI for each in held)
    headline = _("May trade under Annex VI") if annex_vi_alone else _("May trade")
    warnings = _warnings(status)
    if limits := list(_limits(records, status)):
        notes = (*_aside(warnings), *(note for _limit, note in limits[1:]))
        return replace(limits[0][0], notes=notes)
    if warnings:
        text = _("%(verdict)s, but %(name)s is %(state)s")
        if len(warnings) > 1:
            text = _("%(verdict)s, but %(count)d other certificates need attention")
        words = {"name": names(warnings), "state": _state(warnings[0]), "count": len(warnings)}
        return Verdict("warning", text % {"verdict": headline, **words}, _why(warnings))
    if annex_vi_alone and status.iapp.status is Status.NOT_REQUIRED:
        return Verdict("neutral", _("Needs no IAPP certificate"), status.iapp.reason)
    reason: Reason | str = status.iapp.reason
    if not annex_vi_alone:
        reason = _("Every statutory certificate that the office follows is valid or not required.")
    if any(item.state_on(status.on) == "overdue" for item in status.all_due):
        return Verdict("warning", _("Certificates valid, with items overdue"), reason)
    return Verdict("good", headline, reason)


def _limits(records: ShipRecords, status: ShipStatus) -> Iterator[tuple[Verdict, str]]:
    """Yield what limits or threatens a valid certificate: as a verdict, and as a note to one."""
    on = status.on
    for each in status.certificates:
        if each.decisive and each.standing.status is Status.VALID and _on_voyage(each, on):
            reason = _why([each], named=beyond_annex_vi(status))
            note = _("%s is extended only to reach her port of survey.") % names([each])
            yield Verdict("warning", _("May sail only to her port of survey"), reason), note
    major = (f for f in records.findings if f.severity == Finding.Severity.MAJOR)
    finding = next((f for f in major if f.raised_on <= on < (f.closed_on or date.max)), None)
    if finding and (status.iapp.status is Status.VALID or not finding.is_annex_vi):
        reason = Reason("5.3.3", _("Unless it is corrected, her certificate is withdrawn."))
        if not finding.is_annex_vi:
            reason = Reason(finding.citation, f"{finding.certificate_type.short_title}: {finding}")
        found = Verdict("warning", _("Valid, with a major finding open"), reason)
        yield found, _("A major finding is open.")


def _on_voyage(certificate: CertificateStatus, on: date) -> bool:
    """Say whether it is past its expiry, and extended only to reach the port of survey."""
    current = certificate.series.on(on)
    extensions = current[1].extensions_by(on) if current else ()
    if not (current and extensions and on > current[1].expiry(on)):
        return False
    return max(extensions, key=lambda each: each.until).paragraph == Provision.VOYAGE


def _warnings(status: ShipStatus) -> list[CertificateStatus]:
    """List the certificates that do not decide whether she may trade, and are not in order."""
    wrong = (*NOT_VALID, Status.UNCONFIRMED, Status.NONE)
    return [c for c in status.certificates if not c.decisive and c.standing.status in wrong]


def _why(certificates: Sequence[CertificateStatus], *, named: bool = False) -> Reason | str:
    """Give one certificate's reason, or name several by their status."""
    if len(certificates) > 1:
        return " ".join(_by_status(certificates))
    reason = certificates[0].standing.reason
    return replace(reason, text=f"{names(certificates)}: {reason.text}") if named else reason


def _aside(warnings: Sequence[CertificateStatus]) -> tuple[str, ...]:
    text = _("Not counted in the verdict: %s")
    named = (f"{each.series.short_title} ({_state(each)})" for each in warnings)
    return (text % f"{', '.join(named)}.",) if warnings else ()


def _by_status(certificates: Sequence[CertificateStatus]) -> tuple[str, ...]:
    groups: dict[str, list[CertificateStatus]] = {}
    for each in certificates:
        groups.setdefault(_state(each), []).append(each)
    return tuple(f"{state.capitalize()}: {names(group)}." for state, group in groups.items())


def _state(certificate: CertificateStatus) -> str:
    status = certificate.standing.status
    return _("not on record") if status is Status.NONE else str(STATUSES[status]).lower()
