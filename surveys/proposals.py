"""The surveys that a visit can credit on its days, and why it cannot credit the others.

Nothing here makes a query.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from django.utils.translation import gettext as _

from regulations.certificates import record as law
from regulations.certificates.cycle import aims_on, cycle
from regulations.certificates.placing import moves_anniversary
from regulations.certificates.standing import Status, certificate_standing
from regulations.certificates.types import Kind, Pattern, Provision, Track
from regulations.certificates.windows import Window
from regulations.dates import add_months, spell
from regulations.reasons import Reason, Refusal
from surveys.due.items import every_item
from surveys.due.other_certificates import other_statuses
from surveys.due.records import ShipRecords
from surveys.due.series import Series
from surveys.models import DueItem, DueKind, Survey

# A renewal may be held from the fourth annual on, so from then it is listed beside that.
RENEWAL_LISTED_MONTHS = 15


class Credit(StrEnum):
    YES = "yes"
    # These two can be held all the same, at the price that the reason names.
    EARLY = "early"
    LATE = "late"
    NO = "no"


@dataclass(frozen=True, kw_only=True)
class Proposal:
    certificate_kind: str
    # The kinds that it may be held as, the likeliest first.
    kinds: tuple[str, ...]
    credit: Credit
    reason: Reason
    track: str = ""
    # The days of the visit on which it counts, where it does.
    days: tuple[date, date] | None = None
    # The unfinished survey that already does this job.
    booking: Survey | None = None

    @property
    def kind(self) -> str:
        return self.kinds[0]

    @property
    def key(self) -> str:
        """Name it among the proposals of one visit."""
        own = self.booking.pk if self.booking and self.kind == Survey.Kind.ADDITIONAL else ""
        return "-".join(map(str, filter(None, (self.certificate_kind, self.track, self.kind, own))))

    @property
    def title(self) -> str:
        survey = Survey(certificate_kind=self.certificate_kind, track=self.track, kind=self.kind)
        return survey.title_as(self.kinds)


@dataclass(frozen=True)
class _Call:
    first_day: date
    last_day: date
    docks: bool
    by_others: bool

    def within(self, opens: date, closes: date) -> tuple[date, date] | None:
        first, last = max(opens, self.first_day), min(closes, self.last_day)
        return (first, last) if first <= last else None


def propose(
    records: ShipRecords,
    first_day: date,
    last_day: date,
    *,
    today: date,
    docks: bool = False,
    by_others: bool = False,
) -> list[Proposal]:
    """List the next surveys of each of her certificates, with what these days would do for each."""
    if records.withdrawn_by(first_day):
        return []
    call, found = _Call(first_day, last_day, docks, by_others), []
    items = every_item(records, max(today, first_day))
    for series in surveyed_series(records, last_day):
        own = (_with_booking(series, each) for each in _of_certificate(series, call))
        found += [_with_printed_range(each, items, call) for each in own]
    for item in items:
        if item.kind in (DueKind.INITIAL, DueKind.ADDITIONAL, *Survey.EFFICIENCY):
            found += _of_item(records.series(item.certificate_kind or "IAPP"), item, call)
    return found


def surveyed_series(records: ShipRecords, on: date) -> list[Series]:
    """List the certificates that she holds on a day and that have surveys, the IAPP first."""
    others = [
        each.series
        for each in other_statuses(records, on)
        if each.standing.status is not Status.NOT_REQUIRED
    ]
    return [s for s in (records.series(), *others) if s.type.is_surveyed and s.on(on)]


def _of_certificate(series: Series, call: _Call) -> Iterator[Proposal]:
    current = series.on(call.last_day)
    assert current, "surveyed_series lists only what she holds."
    (record, certificate), type = current, series.type
    first = type.tracks[0].kinds[0] if type.tracks else Kind.RENEWAL
    barred = Proposal(
        certificate_kind=series.kind, kinds=(first,), credit=Credit.NO, reason=Reason("", "")
    )
    standing = certificate_standing(certificate, call.first_day)
    if type.of_company:
        text = _("It is the company's, and is surveyed at the company's office, not on board.")
        yield replace(barred, reason=Reason(type.cite_survey(first), text))
    elif done := series.awaiting_certificate(date.max):
        text = _("%(survey)s completed on %(day)s. Its certificate must be on record first.")
        text %= {"survey": done, "day": spell(done.completed_on or done.requested_on)}
        yield replace(barred, reason=Reason(type.cite(Provision.NEED), text))
    elif standing.status is Status.CEASED:
        text = f"{standing.reason.text} {_('Nothing can be endorsed on it.')}"
        yield replace(barred, reason=Reason(standing.reason.paragraph, text))
    elif record.short_term and type.interim_months:
        text = _("Her interim certificate runs to %s.") % spell(certificate.last_day(date.max))
        reason, days = Reason(type.cite(Provision.TERM), text), (call.first_day, call.last_day)
        yield replace(barred, kinds=("initial",), credit=Credit.YES, reason=reason, days=days)
    else:
        yield from _of_cycle(certificate, call)


def _of_cycle(certificate: law.Certificate, call: _Call) -> Iterator[Proposal]:
    found, type = cycle(certificate), certificate.type
    owed = [window for window in found.owed if window.kind is not Kind.BOTTOM]
    renewal, periodic = _renewal(found.renewal, call), []
    if renewal.credit is Credit.EARLY:
        for track in type.tracks:
            if windows := [window for window in owed if window.track is track]:
                periodic.append(_periodic(certificate, track, windows, call))
    yield from _intermediate_as_annual(periodic)
    near = call.last_day >= add_months(found.renewal.due, -RENEWAL_LISTED_MONTHS)
    if (near or not periodic) and not certificate.term.renewed_on:
        yield renewal
    if type.has(Provision.BOTTOM_INSPECTION):
        yield _bottom(certificate, [w for w in found.owed if w.kind is Kind.BOTTOM], call)


def _in_window(window: Window, kinds: tuple[str, ...], call: _Call) -> Proposal:
    """Propose a window's survey, as early if the visit does not reach the window."""
    days = call.within(window.opens, window.closes)
    text = _("Its window is %s.") % window.span
    if days is None:
        text = _("Its window does not open until %s.") % spell(window.opens)
    elif days[0] > call.first_day:
        text += " " + _("Complete it on or after %s.") % spell(days[0])
    elif days[1] < call.last_day:
        text += " " + _("Complete it by %s.") % spell(days[1])
    return Proposal(
        certificate_kind=window.type.kind,
        kinds=kinds,
        track="" if window.kind in (Kind.RENEWAL, Kind.BOTTOM) else window.track.name,
        credit=Credit.YES if days else Credit.EARLY,
        reason=Reason(window.reason.paragraph, text),
        days=days,
    )


