"""Which window one annual or intermediate survey answers, or why it answers none."""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from regulations.certificates.record import Certificate, Endorsement
from regulations.certificates.table import IAPP
from regulations.certificates.types import Kind, Pattern, Provision
from regulations.certificates.windows import Outcome, Window, moved_windows
from regulations.dates import add_months, spell
from regulations.reasons import Refusal

ASSUMED = (Outcome.COVERED, Outcome.PRESUMED)
INTERMEDIATE_WINDOWS = (2, 3)


class Timing(StrEnum):
    IN_WINDOW = "in_window"
    EARLY = "early"
    LATE = "late"


@dataclass(frozen=True, slots=True, kw_only=True)
class Aim:
    """The windows that a survey completed on some day would answer."""

    timing: Timing
    # The open window, the next one if the survey is early, or the last one missed.
    window: Window
    missed: tuple[Window, ...]
    kinds: tuple[Kind, ...]
    presumed: tuple[Window, ...] = ()


def is_unconfirmed(certificate: Certificate, window: Window) -> bool:
    takeover = certificate.term.takeover
    return (
        takeover is not None
        and not takeover.complete_history
        and window.closes < takeover.on
        and window.closes > (takeover.missed_through or date.min)
    )


def latest_new_anniversary(completed_on: date) -> date:
    return add_months(completed_on, 3)


def began_long_before(window: Window, started_on: date, completed_on: date) -> bool:
    """[choice] Whether a survey began over a month before the window that it was completed in."""
    return started_on < add_months(window.opens, -1) and window.opens <= completed_on


def aim(certificate: Certificate, windows: list[Window], survey: Endorsement) -> Aim:
    day = survey.completed_on
    _check_in_term(certificate, survey)
    last_held = max((w.number for w in windows if w.held_on), default=0)
    # What the record says of a window goes before what was assumed about it.
    free = [
        w
        for w in windows
        if w.outcome is Outcome.OWED
        or (survey.recorded and w.outcome in ASSUMED and w.number > last_held)
    ]
    closed = [w for w in free if w.closes < day]
    target = next((w for w in free if w.contains(day)), None)
    timing = Timing.IN_WINDOW
    if target is None and closed and not survey.new_anniversary:
        target, timing = closed[-1], Timing.LATE
    owed = [w for w in closed if w.outcome is Outcome.OWED]
    presumed = [
        w for w in owed if survey.recorded and w is not target and is_unconfirmed(certificate, w)
    ]
    missed = [w for w in owed if w not in presumed]
    if missed:
        target, timing = target or missed[-1], Timing.LATE
    elif target is None:
        target, timing = next((w for w in free if w.opens > day), None), Timing.EARLY
    if target is None and windows and windows[0].track.pattern is Pattern.MID:
        # A flag may ask for more than the one that the instrument does.
        target, timing = windows[0], Timing.IN_WINDOW
    if target is None:
        raise Refusal(
            "No annual or intermediate survey is owed before the certificate expires on "
            f"{spell(certificate.term_expiry(day))}. Hold the renewal survey instead.",
            paragraph=certificate.type.cite(Provision.RENEWAL_SURVEY),
            field="kind",
        )
    kinds = _lawful_kinds(windows, [*missed, target], presumed, recorded=survey.recorded)
    return Aim(
        timing=timing, window=target, missed=tuple(missed), kinds=kinds, presumed=tuple(presumed)
    )


def place(certificate: Certificate, windows: list[Window], survey: Endorsement) -> list[Window]:
    """The windows once `survey` is endorsed. Raises a Refusal if it may not be."""
    found = aim(certificate, windows, survey)
    if found.window.held_on and found.window.outcome is not Outcome.EARLY:
        return windows
    if found.timing is Timing.EARLY and not moves_anniversary(found.window):
        return _place_early(windows, found.window, survey)
    _check_timing(found, survey)
    kind = _check_kind(found, survey)
    day = survey.completed_on
    changed = {w.number: replace(w, outcome=Outcome.PRESUMED) for w in found.presumed}
    for window in (*found.missed, found.window):
        outcome = Outcome.REVALIDATED if window.closes < day else Outcome.HELD
        held_as = kind if _may_be_mid_term(window) else Kind.ANNUAL
        changed[window.number] = replace(window, outcome=outcome, held_on=day, kind=held_as)
    placed = [changed.get(w.number, w) for w in windows]
    if not survey.new_anniversary:
        return placed
    number = found.window.number
    first, *later = moved_windows(
        number=number,
        anniversary=survey.new_anniversary,
        last_number=windows[-1].number,
        expiry=certificate.term_expiry(day),
    )
    first = replace(first, outcome=Outcome.EARLY, held_on=day, kind=kind)
    moved = (replace(w, type=certificate.type, track=found.window.track) for w in (first, *later))
    return [*placed[: number - 1], *moved]


def moves_anniversary(window: Window) -> bool:
    """Whether a survey before this window needs a new anniversary."""
    return window.type.has(Provision.EARLY_SURVEY) and window.track.pattern is not Pattern.MID


def _place_early(windows: list[Window], window: Window, survey: Endorsement) -> list[Window]:
    """[choice] Record an early survey that moves no anniversary. Its window stays owed."""
    if survey.new_anniversary:
        raise Refusal(
            f"The {window.type.title} has no provision for a new anniversary. Leave it empty.",
            paragraph=window.type.instrument,
            field="new_anniversary",
        )
    if not window.type.has(Provision.EARLY_SURVEY):
        return windows
    # It counts for a security certificate, whose expiry comes forward instead.
    return [replace(window, outcome=Outcome.EARLY, held_on=survey.completed_on)]


