"""Checks on a certificate that somebody else issued, and which certificate a past survey is on."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from regulations.dates import add_months, add_years, spell
from regulations.iapp import extensions
from regulations.iapp.record import Certificate
from regulations.reasons import Refusal

# Nothing earlier can be an Annex VI date; it is a mistyped year.
EARLIEST = date(1997, 1, 1)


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

    That is the one then in force and any reissue of the same term, which carries older
    endorsements. Empty when the survey belongs to a term that is not on record.
    """
    ordered = sorted(certificates, key=lambda c: c.in_force_from)
    begun = [c for c in ordered if c.in_force_from <= day]
    later = [c for c in ordered if c.in_force_from > day and _term_began(c) < day]
    if begun and day <= begun[-1].last_day(day):
        return [begun[-1], *(c for c in later if c.expires_on == begun[-1].expires_on)]
    return later or begun[-1:]


def _term_began(certificate: Certificate) -> date:
    if certificate.short_term or certificate.full_survey_on:
        return certificate.term_starts
    return add_years(certificate.expires_on, -5)
