"""Inspections of the outside of the bottom: two in a term, at most 36 months apart.

That "any five-year period" means the certificate's term is [unconfirmed].
"""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from regulations.certificates.placing import is_unconfirmed
from regulations.certificates.record import Certificate
from regulations.certificates.types import Kind, Provision
from regulations.certificates.windows import Outcome, Window
from regulations.dates import add_months, add_years

LONGEST_INTERVAL_MONTHS = 36
IN_A_TERM = 2


def bottom_windows(certificate: Certificate, on: date) -> list[Window]:
    """List the inspections of the term that came late, and then the next that is owed.

    [choice] With none on record that is recent enough to count from, none is shown as owed.
    """
    if not certificate.type.has(Provision.BOTTOM_INSPECTION):
        return []
    held = [day for day in certificate.term.bottom_inspections if day <= on]
    late = [
        replace(window, outcome=Outcome.REVALIDATED, held_on=day)
        for before, day in pairwise(held)
        if (window := _after(certificate, before)) and window.closes < day
        if not is_unconfirmed(certificate, window)
    ]
    owed = _after(certificate, held[-1]) if held else None
    if owed is None:
        return late
    # [choice] An extension stretches the term, but never the 36 months.
    began = add_years(certificate.term_expiry(on), -5)
    if sum(day > began for day in held) < IN_A_TERM and not certificate.term.short:
        closes = min(owed.closes, certificate.term_last_day(on))
        owed = replace(owed, due=closes, closes=closes)
    unconfirmed = owed.closes < on and is_unconfirmed(certificate, owed)
    return [*late, replace(owed, unconfirmed=unconfirmed)]


def last_inspection_is_unknown(certificate: Certificate, on: date) -> bool:
    needed = certificate.type.has(Provision.BOTTOM_INSPECTION)
    return needed and all(w.outcome is not Outcome.OWED for w in bottom_windows(certificate, on))


def _after(certificate: Certificate, inspected_on: date) -> Window | None:
    """Return the window that follows an inspection, unless a later issue shows that it was met."""
    closes, term = add_months(inspected_on, LONGEST_INTERVAL_MONTHS), certificate.term
    if closes < max(certificate.issued_on if certificate.takeover else date.min, term.starts_on):
        return None
    return Window(
        number=0, kind=Kind.BOTTOM, opens=date.min, due=closes, closes=closes, type=certificate.type
    )
