"""Checks on a certificate that somebody else issued, and which certificate a past survey is on."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from regulations.certificates import extensions
from regulations.certificates.record import Certificate
from regulations.dates import DAY, add_months, add_years, spell
from regulations.reasons import Refusal

# Nothing earlier can be an Annex VI date; it is a mistyped year.
EARLIEST = date(1997, 1, 1)
# Highest first.
RANKED_KINDS = ("initial", "renewal", "intermediate", "annual", "annual_or_intermediate")


def check_past(day: date, today: date, *, what: str, field: str) -> None:
    if day > today:
        raise Refusal(
            f"{what} {spell(day)} is in the future; today is {spell(today)}. "
            "Enter it once it has happened.",
            field=field,
        )
    if day < EARLIEST:
        raise Refusal(
            f"{what} {spell(day)} is before Annex VI existed. Check the year.", field=field
        )


def check_recorded(certificate: Certificate, today: date) -> None:
    issued, expires = certificate.issued_on, certificate.expires_on
    check_past(issued, today, what="The date of issue", field="issued_on")
    # 9.2.1 gives the longest lawful term: renewed three months before the old expiry.
    latest = add_years(add_months(issued, 3), 5)
    if expires <= issued or add_months(add_years(expires, -5), -3) > issued:
        raise Refusal(
            f"A certificate issued on {spell(issued)} expires after that day and no later than "
            f"{spell(latest)}, not on {spell(expires)}. Check both dates.",
            paragraph="9.2.1",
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
                paragraph=extension.paragraph,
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
    """[choice] Name the paragraph of an extension that a list shows by its last day alone."""
    if certificate.short_term and not certificate.term.renewed_on:
        return "9.3"
    # Of 9.5 and 9.6, the first allows her less.
    for paragraph in ("9.4",) if certificate.term.renewed_on else ("9.5", "9.4"):
        if until <= extensions.ceiling(certificate, paragraph, date.max, same_day=True).latest:
            return paragraph
    return None


def presumed_issue(expires_on: date, today: date, *, short_term: bool) -> date:
    """[choice] Stand in for a date of issue that a list lacks, presuming no window held."""
    start = add_months(expires_on, -5 if short_term else -60) + DAY
    return min(start, today)


def _same_term(one: Certificate, other: Certificate) -> bool:
    same_expiry = one.term_expiry(date.max) == other.term_expiry(date.max)
    return same_expiry or one.expires_on == other.expires_on or one.term_starts == other.term_starts


def _term_began(certificate: Certificate) -> date:
    term = certificate.term
    if term.short or term.full_survey_on:
        return term.starts_on
    return add_years(term.expires_on, -5)
