"""The fewest visits at which every survey of a ship's certificates is held inside its window.

Each renewal is taken to give the longest lawful term, and each unconfirmed window to have been met.
No plan uses an early survey, which would cost her part of a term or move an anniversary.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from regulations.certificates.bottom import IN_A_TERM
from regulations.certificates.cycle import cycle
from regulations.certificates.placing import INTERMEDIATE_WINDOWS
from regulations.certificates.record import Certificate
from regulations.certificates.terms import longest_term
from regulations.certificates.types import CertificateType, Kind, Pattern, Track
from regulations.certificates.windows import Window
from regulations.dates import DAY, add_years

INITIAL = "initial"


@dataclass(frozen=True, slots=True, kw_only=True)
class Need:
    """A survey that must be completed on a day from `opens` to `closes`."""

    type: CertificateType
    kind: str
    opens: date
    closes: date
    track: Track | None = None
    # The certificate is not valid until it is held, so its only day is today.
    overdue: bool = False
    # Set on the surveys at the second and the third anniversary, while either may be the mid-term.
    choice: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class PlannedVisit:
    """Every one of its surveys counts on any day from `first_day` to `last_day`."""

    first_day: date
    last_day: date
    needs: tuple[Need, ...]

    @property
    def docks(self) -> bool:
        return any(need.kind == Kind.BOTTOM for need in self.needs)

    @property
    def urgent(self) -> bool:
        return any(need.overdue for need in self.needs)


def plan_visits(
    certificates: Iterable[Certificate], today: date, until: date
) -> list[PlannedVisit]:
    """Plan the visits that keep these certificates valid up to `until`."""
    on_board = (c for c in certificates if c.type.is_surveyed and not c.type.of_company)
    needs = [need for certificate in on_board for need in needs_of(certificate, today, until)]
    return _choose_mid_terms(fewest_visits(needs, until))


def fewest_visits(needs: Sequence[Need], until: date) -> list[PlannedVisit]:
    """Meet every need that closes before `until`, and any later one that a visit happens to suit.

    A visit on the last day of the need that closes first meets all that an earlier day would, so
    no plan has fewer.
    """
    visits: list[PlannedVisit] = []
    for need in sorted(needs, key=lambda need: need.closes):
        if need.closes < until and not (visits and need.opens <= visits[-1].last_day):
            visits.append(PlannedVisit(need.opens, need.closes, ()))
    for need in sorted(needs, key=lambda need: need.kind == Kind.BOTTOM):
        docking = need.kind == Kind.BOTTOM
        suited = [
            at
            for at, visit in enumerate(visits)
            if need.opens <= visit.last_day and visit.first_day <= need.closes
        ]
        if suited and (need.closes < until or not docking):
            # She docks no sooner than she must.
            at = suited[-1] if docking else suited[0]
            visits[at] = PlannedVisit(
                max(visits[at].first_day, need.opens),
                min(visits[at].last_day, need.closes),
                (*visits[at].needs, need),
            )
    return visits


def needs_of(certificate: Certificate, today: date, until: date) -> Iterator[Need]:
    """List the surveys of its term, and of each term that follows before `until`."""
    type, renewed_on = certificate.type, certificate.term.renewed_on
    old_expiry: date | None = certificate.expiry_for_renewal()
    if certificate.cessation and certificate.cessation.on <= today:
        yield _need(type, INITIAL, today, today - DAY, today)
        renewed_on, old_expiry = today, None
    elif type.interim_months and certificate.term.short:
        need = _need(type, INITIAL, today, certificate.last_day(date.max), today)
        yield need
        renewed_on, old_expiry = need.opens, None
    else:
        found = cycle(certificate)
        owed = [window for window in found.owed if not window.unconfirmed]
        yield from _bottom(certificate, [w for w in owed if w.kind is Kind.BOTTOM], today)
        if not renewed_on:
            renewal, owed = found.renewal, [w for w in owed if w.kind is not Kind.BOTTOM]
            lapsed = renewal.opens <= today and any(window.closes < today for window in owed)
            if not lapsed:
                yield from _periodic(type, owed, today)
            closes = today - DAY if lapsed else renewal.closes
            yield (need := _need(type, Kind.RENEWAL, renewal.opens, closes, today))
            renewed_on = need.opens
    expiry = longest_term(completed_on=renewed_on, old_expiry=old_expiry, type=type).latest
    if renewed_on < min(until, expiry):
        following = Certificate(
            type=type, issued_on=renewed_on, full_survey_on=renewed_on, expires_on=expiry
        )
        yield from needs_of(following, today, until)


def _need(type: CertificateType, kind: str, opens: date, closes: date, today: date) -> Need:
    days = {"opens": max(opens, today), "closes": max(closes, today)}
    return Need(type=type, kind=kind, overdue=closes < today, **days)  # type: ignore[arg-type]


def _periodic(type: CertificateType, owed: list[Window], today: date) -> Iterator[Need]:
    for track in type.tracks:
        windows = [window for window in owed if window.track is track]
        # One late survey answers every missed window, and the open one.
        late = [window for window in windows if window.opens <= today]
        late = late if late and late[0].closes < today else []
        for answered in filter(None, [late, *([w] for w in windows if w not in late)]):
            kinds = [window.kind for window in answered]
            mid_term = track.called(Kind.INTERMEDIATE)
            kind = mid_term if mid_term in kinds else track.kinds[0]
            choice = tuple(w.number for w in answered if w.kind is Kind.ANNUAL_OR_INTERMEDIATE)
            need = _need(type, kind, answered[0].opens, answered[0].closes, today)
            yield replace(need, track=track, choice=choice)


def _bottom(certificate: Certificate, owed: list[Window], today: date) -> Iterator[Need]:
    """The one after the next is 36 months on, unless the term would then still lack its two."""
    for window in owed:
        yield (need := _need(certificate.type, Kind.BOTTOM, today, window.closes, today))
        began, ends = add_years(certificate.term_expiry(date.max), -5), certificate.last_day(today)
        held = sum(day > began for day in certificate.term.bottom_inspections)
        if held + 1 < IN_A_TERM and need.closes < ends and not certificate.term.short:
            yield _need(certificate.type, Kind.BOTTOM, need.closes + DAY, ends, today)


def _choose_mid_terms(visits: list[PlannedVisit]) -> list[PlannedVisit]:
    """Hold each mid-term survey at the second anniversary, unless the third suits it better.

    The third does if she then docks, or has an intermediate anyway, and at the second does not.
    """

    def weight(visit: PlannedVisit) -> bool:
        return visit.docks or any(n.track and n.track.pattern is Pattern.MID for n in visit.needs)

    chosen: dict[tuple[str, Track | None], tuple[PlannedVisit, Need]] = {}
    for visit in visits:
        for need in (need for need in visit.needs if need.choice):
            earlier = chosen.get((need.type.kind, need.track))
            third = INTERMEDIATE_WINDOWS[-1] in need.choice
            if earlier is None or (third and weight(visit) > weight(earlier[0])):
                chosen[need.type.kind, need.track] = visit, need
    mid_terms = [need for _visit, need in chosen.values()]

    def named(need: Need) -> Need:
        if need.track and need in mid_terms:
            return replace(need, kind=need.track.called(Kind.INTERMEDIATE))
        return need

    return [replace(visit, needs=tuple(map(named, visit.needs))) for visit in visits]