def _may_be_mid_term(window: Window) -> bool:
    if window.track.pattern is Pattern.FULL:
        return window.number in INTERMEDIATE_WINDOWS
    return window.track.pattern is Pattern.MID


def intermediate_held(windows: list[Window]) -> bool:
    return any(w.held_on and w.kind is Kind.INTERMEDIATE for w in windows)


def _lawful_kinds(
    windows: list[Window], answered: list[Window], presumed: list[Window], *, recorded: bool
) -> tuple[Kind, ...]:
    """The first is what a slot left as "annual/intermediate" counts as [choice]."""
    if (pattern := answered[0].track.pattern) is not Pattern.FULL:
        return (Kind.INTERMEDIATE if pattern is Pattern.MID else Kind.ANNUAL,)
    numbers = {w.number for w in answered}
    if intermediate_held(windows) or numbers.isdisjoint(INTERMEDIATE_WINDOWS):
        return (Kind.ANNUAL,)
    if 3 not in numbers:
        return (Kind.ANNUAL, Kind.INTERMEDIATE)
    second = windows[1]
    # A recorded annual at the third shows that the silent second was the intermediate.
    if recorded and (second.outcome in ASSUMED or second in presumed):
        return (Kind.INTERMEDIATE, Kind.ANNUAL)
    return (Kind.INTERMEDIATE,)


def _check_in_term(certificate: Certificate, survey: Endorsement) -> None:
    day = survey.completed_on
    if day > (last_day := certificate.term_last_day(day)):
        raise Refusal(
            f"The certificate expired after {spell(last_day)}, so a survey on "
            f"{spell(day)} cannot be endorsed on it. Hold a renewal survey instead.",
            paragraph=certificate.type.cite(Provision.TERM),
            field="completed_on",
        )
    if not survey.recorded and day < certificate.term_starts:
        raise Refusal(
            f"{spell(day)} is before the certificate's term began on "
            f"{spell(certificate.term_starts)}. Check the date, or record it as an earlier survey.",
            paragraph=certificate.type.cite(Provision.TERM),
            field="completed_on",
        )


def _check_timing(found: Aim, survey: Endorsement) -> None:
    day, window, new = survey.completed_on, found.window, survey.new_anniversary
    if found.timing is Timing.EARLY:
        latest = latest_new_anniversary(day)
        if new is None or not day <= new <= latest:
            raise Refusal(
                f"{spell(day)} is before the next window, {window.span}, so the anniversary must "
                f"move. Give a new anniversary from {spell(day)} to {spell(latest)}, or complete "
                f"the survey inside the window.{_two_windows(window, survey)}",
                paragraph=window.type.cite(Provision.EARLY_SURVEY),
                field="new_anniversary",
            )
    elif new is not None:
        raise Refusal(
            f"Only a survey before its window moves the anniversary, and {spell(day)} is not "
            f"before {window.span}. Leave the new anniversary empty.",
            paragraph=window.type.cite(Provision.EARLY_SURVEY),
            field="new_anniversary",
        )
    if found.missed and not (survey.revalidates or survey.recorded):
        raise Refusal(
            f"The window {found.missed[0].span} closed with no survey on record, so a survey on "
            f"{spell(day)} is late. A certifier must revalidate the certificate and give a "
            "reason. If that survey was held in time, enter it first.",
            paragraph=window.type.cite(Provision.MISSED_SURVEY),
            field="revalidation_reason",
        )


def _two_windows(window: Window, survey: Endorsement) -> str:
    """Explain the usual cause of an intermediate survey between the second and third windows."""
    third = window.type is IAPP and window.number == INTERMEDIATE_WINDOWS[-1]
    if survey.kind is not Kind.INTERMEDIATE or not third:
        return ""
    return (
        " Class prints one long range for its own intermediate survey, but Annex VI has two "
        "windows, round the second and the third anniversary, and the months between are outside "
        "both. Check that this is the date endorsed on the IAPP certificate."
    )


def _check_kind(found: Aim, survey: Endorsement) -> Kind:
    window = found.window
    # [choice] Where a track has one kind of survey, a list may give it any name.
    if survey.kind is Kind.ANNUAL_OR_INTERMEDIATE or window.track.pattern is not Pattern.FULL:
        return found.kinds[0]
    kind = Kind.INTERMEDIATE if survey.kind is Kind.PERIODICAL else survey.kind
    if kind in found.kinds:
        return kind
    name = window.track.called(Kind.INTERMEDIATE)
    one = f"{'a' if window.track.periodical else 'an'} {name}"
    if Kind.INTERMEDIATE in found.kinds:
        third = next(w for w in (*found.missed, window) if w.number == 3)
        problem = (
            f"No {name} survey was held at the second anniversary, so it is owed at the "
            f"third ({third.span}). Hold this survey as {one} survey."
        )
    else:
        problem = (
            f"There is one {name} survey in a term, at the second or third anniversary. The "
            f"window {window.span} needs an annual survey: hold it as one."
        )
    raise Refusal(problem, paragraph=window.type.citation(window.track.mid_term), field="kind")
