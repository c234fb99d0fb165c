"""Running a certificate past its expiry: 9.3 to 9.6."""

from dataclasses import replace
from datetime import date

from regulations.certificates.cycle import cycle
from regulations.certificates.record import Certificate, Extension
from regulations.certificates.standing import Status, certificate_standing
from regulations.certificates.terms import Limit, five_years_from
from regulations.dates import add_months, add_years, spell
from regulations.reasons import Reason, Refusal

GROUNDS = {
    "9.3": "Issued for under five years",
    "9.4": "Renewal done, new certificate not yet on board",
    "9.5": "To reach the port of survey",
    "9.6": "Short voyages",
}
MONTHS = {"9.4": (5, "five months"), "9.5": (3, "three months"), "9.6": (1, "one month")}


def ceiling(certificate: Certificate, paragraph: str, on: date, *, same_day: bool) -> Limit:
    """The paragraph's own maximum, whether or not its conditions are met."""
    if paragraph not in GROUNDS:
        raise Refusal(
            f"An extension is granted under {', '.join(GROUNDS)}, not under {paragraph!r}.",
            field="paragraph",
        )
    if paragraph == "9.3" and _in_mid_term(certificate):
        expiry = certificate.term.expires_on
        return Limit(expiry, Reason("9.3", f"At most to the end of its term, {spell(expiry)}."))
    if paragraph == "9.3":
        five_years = five_years_from(certificate.term_starts, same_day=same_day)
        text = f"At most a full term, counted from {spell(certificate.term_starts)}."
        return Limit(min(five_years, certificate.longest_term or date.max), Reason("9.3", text))
    months, words = MONTHS[paragraph]
    expiry = certificate.expiry(on)
    text = f"At most {words} from the expiry on {spell(expiry)}."
    return Limit(add_months(expiry, months), Reason(paragraph, text))


def longest_extension(
    certificate: Certificate,
    paragraph: str,
    on: date,
    *,
    renewed_on: date | None = None,
    same_day: bool = False,
) -> Limit:
    """The latest day of an extension granted `on` that day. Raises a Refusal if there is none."""
    limit = ceiling(certificate, paragraph, on, same_day=same_day)
    _check_ground(certificate, paragraph, on, renewed_on)
    if paragraph == "9.3" and not _surveys_fit(certificate, on, limit.latest):
        # Keeping the expiry's day and month keeps the windows where the surveys were held.
        expiry = certificate.expiry(on)
        years = [add_years(expiry, n) for n in range(5) if add_years(expiry, n) <= limit.latest]
        text = f"{limit.reason.text} The anniversary stays, to match the surveys of that term."
        limit = Limit(max(years, default=expiry), Reason("9.3", text))
    if limit.latest <= certificate.last_day(date.max):
        raise Refusal(
            f"{limit.reason.text} It already runs to {spell(certificate.last_day(date.max))}. "
            "Hold the renewal survey by then.",
            paragraph=paragraph,
        )
    return limit


def extend(
    certificate: Certificate,
    extension: Extension,
    *,
    port: str = "",
    renewed_on: date | None = None,
    same_day: bool = False,
) -> Certificate:
    """The certificate with `extension` on it. Raises a Refusal if it may not be granted."""
    paragraph, on = extension.paragraph, extension.granted_on
    limit = ceiling(certificate, paragraph, on, same_day=same_day)
    _check_ground(certificate, paragraph, on, renewed_on)
    check_within(limit, extension, after=certificate.last_day(date.max))
    if paragraph == "9.5" and not port.strip():
        raise Refusal(
            "This extension is only for the voyage to the port of survey. Name that port.",
            paragraph="9.5",
            field="port",
        )
    if paragraph == "9.3" and not _surveys_fit(certificate, on, extension.until):
        raise Refusal(
            f"A term ending on {spell(extension.until)} has windows that the surveys held do not "
            f"answer. Keep the day and month of the expiry, {spell(certificate.expiry(on))}.",
            paragraph="9.3",
            field="until",
        )
    return replace(certificate, extensions=(*certificate.extensions, extension))


def check_within(limit: Limit, extension: Extension, *, after: date) -> None:
    if not after < extension.until <= limit.latest:
        raise Refusal(
            f"{limit.reason.text} It cannot be extended to {spell(extension.until)}: choose a day "
            f"after {spell(after)} and no later than {spell(limit.latest)}.",
            paragraph=extension.paragraph,
            field="until",
        )


def _check_ground(
    certificate: Certificate, paragraph: str, on: date, renewed_on: date | None
) -> None:
    earlier = certificate.extensions
    standing = certificate_standing(certificate, on)
    not_before = max([certificate.issued_on, *(e.granted_on for e in earlier)])
    if on < not_before:
        problem = f"It was issued or last extended on {spell(not_before)}. Give a day from then on."
    elif standing.status is not Status.VALID:
        problem = (
            f"Only a valid certificate can be extended. {standing.reason.text} "
            "Settle the survey that is owed instead."
        )
    elif paragraph == "9.3" and not _is_under_five_years(certificate):
        problem = "It was issued for a full term and cannot be lengthened. Hold the renewal survey."
    elif paragraph == "9.3" and any(e.paragraph != "9.3" for e in earlier):
        problem = "It has been extended for its renewal already. Hold the renewal survey."
    elif paragraph == "9.4" and (renewed_on is None or renewed_on > on):
        problem = (
            f"No renewal survey had been completed by {spell(on)}. Complete it first, or use 9.5 "
            "if the ship cannot reach her port of survey in time."
        )
    elif paragraph == "9.6" and earlier:
        problem = (
            f"It was extended under {earlier[0].paragraph} on {spell(earlier[0].granted_on)}, and "
            "this month of grace is only for one never extended. Hold the renewal survey."
        )
    else:
        return
    raise Refusal(problem, paragraph=paragraph)


def _in_mid_term(certificate: Certificate) -> bool:
    return not certificate.term.provisional and certificate.expires_on < certificate.term.expires_on


def _is_under_five_years(certificate: Certificate) -> bool:
    """A full-term certificate may have been cut short, to match her other certificates."""
    return certificate.short_term or certificate.expires_on < (certificate.longest_term or date.min)


def _surveys_fit(certificate: Certificate, on: date, until: date) -> bool:
    lengthening = Extension(paragraph="9.3", granted_on=on, until=until)
    found = cycle(replace(certificate, extensions=(*certificate.extensions, lengthening)))
    return not found.misfits and all(window.closes >= on for window in found.owed)
