"""Whether a ship holds a valid certificate on a day, and what she owes (9.9)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from regulations.certificates.cycle import Cycle, cycle
from regulations.certificates.record import NO_EXPIRY, Certificate
from regulations.certificates.scope import is_surveyed, needs_certificate
from regulations.certificates.types import Kind, Provision
from regulations.certificates.windows import Outcome, Window, renewal_window
from regulations.dates import DAY, spell
from regulations.particulars import Particulars
from regulations.reasons import Reason


class Status(StrEnum):
    VALID = "valid"
    UNCONFIRMED = "unconfirmed"
    LAPSED = "lapsed"
    EXPIRED = "expired"
    CEASED = "ceased"
    NONE = "none"
    NOT_REQUIRED = "not_required"


# When several are true of a certificate on one day, the first of them is its status.
PRECEDENCE = (Status.CEASED, Status.EXPIRED, Status.LAPSED, Status.UNCONFIRMED, Status.VALID)
NOT_VALID = (Status.LAPSED, Status.EXPIRED, Status.CEASED)


@dataclass(frozen=True, slots=True)
class Standing:
    status: Status
    reason: Reason
    valid_until: date | None = None
    # In date order. Once the term has expired, only the renewal can still be held.
    owed: tuple[Window, ...] = ()
    missing: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Gap:
    """Days without a valid certificate. `last_day` is None while it lasts."""

    status: Status
    first_day: date
    last_day: date | None


def certificate_standing(certificate: Certificate, on: date) -> Standing:
    last_day, type = certificate.last_day(on), certificate.type
    cessation = certificate.cessation
    if cessation and cessation.on <= on:
        text = f"The certificate ceased on {spell(cessation.on)}: {cessation.ground}."
        return Standing(Status.CEASED, Reason(cessation.paragraph, text))
    term = type.cite(Provision.TERM)
    if not type.known and on <= last_day:
        text = f"Sextant does not know the rules of “{type.kind}”, and cannot say that it is valid."
        return Standing(Status.UNCONFIRMED, Reason(term, text))
    if last_day == NO_EXPIRY and cessation:
        last_day = cessation.on - DAY
        text = f"It is valid until {spell(last_day)}, and then ceases: {cessation.ground}."
        window = replace(renewal_window(certificate, on), due=last_day, closes=last_day)
        return Standing(Status.VALID, Reason(cessation.paragraph, text), last_day, (window,))
    if last_day == NO_EXPIRY:
        return Standing(Status.VALID, Reason(term, "The certificate has no expiry."))
    found = cycle(certificate, on)
    owed = _owed(certificate, found, on)
    closed = [window for window in found.owed if window.closes < on]
    missed = [window for window in closed if not window.unconfirmed]
    facts = {Status.EXPIRED: on > last_day, Status.LAPSED: missed, Status.UNCONFIRMED: closed}
    status = next((status for status in PRECEDENCE if facts.get(status)), Status.VALID)
    if status is Status.EXPIRED:
        paragraph, text = term, f"The certificate's last day was {spell(last_day)}."
    elif status is Status.LAPSED:
        paragraph = type.cite(Provision.MISSED_SURVEY)
        result = type.if_missed or "so the certificate is not valid until it is revalidated"
        text = f"The {missed[0].words} was not completed by {spell(missed[0].closes)}, {result}."
    elif status is Status.UNCONFIRMED:
        paragraph = type.cite(Provision.MISSED_SURVEY)
        text = (
            f"No survey is on record for the window {closed[0].span}, which closed before the "
            "office took the certificate over. Enter the survey, or confirm that it was missed."
        )
    else:
        return Standing(status, _why_valid(certificate, found, on), last_day, owed)
    return Standing(status, Reason(paragraph, text), last_day, owed)


def _why_valid(certificate: Certificate, found: Cycle, on: date) -> Reason:
    type, day = certificate.type, spell(certificate.last_day(on))
    provision, text = Provision.TERM.value, f"the certificate runs to {day}."
    if extensions := certificate.extensions_by(on):
        provision = max(extensions, key=lambda extension: extension.until).paragraph
        text = f"it is extended to {day}."
    elif certificate.shortened_expiry(on):
        provision, text = Provision.EARLY_SURVEY, f"after an early verification it runs to {day}."
    text = f"{_record_of(found)}, and {text}" if type.tracks else text[0].upper() + text[1:]
    return Reason(type.cite(provision), text)


def term_standing(certificate: Certificate, on: date) -> Standing:
    """Judge its term alone, as if the certificate had neither ceased nor run out before it."""
    expires_on = max(certificate.expires_on, certificate.term_expiry(on))
    whole = replace(certificate, expires_on=expires_on, cessation=None, within=certificate.term)
    return certificate_standing(whole, on)


def _owed(certificate: Certificate, found: Cycle, on: date) -> tuple[Window, ...]:
    if on > found.renewal.closes:
        return (found.renewal,)
    if certificate.awaits_full_term(on):
        # The later dates depend on the expiry that the full-term certificate will have.
        return tuple(w for w in found.owed if w.opens <= certificate.last_day(on))
    # Only a bottom inspection can be due after the term's end.
    beyond = [w for w in found.owed if w.kind is Kind.BOTTOM and w.closes > found.renewal.closes]
    return (*(window for window in found.owed if window not in beyond), found.renewal, *beyond)


def _record_of(found: Cycle) -> str:
    """Say what is known of the windows that have passed."""
    late = [w.held_on for w in found.windows if w.outcome is Outcome.REVALIDATED and w.held_on]
    if late:
        return f"A survey on {spell(max(late))} revalidated it after a missed window"
    if any(window.outcome is Outcome.PRESUMED for window in found.windows):
        return "No window is known to have been missed"
    return "No window has been missed"


def in_force(certificates: Sequence[Certificate], on: date) -> Certificate | None:
    """The latest to have come into force; of two on one day, the later in the list."""
    begun = [c for c in reversed(certificates) if c.in_force_from <= on]
    return max(begun, key=lambda c: c.in_force_from, default=None)


def ship_standing(ship: Particulars, certificates: Sequence[Certificate], on: date) -> Standing:
    certificate = in_force(certificates, on)
    exempt = is_surveyed(ship, on).reason.paragraph == "3.4"
    if certificate and not exempt:
        return certificate_standing(certificate, on)
    needed = needs_certificate(ship, on)
    status = Status.NOT_REQUIRED if needed.applies is False else Status.NONE
    return Standing(status, needed.reason, missing=needed.missing)


def gaps(certificates: Sequence[Certificate], on: date) -> list[Gap]:
    """Every spell of lapse, expiry or cessation up to `on`, oldest first."""
    # The status can change only on these days, so it is enough to ask on each of them.
    turns: set[date] = set()
    for certificate in certificates:
        turns.add(certificate.in_force_from)
        expiries = (certificate.expires_on, certificate.shortened_expiry(on) or NO_EXPIRY)
        turns |= {day + DAY for day in expiries if day != NO_EXPIRY}
        turns |= {extension.until + DAY for extension in certificate.extensions}
        if certificate.cessation:
            turns.add(certificate.cessation.on)
        # Lengthening (9.3) redraws the windows, but not a lapse under the earlier ones.
        redrawn = [
            e.granted_on for e in certificate.extensions if e.paragraph == Provision.LENGTHENING
        ]
        turns.update(redrawn)
        views = [on, *(day - DAY for day in redrawn)]
        for window in (w for day in views for w in cycle(certificate, day).windows):
            if window.outcome in (Outcome.OWED, Outcome.REVALIDATED):
                turns |= {window.closes + DAY, window.held_on or window.closes + DAY}
    found: list[Gap] = []
    for day in sorted(turn for turn in turns if turn <= on):
        current = in_force(certificates, day)
        status = certificate_standing(current, day).status if current else Status.NONE
        if found and found[-1].last_day is None:
            if found[-1].status is status:
                continue
            found[-1] = Gap(found[-1].status, found[-1].first_day, day - DAY)
        if status in NOT_VALID:
            found.append(Gap(status, day, None))
    return found