def _late(proposal: Proposal, window: Window) -> Proposal:
    text = _(
        "Its last day, %s, is before the visit. A late survey needs a certifier, who gives a "
        "reason for revalidating."
    )
    reason = Reason(window.type.cite(Provision.MISSED_SURVEY), text % spell(window.closes))
    return replace(proposal, credit=Credit.LATE, reason=reason, days=None)


def _periodic(
    certificate: law.Certificate, track: Track, owed: list[Window], call: _Call
) -> Proposal:
    closed = [window for window in owed if window.closes < call.first_day]
    window = next((each for each in owed if each not in closed), owed[-1])
    kind = Kind.INTERMEDIATE if track.pattern is Pattern.MID else Kind.ANNUAL_OR_INTERMEDIATE
    day = min(max(call.first_day, window.opens), call.last_day)
    proposal = _in_window(window, track.kinds[:1], call)
    try:
        aim = aims_on(certificate, day, recorded=call.by_others, kind=kind, track=track.name)[0]
    except Refusal as refusal:
        return replace(proposal, credit=Credit.NO, reason=Reason("", str(refusal)), days=None)
    proposal = replace(proposal, kinds=aim.kinds)
    if missed := [each for each in closed if not each.unconfirmed]:
        return _late(proposal, missed[0])
    # Another's survey inside its window implies the earlier ones. The office's own does not.
    if closed and not (call.by_others and proposal.days):
        text = _(
            "No survey is on record for the window %s. Enter it, or confirm that it was missed."
        )
        reason = Reason(certificate.type.cite(Provision.MISSED_SURVEY), text % closed[0].span)
        return replace(proposal, credit=Credit.NO, reason=reason, days=None)
    if proposal.days:
        return proposal
    if not certificate.type.has(Provision.EARLY_SURVEY):
        return replace(proposal, credit=Credit.NO)
    price = _("Held before then, it brings the expiry forward.")
    if moves_anniversary(window):
        price = _("Held before then, it moves the anniversary.")
    paragraph = certificate.type.cite(Provision.EARLY_SURVEY)
    return replace(proposal, reason=Reason(paragraph, f"{proposal.reason.text} {price}"))


