"""Every write to a certificate. Each runs inside a service's `Change`, with the ship locked."""

from datetime import date
from itertools import count
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from certificates.documents import publishing
from certificates.models import Certificate, Counter, Endorsement, Extension
from regulations.certificates import scope
from regulations.certificates.cycle import endorse as check_endorsement
from regulations.certificates.table import type_of
from regulations.certificates.types import Provision
from regulations.dates import spell
from regulations.reasons import Refusal, cited
from ships import equipment
from ships.changes import Change, describe, differences, validate
from ships.models import Office, Ship

# What a certificate shows of the ship. If one changes, it must be reissued.
SHOWN = ("name", "imo", "official_number", "call_sign", "port_of_registry", "gross_tonnage")
ALSO_KEPT = ("ship_type", "tanker_kind", "deadweight", "propulsion")
_NUMBERS_AT_ONCE = 50


def standing_records(ship: Ship, kind: str, series: int = 0) -> QuerySet[Certificate]:
    """Find the certificates of one series that count for her and are not void, oldest first."""
    held = ship.certificates.all()
    if type_of(kind).of_company:
        held = Certificate.objects.filter(company=ship.company_id or 0)
    return _in_order(held.filter(kind=kind, series=series))


def series_of(certificate: Certificate) -> QuerySet[Certificate]:
    """Find the same from one of them, even after its ship has left the company that holds it."""
    held = (certificate.company or certificate.ship).certificates
    return _in_order(held.filter(kind=certificate.kind, series=certificate.series))


def _in_order(certificates: QuerySet[Certificate]) -> QuerySet[Certificate]:
    return certificates.exclude(state=Certificate.State.VOID).order_by("valid_from", "pk")


def latest(ship: Ship, kind: str = Certificate.Kind.IAPP) -> Certificate | None:
    return standing_records(ship, kind).prefetch_related("endorsements", "extensions").last()


def snapshot(ship: Ship) -> dict[str, Any]:
    dates = ("contract_date", "keel_date", "delivery_date")
    return {
        **{name: getattr(ship, name) for name in (*SHOWN, *ALSO_KEPT)},
        **{name: day.isoformat() if (day := getattr(ship, name)) else None for name in dates},
        "flag": ship.flag_id,
        "flag_name": ship.flag.name if ship.flag else "",
    }


def next_number(kind: str, office: Office) -> str:
    """Take the next number, passing over any that a recorded certificate bears."""
    # The row stays locked to the end of the transaction, and a rollback returns the number.
    Counter.objects.get_or_create(kind=kind)
    counter = Counter.objects.filter(kind=kind)
    counter.update(last=F("last") + 1)
    first = Counter.objects.get(kind=kind).last
    stem = f"{office.number_prefix}-{kind}" if office.number_prefix else kind
    for start in count(first, _NUMBERS_AT_ONCE):
        free = {f"{stem}-{n:06d}": n for n in range(start, start + _NUMBERS_AT_ONCE)}
        recorded = Certificate.objects.filter(number__in=free, recorded=True)
        for number in recorded.values_list("number", flat=True):
            free.pop(number, None)
        if free:
            break
    number, serial = next(iter(free.items()))
    if serial != first:
        counter.update(last=serial)
    return number


def check_may_issue(ship: Ship, office: Office) -> None:
    if office.kind == Office.Kind.MANAGER:
        raise Refusal(
            _("A ship manager does not issue certificates. Record the one that she was given."),
            paragraph="6.3",
        )
    if ship.state == Ship.State.WITHDRAWN:
        raise Refusal(_("She has been withdrawn from service, so nothing can be issued."))
    flag = ship.flag
    name, is_party, code = (flag.name, flag.is_party, flag.code) if flag else (None, None, "")
    scope.check_party(name, is_party, code)


def issue(
    change: Change,
    *,
    kind: str,
    reason: str = "",
    carry_from: Certificate | None = None,
    particulars: dict[str, Any] | None = None,
    **fields: Any,
) -> Certificate:
    """Issue in the office's name, with its signed PDF, or not at all.

    `particulars` are frozen beside the ship's own.
    """
    ship, office = change.ship, Office.current()
    check_may_issue(ship, office)
    # 7.1: an administration certifies another Party's ship only at that Party's request.
    foreign = office.kind == Office.Kind.ADMINISTRATION and office.country_id not in (
        None,
        ship.flag_id,
    )
    if foreign and ship.flag and not fields.get("on_behalf_of"):
        fields["on_behalf_of"] = ship.flag.name
    frozen = {**(particulars or {}), **snapshot(ship)}
    if kind == Certificate.Kind.IAPP:
        frozen["equipment"] = equipment.supplement(ship)
    certificate = Certificate(
        ship=ship,
        kind=kind,
        number=next_number(kind, office),
        issuer=office.name,
        signed_by=str(change.actor),
        particulars=frozen,
        **{**fields, "place": fields.get("place") or office.place},
    )
    _enter(change, certificate, "issue", _("%(certificate)s issued"), reason)
    if carry_from:
        entries: list[Any] = list(carry_from.endorsements.all())
        # An extension is of one expiry, and does not pass to a new flag.
        if certificate.expires_on == carry_from.expires_on and not carry_from.ground:
            entries += carry_from.extensions.all()
        for entry in (entry for entry in entries if not entry.voided_on):
            entry.pk, entry._state.adding, entry.certificate = None, True, certificate
            entry.save()
    publishing.first_version(change, certificate, replaces=carry_from)
    return certificate


def record(change: Change, certificate: Certificate) -> Certificate:
    """Enter a certificate that somebody else issued."""
    _enter(change, certificate, "record", _("%(certificate)s recorded, as issued by others"), "")
    return change.fresh(certificate)


