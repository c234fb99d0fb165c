"""The status of each of a ship's certificates beyond Annex VI, on any day."""

from dataclasses import dataclass, field
from datetime import date

from certificates.models import Certificate
from regulations.certificates.record import NO_EXPIRY
from regulations.certificates.standing import (
    NOT_VALID,
    PRECEDENCE,
    Standing,
    Status,
    certificate_standing,
)
from regulations.certificates.table import type_of
from regulations.certificates.types import Provision
from regulations.dates import add_months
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
    current, followed = series.on(on), series.kind in records.followed
    stands_in = any(series.kind in type_of(kind).alternatives for kind in records.followed)
    decisive = series.type.statutory and (followed or stands_in)
    given_up = current and current[0].ground == Certificate.Ground.NOT_NEEDED
    if given_up and current and (current[0].ended_on or on) <= on:
        current = None
    if alternative := _held_instead(records, series, on):
        text = f"She holds the {alternative.title} in its place."
        standing = Standing(Status.NOT_REQUIRED, Reason(series.type.instrument, text))
    elif current:
        standing = _with_parent(series, certificate_standing(current[1], on), on)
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


def _with_parent(series: Series, standing: Standing, on: date) -> Standing:
    """Hold a certificate to the status of the one that it depends on, where that is worse."""
    parent = series.parent and series.parent.on(on)
    if not parent:
        return standing
    theirs = certificate_standing(parent[1], on)
    status = Status.LAPSED if theirs.status in NOT_VALID else theirs.status
    if PRECEDENCE.index(status) >= PRECEDENCE.index(standing.status):
        return standing
    text = f"It is valid only with the company's {parent[0]}. {theirs.reason.text}"
    return Standing(
        status, Reason(theirs.reason.paragraph, text), standing.valid_until, standing.owed
    )
