"""The status of each of a ship's certificates beyond Annex VI, on any day."""

from dataclasses import dataclass, field
from datetime import date

from certificates.dependence import limited_by_parent
from certificates.models import Certificate
from regulations.certificates.needs import BEGINNINGS
from regulations.certificates.record import NO_EXPIRY
from regulations.certificates.standing import (
    Standing,
    Status,
    certificate_standing,
)
from regulations.certificates.table import type_of
from regulations.certificates.types import CertificateType, Provision
from regulations.dates import DAY, add_months
from regulations.reasons import Reason, Verdict
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.models import DueItem


@dataclass
class CertificateStatus:
    series: Series
    # The one that counts on the day.
    certificate: Certificate | None
    standing: Standing
    followed: bool
    # Whether she may trade depends on it.
    decisive: bool
    # In order of last day.
    due: list[DueItem] = field(default_factory=list)


def other_statuses(records: ShipRecords, on: date) -> list[CertificateStatus]:
    """List each certificate that she holds on the day, or that the office follows."""
    found = (status_of(records, series, on) for series in records.other_series)
    return [each for each in found if each.followed or each.certificate]


def status_of(records: ShipRecords, series: Series, on: date) -> CertificateStatus:
    if source := records.sources.get(series.kind):
        held = source.held(on)
        decisive = held.followed and series.type.statutory
        return CertificateStatus(series, held.certificate, held.standing, held.followed, decisive)
    current, followed = series.on(on), series.kind in records.followed
    stands_in = any(_stands_in(series.type, type_of(kind)) for kind in records.followed)
    decisive = series.type.statutory and (followed or stands_in)
    unneeded = series.ship.certificates_needed.get(series.kind) is False
    ground = current[0].ground if current else ""
    given_up = ground == Certificate.Ground.NOT_NEEDED or (ground and unneeded)
    if given_up and current and (current[0].ended_on or on) <= on:
        current = None
    if alternative := _held_instead(records, series, on):
        text = f"She holds the {alternative.title} in its place."
        standing = Standing(Status.NOT_REQUIRED, Reason(series.type.instrument, text))
    elif current:
        parent = series.parent.on(on) if series.parent else None
        standing = limited_by_parent(certificate_standing(current[1], on), parent, on)
    else:
        need = needed(series, on)
        text = f"None is on record. {need.reason.text}"
        status = Status.NOT_REQUIRED if need.applies is False else Status.NONE
        standing = Standing(status, Reason(need.reason.paragraph, text), missing=need.missing)
    return CertificateStatus(series, current[0] if current else None, standing, followed, decisive)


def needed(series: Series, on: date) -> Verdict:
    """Say whether she needs it. The office's mark goes before the rule."""
    marked = series.ship.certificates_needed.get(series.kind)
    if marked is None:
        return series.type.needed(series.ship.particulars, on)
    text = f"The office has marked her as {'needing' if marked else 'not needing'} it."
    return Verdict(bool(marked), Reason(series.type.cite(Provision.NEED), text))


def unneeded_until(status: CertificateStatus, on: date) -> date:
    """Return the last day on which a certificate that is not required is sure to stay so."""
    if status.standing.status is not Status.NOT_REQUIRED:
        return date.max
    series = status.series
    begun = (day for day in BEGINNINGS if day > on and needed(series, day) != needed(series, on))
    return min((day - DAY for day in begun), default=date.max)


def _stands_in(held: CertificateType, followed: CertificateType) -> bool:
    # A combined certificate names one of the separate ones, and each of those names it.
    combines = len(followed.tracks) > 1 and followed.kind in held.alternatives
    return held.kind in followed.alternatives or combines


def _held_instead(records: ShipRecords, series: Series, on: date) -> Series | None:
    """Find the alternative that she holds, if it came when this one was ending or absent."""
    own = series.on(on)
    ends = (
        min(own[1].expires_on, own[1].cessation.on if own[1].cessation else NO_EXPIRY)
        if own
        else None
    )
    for other in map(records.series, series.type.alternatives):
        held = other.on(on)
        if held is None or (held[1].cessation and held[1].cessation.on <= on):
            continue
        later = own and held[0].valid_from > own[0].valid_from
        if not ends or (later and held[0].valid_from >= add_months(ends, -3)):
            return other
    return None
