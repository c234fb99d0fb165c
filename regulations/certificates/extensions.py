"""Running a certificate past its expiry: 9.3 to 9.6, and their like in other instruments."""

from dataclasses import replace
from datetime import date

from regulations.certificates.cycle import cycle
from regulations.certificates.record import Certificate, Extension
from regulations.certificates.standing import Status, certificate_standing
from regulations.certificates.table import IAPP
from regulations.certificates.terms import Limit, term_from
from regulations.certificates.types import CertificateType, Provision
from regulations.dates import add_months, add_years, spell
from regulations.reasons import Reason, Refusal

GROUNDS = {
    "9.3": "Issued for under five years",
    "9.4": "Renewal done, new certificate not yet on board",
    "9.5": "To reach the port of survey",
    "9.6": "Short voyages",
}
MONTHS = {"9.4": (5, "five months"), "9.5": (3, "three months"), "9.6": (1, "one month")}
_MONTHS_IN_WORDS = dict(MONTHS.values())
LENGTHENING = Provision.LENGTHENING


def grounds(certificate: Certificate) -> dict[str, str]:
    """List the extensions that its type has, each with its ground in words."""
    return grounds_of(certificate.type, short_term=certificate.short_term)


def grounds_of(type: CertificateType, *, short_term: bool = False) -> dict[str, str]:
    if type.interim_months and short_term:
        shortest, longest = type.interim_months
        return {Provision.LENGTHENING: "In special cases"} if longest > shortest else {}
    return {
        key: type.extension_grounds.get(key, text) for key, text in GROUNDS.items() if type.has(key)
    }


def ceiling(certificate: Certificate, paragraph: str, on: date, *, same_day: bool) -> Limit:
    """Find the provision's own maximum, whether or not its conditions are met."""
    type, offered = certificate.type, grounds(certificate)
    if paragraph not in offered:
        raise Refusal(_not_offered(certificate, paragraph), field="paragraph")
    citation, start = type.cite(paragraph), certificate.term_starts
    if paragraph != LENGTHENING:
        months = type.extension_months.get(Provision(paragraph), MONTHS[paragraph][0])
        expiry = certificate.shortened_expiry(on) or certificate.expiry(on)
        text = f"At most {_MONTHS_IN_WORDS[months]} from the expiry on {spell(expiry)}."
        return Limit(add_months(expiry, months), Reason(citation, text))
    if type.interim_months and certificate.short_term:
        shortest, longest = type.interim_months
        text = f"At most {longest - shortest} months from the expiry."
        return Limit(add_months(certificate.expires_on, longest - shortest), Reason(citation, text))
    if _in_mid_term(certificate):
        expiry = certificate.term.expires_on
        return Limit(expiry, Reason(citation, f"At most to the end of its term, {spell(expiry)}."))
    latest = min(term_from(start, type, same_day=same_day), certificate.longest_term or date.max)
    return Limit(latest, Reason(citation, f"At most a full term, counted from {spell(start)}."))


def _not_offered(certificate: Certificate, paragraph: str) -> str:
    type, offered = certificate.type, grounds(certificate)
    if type is IAPP:
        return f"An extension is granted under {', '.join(GROUNDS)}, not under {paragraph!r}."
    name = (
        f"{'An interim' if type.interim_months and certificate.short_term else 'The'} {type.title}"
    )
    if not offered:
        return f"{name} cannot be extended."
    named = "; ".join(f"{text.lower()} ({type.cite(key)})" for key, text in offered.items())
    return f"{name} has no such extension. It has: {named}."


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
    if paragraph == LENGTHENING and not _surveys_fit(certificate, on, limit.latest):
        # Keeping the expiry's day and month keeps the windows where the surveys were held.
        expiry = certificate.expiry(on)
        years = [add_years(expiry, n) for n in range(5) if add_years(expiry, n) <= limit.latest]
        text = f"{limit.reason.text} The anniversary stays, to match the surveys of that term."
        limit = Limit(max(years, default=expiry), Reason(limit.reason.paragraph, text))
    if limit.latest <= certificate.last_day(date.max):
        raise Refusal(
            f"{limit.reason.text} It already runs to {spell(certificate.last_day(date.max))}. "
            "Hold the renewal survey by then.",
            paragraph=limit.reason.paragraph,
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
    if paragraph == Provision.VOYAGE and not (port.strip() or certificate.type.extension_grounds):
        raise Refusal(
            "This extension is only for the voyage to the port of survey. Name that port.",
            paragraph=limit.reason.paragraph,
            field="port",
        )
    if paragraph == LENGTHENING and not _surveys_fit(certificate, on, extension.until):
        raise Refusal(
            f"A term ending on {spell(extension.until)} has windows that the surveys held do not "
            f"answer. Keep the day and month of the expiry, {spell(certificate.expiry(on))}.",
            paragraph=limit.reason.paragraph,
            field="until",
        )
    return replace(certificate, extensions=(*certificate.extensions, extension))


def check_within(limit: Limit, extension: Extension, *, after: date) -> None:
    if not after < extension.until <= limit.latest:
        raise Refusal(
            f"{limit.reason.text} It cannot be extended to {spell(extension.until)}: choose a day "
            f"after {spell(after)} and no later than {spell(limit.latest)}.",
            paragraph=limit.reason.paragraph,
            field="until",
        )


def _check_ground(
    certificate: Certificate, paragraph: str, on: date, renewed_on: date | None
) -> None:
    earlier, cite = certificate.extensions, certificate.type.cite
    standing = certificate_standing(certificate, on)
    not_before = max([certificate.issued_on, *(e.granted_on for e in earlier)])
    if on < not_before:
        problem = f"It was issued or last extended on {spell(not_before)}. Give a day from then on."
    elif standing.status is not Status.VALID:
        problem = (
            f"Only a valid certificate can be extended. {standing.reason.text} "
            "Hold the survey that is owed instead."
        )
    elif paragraph == LENGTHENING and not _is_under_five_years(certificate):
        problem = "It was issued for a full term and cannot be lengthened. Hold the renewal survey."
    elif paragraph == LENGTHENING and any(e.paragraph != LENGTHENING for e in earlier):
        problem = "It has been extended for its renewal already. Hold the renewal survey."
    elif paragraph == Provision.AWAITING_CERTIFICATE and (renewed_on is None or renewed_on > on):
        voyage = f", or use {cite(Provision.VOYAGE)} if the ship cannot reach her port of survey"
        instead = f"{voyage} in time" if certificate.type.has(Provision.VOYAGE) else ""
        problem = (
            f"No renewal survey had been completed by {spell(on)}. Complete it first{instead}."
        )
    elif paragraph == Provision.SHORT_VOYAGES and earlier:
        problem = (
            f"It was extended under {cite(earlier[0].paragraph)} on "
            f"{spell(earlier[0].granted_on)}, and "
            "this month of grace is only for one never extended. Hold the renewal survey."
        )
    else:
        return
    raise Refusal(problem, paragraph=cite(paragraph))


def _in_mid_term(certificate: Certificate) -> bool:
    return not certificate.term.provisional and certificate.expires_on < certificate.term.expires_on


def _is_under_five_years(certificate: Certificate) -> bool:
    """A full-term certificate may have been cut short, to match her other certificates."""
    return certificate.short_term or certificate.expires_on < (certificate.longest_term or date.min)


def _surveys_fit(certificate: Certificate, on: date, until: date) -> bool:
    lengthening = Extension(paragraph=LENGTHENING, granted_on=on, until=until)
    found = cycle(replace(certificate, extensions=(*certificate.extensions, lengthening)))
    return not found.misfits and all(window.closes >= on for window in found.owed)
