"""A certificate that is valid only while another is, as an SMC is with the company's DOC."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates.standing import (
    NOT_VALID,
    PRECEDENCE,
    Standing,
    Status,
    certificate_standing,
)
from regulations.reasons import Reason
from ships.models import Ship


def ended_with_parent(
    certificate: law.Certificate, ship: Ship, parents: Iterable[Certificate]
) -> law.Certificate:
    """End it with a withdrawal of the certificate that it depends on (ISM Code 13.5.1)."""
    since = max(certificate.issued_on, ship.company_since or date.min)
    for parent in parents:
        ended = parent.cessation if parent.state == Certificate.State.WITHDRAWN else None
        own = certificate.cessation.on if certificate.cessation else date.max
        if ended and since < ended.on < own:
            return replace(certificate, cessation=replace(ended, ground=f"{parent} was withdrawn"))
    return certificate


def limited_by_parent(
    standing: Standing, parent: tuple[Certificate, law.Certificate] | None, on: date
) -> Standing:
    """Hold a certificate to the status of the one that it depends on, where that is worse."""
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


def standing_of(certificate: Certificate, on: date) -> Standing:
    """Judge one stored certificate by its own type, and by the one that it depends on."""
    ship, kind = certificate.ship, certificate.type.depends_on
    held = (ship.company or ship).certificates.all() if kind else ()
    parents = [each for each in held if each.kind == kind and each.state != Certificate.State.VOID]
    parents.sort(key=lambda each: (each.valid_from, each.pk))
    current = next((each for each in reversed(parents) if each.valid_from <= on), None)
    own = certificate_standing(ended_with_parent(certificate.in_law(), ship, parents), on)
    return limited_by_parent(own, (current, current.in_law()) if current else None, on)
