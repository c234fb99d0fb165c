"""Which of a ship's certificates share a term.

Interim, conditional and reissued certificates, and the one that follows a change of flag, are
common practice that we know from summaries of the HSSC guidelines [unconfirmed].
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import zip_longest

from regulations.certificates.record import Certificate, Endorsement, Takeover, Term
from regulations.certificates.standing import Status, term_standing
from regulations.certificates.terms import INTERIM_MONTHS, is_brief, longest_term
from regulations.certificates.types import Provision
from regulations.certificates.windows import renewal_window
from regulations.dates import add_months

CHANGE_OF_FLAG = Provision.CHANGE_OF_FLAG.value
# 9.2.1 gives the longest term: five years and three months from the survey.
LONGEST_MONTHS = 63


def in_terms(
    certificates: Sequence[Certificate],
    initials: Sequence[date] = (),
    renewals: Sequence[date] = (),
    bottom_inspections: Sequence[date] = (),
) -> list[Certificate]:
    """Return the certificates, which are given oldest first, each with its term.

    The other arguments are the days on which her surveys of those kinds were completed.
    """
    terms: list[list[Certificate]] = []
    bottom = tuple(sorted(bottom_inspections))
    for given in certificates:
        certificate = replace(given, within=None) if given.within else given
        previous = terms[-1][-1] if terms else None
        survey = _new_survey(certificate, previous, [*initials, *renewals])
        if _stands_alone(certificate):
            terms.append([certificate])
        elif previous and (term := _continued(certificate, previous, survey)):
            terms[-1].append(_within(certificate, term, renewals, bottom))
        else:
            term = _begun(certificate, previous, survey)
            terms.append([_within(certificate, term, renewals, bottom)])
    return [certificate for term in terms for certificate in _share_endorsements(term)]


def can_rest_on(survey_on: date, expires_on: date) -> bool:
    """Whether an initial or renewal survey is recent enough for a certificate with that expiry."""
    return survey_on >= add_months(expires_on, -LONGEST_MONTHS)


def may_carry_on(old: Certificate, day: date) -> bool:
    """Whether a new flag may, after an inspection that day, issue with the same expiry."""
    return _left_flag(old) and term_standing(old, day).status is Status.VALID


def may_renew(old: Certificate, day: date) -> bool:
    """Whether a survey that day may renew a certificate that ceased on a change of flag."""
    return _left_flag(old) and renewal_window(old, day).contains(day)


def _left_flag(certificate: Certificate) -> bool:
    cessation, type = certificate.cessation, certificate.type
    by_flag = cessation and cessation.paragraph == type.cite(Provision.CHANGE_OF_FLAG)
    # Where the instrument has an interim form, a new flag begins with that.
    return bool(by_flag) and not type.interim_months


def _stands_alone(certificate: Certificate) -> bool:
    """Whether it has no surveys, or is an interim form that its instrument provides for."""
    type = certificate.type
    return not type.is_surveyed or bool(type.interim_months and certificate.short_term)


def _new_survey(
    certificate: Certificate, previous: Certificate | None, days: list[date]
) -> date | None:
    """Find the initial or renewal survey that lies between the two certificates."""
    known = (previous.full_survey_on, previous.term.full_survey_on) if previous else ()
    after = previous.issued_on if previous else date.min
    if own := certificate.full_survey_on:
        return None if own in known or own < after else own
    return max((day for day in days if after < day <= certificate.issued_on), default=None)


def _continued(new: Certificate, previous: Certificate, survey: date | None) -> Term | None:
    """Return the term of `previous` as it stands under `new`, or None if `new` begins another."""
    term, expiry = previous.term, previous.term_expiry(date.max)
    if previous.awaits_full_term(date.max):
        if survey or not can_rest_on(term.starts_on, new.expires_on):
            return None
        return _in_mid_term(new, term) if _is_interim(new) else _reissued(new, term)
    if expiry in (new.expires_on, new.expiry(date.max)):
        # After a change of flag, the survey between them was the new flag's inspection.
        if survey and previous.cessation and not may_carry_on(previous, survey):
            return None
        return _reissued(new, term)
    if survey or not new.short_term or term.short or new.expires_on > expiry:
        return None
    # [choice] In the renewal window, a short-term certificate of others is taken to begin a term.
    if new.issued_on == previous.issued_on or new.issued_on < add_months(expiry, -3):
        return _in_mid_term(new, replace(term, expires_on=expiry))
    return None


def _reissued(new: Certificate, term: Term) -> Term:
    """Work out the term under a certificate that runs to its end."""
    own = new.term
    return replace(
        term,
        expires_on=own.expires_on,
        short=term.short and own.short,
        provisional=False,
        takeover=own.takeover or term.takeover,
        presumed_before=max(own.presumed_before, term.presumed_before),
    )


def _in_mid_term(new: Certificate, term: Term) -> Term:
    """Work out the term under a certificate that ends before it."""
    old, own = term.takeover, new.takeover
    if not (old and own):
        return term
    takeover = Takeover(
        on=min(old.on, own.on),
        complete_history=old.complete_history or own.complete_history,
        missed_through=max(filter(None, (old.missed_through, own.missed_through)), default=None),
    )
    return replace(term, takeover=takeover)


def _begun(new: Certificate, previous: Certificate | None, survey: date | None) -> Term:
    """Work out the term that a certificate begins."""
    if not (survey and _is_interim(new)):
        return new.term
    if new.takeover and survey < add_months(new.issued_on, -INTERIM_MONTHS):
        # Others issued it in mid-term, and the term's expiry is not on record.
        return new.term
    renewed = previous and (not previous.cessation or may_renew(previous, survey))
    old_expiry = previous.expiry_for_renewal() if previous and renewed else None
    latest = (
        new.longest_term
        or longest_term(completed_on=survey, old_expiry=old_expiry, type=new.type).latest
    )
    if latest <= new.expires_on:
        return new.term
    return replace(
        new.term, starts_on=survey, full_survey_on=survey, expires_on=latest, provisional=True
    )


def _is_interim(certificate: Certificate) -> bool:
    brief = is_brief(certificate.issued_on, certificate.expires_on)
    return certificate.short_term and (certificate.interim or brief)


def _within(
    certificate: Certificate, term: Term, renewals: Sequence[date], bottom: tuple[date, ...]
) -> Certificate:
    renewed_on = min((day for day in renewals if day > certificate.issued_on), default=None)
    if term is certificate.term and not (renewed_on or bottom):
        return certificate
    inherited = tuple(e for e in term.endorsements if e not in certificate.endorsements)
    term = replace(
        term,
        renewed_on=renewed_on,
        bottom_inspections=bottom,
        endorsements=tuple(map(_copied, inherited)),
    )
    return replace(certificate, within=term)


def _share_endorsements(certificates: list[Certificate]) -> list[Certificate]:
    """Count, under each certificate, the surveys of its time that only a later one shows."""
    if len(certificates) == 1:
        return certificates
    shared, last = [], certificates[-1].term.endorsements
    for certificate, successor in zip_longest(certificates, certificates[1:]):
        until = successor.in_force_from if successor else date.min
        known = certificate.term.endorsements
        later = [
            e for e in last if e.completed_on < until and not any(map(e.is_same_survey, known))
        ]
        if later:
            term = certificate.within or replace(certificate.term, endorsements=())
            term = replace(term, endorsements=(*term.endorsements, *map(_copied, later)))
            certificate = replace(certificate, within=term)
        shared.append(certificate)
    return shared


def _copied(endorsement: Endorsement) -> Endorsement:
    return endorsement if endorsement.recorded else replace(endorsement, recorded=True)
