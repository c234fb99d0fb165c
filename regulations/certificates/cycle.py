"""A term's windows on a given day, found by replaying its endorsements in date order."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import cast

from regulations.certificates import placing
from regulations.certificates.bottom import bottom_windows
from regulations.certificates.placing import Aim, Timing
from regulations.certificates.record import Certificate, Endorsement
from regulations.certificates.types import Kind, Pattern, Track
from regulations.certificates.windows import Outcome, Window, anniversary_windows, renewal_window
from regulations.dates import spell
from regulations.reasons import Refusal


@dataclass(frozen=True, slots=True)
class Cycle:
    windows: tuple[Window, ...]
    renewal: Window
    timings: dict[Endorsement, Timing]
    # Endorsements that the law does not accept as they stand, as after an earlier one is voided.
    misfits: tuple[tuple[Endorsement, Refusal], ...]

    @property
    def owed(self) -> list[Window]:
        return [window for window in self.windows if window.outcome is Outcome.OWED]


def cycle(certificate: Certificate, on: date = date.max) -> Cycle:
    """Work out the windows, counting only what had happened by `on`; by default, everything."""
    if on not in certificate.cycles:
        certificate.cycles[on] = _cycle(certificate, on)
    return cast(Cycle, certificate.cycles[on])


def _cycle(certificate: Certificate, on: date) -> Cycle:
    windows: list[Window] = []
    timings: dict[Endorsement, Timing] = {}
    misfits: dict[Endorsement, Refusal] = {}
    later = any(e.completed_on > on for e in certificate.term.endorsements)
    for track in certificate.type.tracks:
        then = _replay(certificate, track, on)
        whole = _replay(certificate, track, date.max) if later else then
        # A later survey shows what a silent window was, even when we look at an earlier day.
        hindsight = {w.due: w.outcome for w in whole.windows}
        judged = [_judge(certificate, w, hindsight.get(w.due), on) for w in then.windows]
        windows += [_name_kind(window, judged) for window in judged]
        timings |= then.timings
        misfits |= dict(then.misfits)
    windows += bottom_windows(certificate, on)
    windows.sort(key=lambda window: window.closes)
    return Cycle(tuple(windows), renewal_window(certificate, on), timings, tuple(misfits.items()))


def aims_on(
    certificate: Certificate,
    day: date,
    *,
    recorded: bool = False,
    kind: Kind = Kind.ANNUAL_OR_INTERMEDIATE,
    track: str = "",
) -> list[Aim]:
    """Find the window of a survey on `day`, and its lawful kinds, on each track that it is for."""
    survey = Endorsement(kind=kind, completed_on=day, recorded=recorded, track=track)
    earlier, aims = certificate.keeping(lambda e: e.completed_on <= day), []
    for each in _tracks_for(certificate, survey):
        windows = list(_replay(earlier, each, date.max).windows)
        found = placing.aim(certificate, windows, survey)
        aims.append(replace(found, kinds=tuple(map(each.called, found.kinds))))
    return aims


def aim_on(certificate: Certificate, day: date, *, recorded: bool = False) -> Aim:
    """Find the same for a certificate with one track."""
    return aims_on(certificate, day, recorded=recorded)[0]


def endorse(certificate: Certificate, survey: Endorsement) -> Certificate:
    """The certificate with `survey` on it. Raises a Refusal if it may not be endorsed."""
    cessation = certificate.cessation
    if cessation and cessation.on <= survey.completed_on:
        raise Refusal(
            f"The certificate ceased on {spell(cessation.on)} ({cessation.ground}) and cannot be "
            "endorsed. Hold an initial survey for a new certificate.",
            paragraph=cessation.paragraph,
        )
    _tracks_for(certificate, survey)
    if any(map(survey.is_same_survey, certificate.endorsements)):
        raise Refusal(
            f"A survey completed on {spell(survey.completed_on)} is already endorsed. "
            "If that one is wrong, void it first.",
            field="completed_on",
        )
    known = {misfit for misfit, _ in cycle(certificate).misfits}
    endorsed = replace(certificate, endorsements=(*certificate.endorsements, survey))
    for misfit, refusal in cycle(endorsed).misfits:
        if misfit == survey:
            raise refusal
        if misfit not in known:
            raise Refusal(
                f"A survey on {spell(survey.completed_on)} would make the one already endorsed on "
                f"{spell(misfit.completed_on)} unlawful. Check the date, or void that one first.",
                paragraph=refusal.paragraph,
                field="completed_on",
            )
    return endorsed


def _tracks_for(certificate: Certificate, survey: Endorsement) -> list[Track]:
    """Find the tracks that a survey is held for. Raises a Refusal if there is none."""
    type = certificate.type
    if survey.track and survey.track not in type.track_names:
        names = ", ".join(type.track_names) or "none"
        raise Refusal(f"The tracks of the {type.title} are: {names}.", field="track")
    tracks = [track for track in type.tracks if survey.track in ("", track.name)]
    mid_term = [track for track in tracks if track.pattern is Pattern.MID]
    others = [track for track in tracks if track not in mid_term]
    if survey.kind is Kind.ANNUAL:
        tracks = others
    elif survey.kind is Kind.ANNUAL_OR_INTERMEDIATE:
        tracks = others or mid_term
    else:
        tracks = mid_term or others
    if not tracks:
        text = f"The {type.title} has no {survey.kind.words} survey."
        raise Refusal(text, paragraph=type.instrument, field="kind")
    return tracks


def _replay(certificate: Certificate, track: Track, on: date) -> Cycle:
    windows = [_assume(certificate, w) for w in anniversary_windows(certificate, on, track)]
    timings, misfits = {}, []
    for survey in sorted(certificate.term.endorsements, key=lambda e: e.completed_on):
        if survey.completed_on > on:
            break
        try:
            if track in _tracks_for(certificate, survey):
                timing = placing.aim(certificate, windows, survey).timing
                windows = placing.place(certificate, windows, survey)
                timings[survey] = timing
            elif not survey.track and track.pattern is Pattern.YEARLY:
                windows = [_count_as_annual(window, survey) for window in windows]
        except Refusal as refusal:
            misfits.append((survey, refusal))
            windows = _place_alone(certificate, windows, survey)
    if (renewed_on := certificate.term.renewed_on) and renewed_on <= on:
        windows = [_cover(window, renewed_on) for window in windows]
    return Cycle(tuple(windows), renewal_window(certificate, on), timings, tuple(misfits))


def _count_as_annual(window: Window, survey: Endorsement) -> Window:
    """[choice] A class intermediate is also the annual of the window in which it falls."""
    if window.held_on or not window.contains(survey.completed_on):
        return window
    return replace(window, outcome=Outcome.HELD, held_on=survey.completed_on)


def _place_alone(
    certificate: Certificate, windows: list[Window], survey: Endorsement
) -> list[Window]:
    """A survey behind an uncleared miss still answers its own window. The lapse stands."""
    day = survey.completed_on
    missed = {w.number: w for w in windows if w.outcome is Outcome.OWED and w.closes < day}
    masked = [replace(w, outcome=Outcome.HELD) if w.number in missed else w for w in windows]
    with suppress(Refusal):
        return [missed.get(w.number, w) for w in placing.place(certificate, masked, survey)]
    return windows


def _assume(certificate: Certificate, window: Window) -> Window:
    term = certificate.term
    if term.full_survey_on and window.opens <= term.full_survey_on:
        return replace(window, outcome=Outcome.COVERED)
    # [choice] A certificate issued in mid-term answers a doubt, but does not undo a known miss.
    doubt = window.closes < certificate.issued_on and placing.is_unconfirmed(certificate, window)
    if doubt or window.closes < term.presumed_before:
        return replace(window, outcome=Outcome.PRESUMED)
    return window


def _cover(window: Window, renewed_on: date) -> Window:
    if window.outcome is Outcome.OWED and window.contains(renewed_on):
        return replace(window, outcome=Outcome.COVERED)
    return window


def _judge(certificate: Certificate, window: Window, hindsight: Outcome | None, on: date) -> Window:
    if window.outcome is not Outcome.OWED or window.closes >= on:
        return window
    if hindsight is Outcome.REVALIDATED or not placing.is_unconfirmed(certificate, window):
        return window
    succeeded = certificate.succeeded_on and certificate.succeeded_on > window.closes
    if hindsight is Outcome.PRESUMED or succeeded:
        return replace(window, outcome=Outcome.PRESUMED)
    return replace(window, unconfirmed=True)


def _name_kind(window: Window, windows: list[Window]) -> Window:
    """Say which survey a window needs, in its track's own word."""
    kind, track = window.kind, window.track
    undecided = not window.held_on and window.number in placing.INTERMEDIATE_WINDOWS
    if track.pattern is Pattern.FULL and undecided and not placing.intermediate_held(windows):
        last_chance = window.number == 3 and windows[1].outcome is not Outcome.OWED
        kind = Kind.INTERMEDIATE if last_chance else Kind.ANNUAL_OR_INTERMEDIATE
    kind = track.called(kind)
    return window if kind is window.kind else replace(window, kind=kind)
