"""Checks on a certificate that somebody else issued, and which certificate shows a past survey."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from regulations.certificates import extensions
from regulations.certificates.record import NO_EXPIRY, Certificate
from regulations.certificates.table import IAPP
from regulations.certificates.types import CertificateType, Provision
from regulations.dates import DAY, add_months, add_years, spell
from regulations.reasons import Refusal

# Nothing earlier can be an Annex VI date; it is a mistyped year.
EARLIEST = date(1997, 1, 1)
# Highest first.
RANKED_KINDS = (
    "initial",
    "renewal",
    "intermediate",
    "periodical",
    "annual",
    "annual_or_intermediate",
)


def check_past(day: date, today: date, *, what: str, field: str, earliest: date = EARLIEST) -> None:
    if day > today:
        raise Refusal(
            f"{what} {spell(day)} is in the future; today is {spell(today)}. "
            "Enter it once it has happened.",
            field=field,
        )
    if day < earliest:
        cause = "before Annex VI existed" if earliest == EARLIEST else "not plausible"
        raise Refusal(f"{what} {spell(day)} is {cause}. Check the year.", field=field)


def earliest_day(type: CertificateType) -> date:
    return EARLIEST if type.instrument == IAPP.instrument else date(1900, 1, 1)


def check_recorded(certificate: Certificate, today: date) -> None:
    """Check the dates and extensions of a certificate that others issued."""
    issued, expires, type = certificate.issued_on, certificate.expires_on, certificate.type
    first = earliest_day(type)
    check_past(issued, today, what="The date of issue", field="issued_on", earliest=first)
    # A renewal three months before the old expiry gives the longest lawful term.
    early = 3 if type.has(Provision.RENEWAL_IN_WINDOW) else 0
    months, citation = (
        type.months,
        type.cite(Provision.RENEWAL_IN_WINDOW if early else Provision.TERM),
    )
    if type.interim_months and certificate.interim:
        months, early, citation = type.interim_months[1], 0, type.instrument
    if expires == NO_EXPIRY:
        months = None
    if expires <= issued or (months and add_months(add_months(expires, -months), -early) > issued):
        latest = add_months(add_months(issued, early), months or 0)
        raise Refusal(
            f"A certificate issued on {spell(issued)} expires after that day"
            f"{f' and no later than {spell(latest)}' if months else ''}, not on {spell(expires)}. "
            "Check both dates.",
            paragraph=citation,
            field="expires_on",
        )
    so_far = replace(certificate, extensions=())
    for extension in sorted(certificate.extensions, key=lambda e: (e.granted_on, e.until)):
        granted, last_day = extension.granted_on, so_far.last_day(date.max)
        limit = extensions.ceiling(so_far, extension.paragraph, granted, same_day=True)
        extensions.check_within(limit, extension, after=last_day)
        if not issued <= granted <= min(last_day, today):
            raise Refusal(
                f"An extension is granted from the day of issue, {spell(issued)}, to "
                f"{spell(min(last_day, today))}, not on {spell(granted)}. Check the date.",
                paragraph=limit.reason.paragraph,
                field="granted_on",
            )
        so_far = replace(so_far, extensions=(*so_far.extensions, extension))


def bearing(certificates: Sequence[Certificate], day: date) -> list[Certificate]:
    """The certificates that show an annual or intermediate survey completed on `day`.

    That is the one then in force and any later one of the same term, which carries older
    endorsements. Empty when the survey belongs to a term that is not on record.
    """
    ordered = sorted(certificates, key=lambda c: c.in_force_from)
    begun = [c for c in ordered if c.in_force_from <= day]
    later = [c for c in ordered if c.in_force_from > day and _term_began(c) < day]
    if not begun or day > begun[-1].term_last_day(day):
        return later or begun[-1:]
    current = begun[-1]
    later = [c for c in later if _same_term(c, current)]
    # Between a change of flag and the new flag's certificate, only that one can show it.
    ceased = current.cessation and current.cessation.on <= day
    return later if ceased and later else [current, *later]


def higher_kind(kinds: Iterable[str]) -> str:
    """[choice] One visit listed under two kinds is one survey, of the higher."""
    return min(kinds, key=RANKED_KINDS.index)


def likely_paragraph(certificate: Certificate, until: date) -> str | None:
    """[choice] Name the provision of an extension that a list shows by its last day alone."""
    # Of 9.5 and 9.6, the first allows her less.
    likely = [Provision.VOYAGE, Provision.SHORT_VOYAGES, Provision.AWAITING_CERTIFICATE]
    if certificate.term.renewed_on:
        likely.reverse()
    elif certificate.short_term:
        likely.insert(0, Provision.LENGTHENING)
    for provision in (each for each in likely if each in extensions.grounds(certificate)):
        if until <= extensions.ceiling(certificate, provision, date.max, same_day=True).latest:
            return provision.value
    return None


def presumed_issue(
    expires_on: date, today: date, *, short_term: bool, type: CertificateType = IAPP
) -> date:
    """[choice] Stand in for a date of issue that a list lacks, presuming no window held."""
    start = add_months(expires_on, -5 if short_term else -(type.months or 12)) + DAY
    return min(start, today)


def _same_term(one: Certificate, other: Certificate) -> bool:
    same_expiry = one.term_expiry(date.max) == other.term_expiry(date.max)
    return same_expiry or one.expires_on == other.expires_on or one.term_starts == other.term_starts


def _term_began(certificate: Certificate) -> date:
    term = certificate.term
    if term.short or term.full_survey_on:
        return term.starts_on
    return add_years(term.expires_on, -5)
