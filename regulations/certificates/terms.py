"""How long a new certificate may run: 9.1, 9.2 and 9.7, and their like in other instruments."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from regulations.certificates.table import IAPP
from regulations.certificates.types import CertificateType, Provision
from regulations.dates import DAY, add_months, add_years, spell
from regulations.reasons import Reason, Refusal

# [choice] An interim certificate runs for about five months. One this brief is taken for one.
INTERIM_MONTHS = 6


class TermKind(StrEnum):
    """How a certificate is headed."""

    FULL = "full"
    INTERIM = "interim"
    CONDITIONAL = "conditional"
    SHORT = "short_term"


@dataclass(frozen=True, slots=True)
class Limit:
    """The latest lawful date. Offer it, accept less, refuse more."""

    latest: date
    reason: Reason


def five_years_from(day: date, *, same_day: bool) -> date:
    return term_from(day, IAPP, same_day=same_day)


def term_from(day: date, type: CertificateType, *, same_day: bool) -> date:
    """Real certificates end on the same day or one day less; the office chooses [choice]."""
    end = add_months(day, type.months or 60)
    return end if same_day else end - DAY


def longest_term(
    *,
    completed_on: date,
    old_expiry: date | None,
    same_day: bool = False,
    special_circumstances: bool = False,
    type: CertificateType = IAPP,
) -> Limit:
    """`old_expiry` is before any extension, and None after an initial survey."""
    from_survey, months = term_from(completed_on, type, same_day=same_day), type.months or 60
    length = "five years" if months == 60 else f"{months} months"
    survey = f"{length} from the survey on {spell(completed_on)}"

    def limit(latest: date, provision: Provision, text: str) -> Limit:
        return Limit(latest, Reason(type.cite(provision), text))

    if special_circumstances and not type.has(Provision.SPECIAL_CIRCUMSTANCES):
        text = f"The {type.title} has no provision for special circumstances."
        raise Refusal(text, paragraph=type.instrument, field="special_circumstances")
    if special_circumstances and (old_expiry is None or completed_on <= old_expiry):
        raise Refusal(
            "Special circumstances let a renewed certificate count from its survey. That gives a "
            "longer term only after the old expiry, so here it would gain nothing. "
            "Leave them empty: the ordinary term applies.",
            paragraph=type.cite(Provision.SPECIAL_CIRCUMSTANCES),
            field="special_circumstances",
        )
    if old_expiry is None:
        return limit(from_survey, Provision.TERM, f"At most {survey}.")
    if special_circumstances:
        text = f"In special circumstances, {survey}."
        return limit(from_survey, Provision.SPECIAL_CIRCUMSTANCES, text)
    expiry, from_expiry = spell(old_expiry), add_months(old_expiry, months)
    if completed_on < add_months(old_expiry, -3):
        text = f"Renewed more than three months before the expiry on {expiry}: {survey}."
        return limit(from_survey, Provision.EARLY_RENEWAL, text)
    if completed_on <= old_expiry:
        text = f"Renewed in the three months up to the expiry: {length} from {expiry}."
        return limit(from_expiry, Provision.RENEWAL_IN_WINDOW, text)
    if not type.has(Provision.LATE_RENEWAL):
        # [choice]
        return limit(from_survey, Provision.TERM, f"No rule covers a late renewal: {survey}.")
    text = f"Renewed after the expiry: {length} from {expiry}, valid from the survey."
    return limit(from_expiry, Provision.LATE_RENEWAL, text)


def check_term(limit: Limit, *, issued_on: date, expires_on: date) -> None:
    if limit.latest <= issued_on:
        raise Refusal(
            f"{limit.reason.text} That term ended on {spell(limit.latest)}. Hold a new survey, or "
            "record the Administration's decision on special circumstances (9.7).",
            paragraph=limit.reason.paragraph,
        )
    if not issued_on < expires_on <= limit.latest:
        raise Refusal(
            f"{limit.reason.text} It cannot run to {spell(expires_on)}: choose a day after "
            f"{spell(issued_on)} and no later than {spell(limit.latest)}.",
            paragraph=limit.reason.paragraph,
            field="expires_on",
        )


def is_short_term(limit: Limit, *, completed_on: date, expires_on: date) -> bool:
    """[choice] Cut by less than a year, as to match her other certificates, it is still full."""
    longest = min(limit.latest, five_years_from(completed_on, same_day=False))
    return expires_on <= add_years(longest, -1)


def is_brief(issued_on: date, expires_on: date) -> bool:
    return expires_on <= add_months(issued_on, INTERIM_MONTHS)


def term_kind(
    limit: Limit, *, completed_on: date, issued_on: date, expires_on: date, stated: str = ""
) -> TermKind:
    """Return the heading that the certifier `stated`, or else the one that the dates suggest."""
    short = is_short_term(limit, completed_on=completed_on, expires_on=expires_on)
    if not stated:
        brief = TermKind.INTERIM if is_brief(issued_on, expires_on) else TermKind.SHORT
        return brief if short else TermKind.FULL
    kind = known_term_kind(stated)
    if kind is not TermKind.FULL and expires_on >= limit.latest:
        raise Refusal(
            f"To {spell(expires_on)} it runs for the whole term. Issue it as full-term, or give "
            "an earlier expiry.",
            field="term",
        )
    return kind


def known_term_kind(stated: str) -> TermKind:
    if stated not in list(TermKind):
        raise Refusal(f"The term is one of {', '.join(TermKind)}, not {stated!r}.", field="term")
    return TermKind(stated)