def endorse(change: Change, certificate: Certificate, **fields: Any) -> Endorsement:
    endorsement = Endorsement(certificate=certificate, **fields)
    check_endorsement(certificate.in_law(), endorsement.in_law())
    return add_endorsement(change, endorsement)


def add_endorsement(change: Change, endorsement: Endorsement) -> Endorsement:
    """Save one that the law has accepted."""
    certificate = endorsement.certificate
    validate(endorsement)
    change.touch(certificate)
    endorsement.save()
    summary = _("%(certificate)s endorsed: %(survey)s") % {
        "certificate": certificate,
        "survey": endorsement,
    }
    if endorsement.new_anniversary:
        summary += _("; anniversary moved to %(day)s") % {"day": spell(endorsement.new_anniversary)}
    if endorsement.revalidation_reason:
        summary += _("; revalidated")
    change.record("certificate.endorse", summary, reason=endorsement.revalidation_reason)
    publishing.next_version(change, certificate, _("Endorsed: %s") % endorsement)
    return endorsement


def extend(change: Change, extension: Extension) -> None:
    validate(extension)
    change.touch(extension.certificate)
    extension.save()
    summary = _("%(certificate)s extended to %(day)s under %(paragraph)s") % {
        "certificate": extension.certificate,
        "day": spell(extension.until),
        "paragraph": cited(extension.citation),
    }
    change.record("certificate.extend", summary, reason=extension.reason)
    publishing.next_version(change, extension.certificate, _("Extended: %s") % extension)


def strike_out(change: Change, entry: Endorsement | Extension, *, reason: str) -> None:
    change.touch(entry.certificate)
    entry.voided_on = change.today
    entry.save()
    summary = _("Voided on %(certificate)s: %(what)s (%(entry)s)") % {
        "certificate": entry.certificate,
        "what": entry._meta.verbose_name,
        "entry": entry,
    }
    change.record(f"{entry._meta.model_name}.void", summary, reason=reason)
    publishing.next_version(change, entry.certificate, _("Voided: %s") % entry)


def end(change: Change, certificate: Certificate, *, on: date, ground: str, reason: str) -> None:
    if on < certificate.valid_from:
        raise Refusal(
            _("%(certificate)s came into force on %(day)s and cannot end before that.")
            % {"certificate": certificate, "day": spell(certificate.valid_from)},
            field="on",
        )
    withdrawn = ground == Certificate.Ground.NO_CORRECTIVE_ACTION
    summary = _("%(certificate)s withdrawn") if withdrawn else _("%(certificate)s ceased")
    change.transition(
        certificate,
        "withdraw" if withdrawn else "cease",
        summary % {"certificate": certificate},
        reason=reason,
        ended_on=on,
        ground=ground,
    )


def ended_by(ship: Ship, ground: str) -> list[Certificate]:
    """List her standing certificates that a change of flag, or her withdrawal, would end."""
    standing = ship.certificates.filter(state=Certificate.State.ISSUED, company=None)
    every = ground != Certificate.Ground.CHANGE_OF_FLAG
    return [
        each
        for each in standing.order_by("kind", "pk")
        if every or each.kind in Certificate.ANNEX_VI or each.type.has(Provision.CHANGE_OF_FLAG)
    ]


def end_all(change: Change, *, on: date, ground: str, reason: str) -> list[Certificate]:
    ended = ended_by(change.ship, ground)
    for certificate in ended:
        by_flag = ground == Certificate.Ground.CHANGE_OF_FLAG
        day = certificate.type.ends_after_change_of_flag(on) if by_flag else None
        end(change, certificate, on=day or on, ground=ground, reason=reason)
    return ended


def void(change: Change, certificate: Certificate, *, reason: str) -> None:
    summary = _("%(certificate)s voided") % {"certificate": certificate}
    change.transition(certificate, "void", summary, reason=reason)
    # The change of flag or withdrawal that ended the void one ends its predecessor instead.
    if certificate.ground and (ended_on := certificate.ended_on):
        start = certificate.valid_from
        earlier = Q(valid_from__lt=start) | Q(valid_from=start, pk__lt=certificate.pk)
        predecessor = series_of(certificate).filter(earlier).last()
        if predecessor and predecessor.state == Certificate.State.SUPERSEDED:
            _restore(change, predecessor)
            end(change, predecessor, on=ended_on, ground=certificate.ground, reason=reason)
    _succeed(change, series_of(certificate))


def update_succession(change: Change, kind: str) -> None:
    """Leave the latest certificate standing and those before it superseded."""
    _succeed(change, standing_records(change.ship, kind))


def _succeed(change: Change, series: QuerySet[Certificate]) -> None:
    ordered = list(series)
    for certificate, successor in zip(ordered, [*ordered[1:], None], strict=False):
        names = {"certificate": certificate, "successor": successor}
        if successor and certificate.state == Certificate.State.ISSUED:
            summary = _("%(certificate)s superseded by %(successor)s") % names
            change.transition(certificate, "supersede", summary, ended_on=successor.valid_from)
        elif not successor and certificate.state == Certificate.State.SUPERSEDED:
            _restore(change, certificate)


def _restore(change: Change, certificate: Certificate) -> None:
    summary = _("%(certificate)s stands again") % {"certificate": certificate}
    change.transition(certificate, "restore", summary, ended_on=None)


def _enter(change: Change, certificate: Certificate, event: str, summary: str, reason: str) -> None:
    validate(certificate)
    certificate.save()
    shown = describe(certificate, ["issued_on", "valid_from", "expires_on"])
    change.record(
        f"certificate.{event}",
        summary % {"certificate": certificate},
        reason=reason,
        changes=differences({}, shown),
    )
    change.touch(certificate)
    _succeed(change, series_of(certificate))