def _intermediate_as_annual(proposals: list[Proposal]) -> list[Proposal]:
    """Join an annual to an intermediate that counts as it, as that of class does."""
    days = [each.days for each in proposals if each.days and not each.track]
    if len(days) < 2:
        return proposals
    annual, intermediate = proposals
    both = max(first for first, _last in days), min(last for _first, last in days)
    text = f"{intermediate.reason.text} {_('It counts as the annual survey too.')}"
    joined = replace(
        intermediate,
        kinds=(*intermediate.kinds, *annual.kinds),
        reason=replace(intermediate.reason, text=text),
        days=both,
    )
    return [joined] if both[0] <= both[1] else proposals


def _renewal(window: Window, call: _Call) -> Proposal:
    proposal = _in_window(window, (Kind.RENEWAL,), call)
    if window.closes < call.first_day:
        text = _("Its last day, %s, is before the visit: she is uncovered between.")
        reason = Reason(window.type.cite(Provision.LATE_RENEWAL), text % spell(window.closes))
        days = (call.first_day, call.last_day)
        return replace(proposal, credit=Credit.YES, reason=reason, days=days)
    if proposal.days:
        return proposal
    text = f"{proposal.reason.text} {_('Held before then, the new term ends sooner.')}"
    return replace(proposal, reason=Reason(window.type.cite(Provision.EARLY_RENEWAL), text))


def _bottom(certificate: law.Certificate, owed: list[Window], call: _Call) -> Proposal:
    type = certificate.type
    text = (
        _("The next is due by %s.") % spell(owed[0].closes)
        if owed
        else _("No recent one is on record.")
    )
    if not call.docks:
        text = f"{_('Only if she docks.')} {text}"
    proposal = Proposal(
        certificate_kind=type.kind,
        kinds=(Kind.BOTTOM,),
        credit=Credit.YES if call.docks else Credit.NO,
        reason=Reason(type.cite(Provision.BOTTOM_INSPECTION), text),
        days=call.within(date.min, owed[0].closes if owed else date.max) if call.docks else None,
    )
    if not call.docks or proposal.days:
        return proposal
    if owed[0].unconfirmed:
        return replace(proposal, days=(call.first_day, call.last_day))
    return _late(proposal, owed[0])


def _of_item(series: Series, item: DueItem, call: _Call) -> Iterator[Proposal]:
    """Propose a survey that has no window: an initial, additional or energy efficiency one."""
    if series.type.of_company:
        return
    days = call.within(item.opens or date.min, date.max)
    text = item.reason
    if item.opens and not days:
        text = _("It is not called for until %s.") % spell(item.opens)
    yield Proposal(
        certificate_kind=series.kind,
        kinds=(item.kind,),
        credit=Credit.YES if days else Credit.EARLY,
        reason=Reason(item.regulation, text),
        days=days,
        booking=item.survey if item.survey and item.survey.unfinished else None,
    )


def _with_printed_range(proposal: Proposal, items: list[DueItem], call: _Call) -> Proposal:
    """Warn where the law credits these days, but the range that the issuer printed does not."""
    for item in items:
        same = (item.certificate_kind, item.track) == (proposal.certificate_kind, proposal.track)
        if not (same and proposal.days and item.printed_closes and item.closes):
            continue
        job = item.kind in Survey.rivals_of(proposal.kind)
        ours = job and call.within(item.opens or date.min, item.closes)
        if ours and not call.within(item.printed_opens or date.min, item.printed_closes):
            text = _("These days are outside the range that its issuer printed, which ends on %s.")
            text = f"{proposal.reason.text} {text % spell(item.printed_closes)}"
            return replace(proposal, reason=replace(proposal.reason, text=text))
    return proposal


def _with_booking(series: Series, proposal: Proposal) -> Proposal:
    for survey in series.surveys:
        tracks = {survey.track, proposal.track} - {""}
        if survey.unfinished and survey.kind in Survey.rivals_of(proposal.kind) and len(tracks) < 2:
            # The annual and the intermediate of class are separate jobs.
            apart = len(series.type.tracks) > 1 and not series.type.track_names
            if not apart or survey.kind in proposal.kinds:
                return replace(proposal, booking=survey)
    return proposal
