"""A term's windows on a given day, found by replaying its endorsements in date order."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from regulations.certificates import placing
from regulations.certificates.placing import Aim, Timing
from regulations.certificates.record import Certificate, Endorsement, Kind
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
    """Counts only what had happened by `on`; by default, everything on record."""
    then = _replay(certificate, on)
    later = any(e.completed_on > on for e in certificate.term.endorsements)
    whole = _replay(certificate, date.max) if later else then
    # A later survey settles what a silent window was, even when we look at an earlier day.
    hindsight = {w.due: w.outcome for w in whole.windows}
    windows = [_judge(certificate, w, hindsight.get(w.due), on) for w in then.windows]
    return replace(then, windows=tuple(_name_kind(window, windows) for window in windows))


def aim_on(certificate: Certificate, day: date, *, recorded: bool = False) -> Aim:
    """What a survey completed on `day` would settle, and the kinds that it may be."""
    survey = Endorsement(kind=Kind.ANNUAL_OR_INTERMEDIATE, completed_on=day, recorded=recorded)
    before = _replay(certificate.keeping(lambda e: e.completed_on <= day), date.max)
    return placing.aim(certificate, list(before.windows), survey)


def endorse(certificate: Certificate, survey: Endorsement) -> Certificate:
    """The certificate with `survey` on it. Raises a Refusal if it may not be endorsed."""
    cessation = certificate.cessation
    if cessation and cessation.on <= survey.completed_on:
        raise Refusal(
            f"The certificate ceased on {spell(cessation.on)} ({cessation.ground}) and cannot be "
            "endorsed. Hold an initial survey for a new certificate.",
            paragraph=cessation.paragraph,
        )
    if any(e.completed_on == survey.completed_on for e in certificate.endorsements):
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


def _replay(certificate: Certificate, on: date) -> Cycle:
    windows = [_assume(certificate, w) for w in anniversary_windows(certificate, on)]
    timings, misfits = {}, []
    for survey in sorted(certificate.term.endorsements, key=lambda e: e.completed_on):
        if survey.completed_on > on:
            break
        try:
            timing = placing.aim(certificate, windows, survey).timing
            windows = placing.place(certificate, windows, survey)
            timings[survey] = timing
        except Refusal as refusal:
            misfits.append((survey, refusal))
            windows = _place_alone(certificate, windows, survey)
    if (renewed_on := certificate.term.renewed_on) and renewed_on <= on:
        windows = [_cover(window, renewed_on) for window in windows]
    return Cycle(tuple(windows), renewal_window(certificate, on), timings, tuple(misfits))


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
    if window.held_on or window.number not in placing.INTERMEDIATE_WINDOWS:
        return window
    if placing.intermediate_held(windows):
        return window
    if window.number == 3 and windows[1].outcome is not Outcome.OWED:
        return replace(window, kind=Kind.INTERMEDIATE)
    return replace(window, kind=Kind.ANNUAL_OR_INTERMEDIATE)
