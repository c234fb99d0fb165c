"""The anniversaries of a term and the window round each (5.1.2 to 5.1.4, 9.8)."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import count

from regulations.certificates.record import Certificate
from regulations.certificates.table import IAPP
from regulations.certificates.types import CertificateType, Kind, Pattern, Provision, Track
from regulations.dates import add_months, add_years, spell
from regulations.reasons import Reason

ANNIVERSARIES = 4


class Outcome(StrEnum):
    OWED = "owed"
    HELD = "held"
    EARLY = "early"
    REVALIDATED = "revalidated"
    # [choice] Already open when the initial or renewal survey was completed.
    COVERED = "covered"
    # [choice] The record of a certificate taken over is silent, but later events imply it.
    PRESUMED = "presumed"


class State(StrEnum):
    UPCOMING = "upcoming"
    OPEN = "open"
    OVERDUE = "overdue"


def state_on(day: date, opens: date | None, closes: date | None) -> State:
    if closes and day > closes:
        return State.OVERDUE
    return State.UPCOMING if opens and day < opens else State.OPEN


@dataclass(frozen=True, slots=True, kw_only=True)
class Window:
    """`number` counts the anniversaries from 1; the renewal and a bottom inspection have 0."""

    number: int
    kind: Kind
    # `date.min` where the law sets no first day.
    opens: date
    due: date
    closes: date
    outcome: Outcome = Outcome.OWED
    held_on: date | None = None
    moved: bool = False
    # Closed before the takeover, and nobody has said whether it was held.
    unconfirmed: bool = False
    type: CertificateType = IAPP
    track: Track = IAPP.tracks[0]

    def contains(self, day: date) -> bool:
        return self.opens <= day <= self.closes

    def state(self, day: date) -> State:
        return state_on(day, self.opens, self.closes)

    @property
    def span(self) -> str:
        first = f"{spell(self.opens)} to" if self.first_day else "up to"
        return f"{first} {spell(self.closes)}"

    @property
    def first_day(self) -> date | None:
        return None if self.opens == date.min else self.opens

    @property
    def words(self) -> str:
        """Name its survey, as in "radio periodical survey"."""
        if self.kind is Kind.BOTTOM:
            return "bottom inspection"
        if self.kind is Kind.RENEWAL:
            return "renewal survey" if self.type.is_surveyed else "renewal"
        kind = self.kind.words.replace("intermediate", self.track.called(Kind.INTERMEDIATE))
        return f"{self.track.name} {kind} survey".strip()

    @property
    def reason(self) -> Reason:
        if self.kind is Kind.RENEWAL:
            return self._of_renewal()
        if self.kind is Kind.BOTTOM:
            text = (
                "Two inspections of the outside of her bottom in a term, at most 36 months apart. "
                f"The next is due by {spell(self.closes)}."
            )
            return Reason(self.type.cite(Provision.BOTTOM_INSPECTION), text)
        track = self.track
        if track.pattern is Pattern.MID:
            margin = ", and three months either side" if track.margin else ""
            text = f"Between the second and the third anniversary{margin}: {self.span}."
            return Reason(self.type.citation(track.mid_term), text)
        moved = f"as changed under {self.type.cite(Provision.EARLY_SURVEY)}"
        source = moved if self.moved else "the day and month of the expiry"
        text = (
            f"Three months either side of anniversary {self.number}, {spell(self.due)}, {source}."
        )
        mid_term = track.called(Kind.INTERMEDIATE)
        if self.kind is Kind.ANNUAL or track.pattern is Pattern.YEARLY:
            return Reason(self.type.citation(track.yearly), text)
        if self.kind is Kind.ANNUAL_OR_INTERMEDIATE:
            text += f" The {mid_term} survey is held at the second or the third."
        elif self.outcome is Outcome.OWED:
            text += f" No {mid_term} survey is on record at the second, so it is owed here."
        return Reason(self.type.citation(track.mid_term), text)

    def _of_renewal(self) -> Reason:
        if not self.first_day:
            text = f"It runs to {spell(self.closes)}, and a new one is needed by then."
            return Reason(self.type.cite(Provision.TERM), text)
        text = f"The renewal opens three months before the expiry, {spell(self.due)}, "
        extended = f"and closes with its extension on {spell(self.closes)}."
        return Reason(
            self.type.cite(Provision.RENEWAL_SURVEY),
            text + (extended if self.closes > self.due else "and closes on it."),
        )


def window_round(
    number: int,
    anniversary: date,
    *,
    moved: bool = False,
    type: CertificateType = IAPP,
    track: Track = IAPP.tracks[0],
) -> Window:
    return Window(
        number=number,
        kind=Kind.ANNUAL,
        opens=add_months(anniversary, -3),
        due=anniversary,
        closes=add_months(anniversary, 3),
        moved=moved,
        type=type,
        track=track,
    )


def anniversary_windows(
    certificate: Certificate, on: date, track: Track | None = None
) -> list[Window]:
    """List the windows of one track, by default the first, before any survey is counted."""
    type = certificate.type
    track = track or type.tracks[0]
    expiry, term = certificate.term_expiry(on), certificate.term
    # Each is counted from the expiry itself, so that 29 February returns in a leap year.
    days = [add_years(expiry, -years) for years in range(ANNIVERSARIES, 0, -1)]
    short = term.short and not certificate.awaits_full_term(on)
    if track.pattern is Pattern.MID:
        opens, closes = add_months(days[1], -track.margin), add_months(days[2], track.margin)
        window = Window(
            number=1,
            kind=Kind.INTERMEDIATE,
            opens=opens,
            due=days[2],
            closes=closes,
            type=type,
            track=track,
        )
        return [] if short and opens <= term.starts_on else [window]
    days = [day for day in days if day > term.starts_on] if short else days
    return [window_round(n, day, type=type, track=track) for n, day in enumerate(days, start=1)]


def moved_windows(
    *, number: int, anniversary: date, last_number: int, expiry: date
) -> list[Window]:
    """9.8: the windows from `number` on, with a further annual where one fits before the expiry."""
    windows = []
    for years in count():
        window = window_round(number + years, add_years(anniversary, years), moved=True)
        if window.number > last_number and window.closes >= expiry:
            break
        windows.append(window)
    return windows


def renewal_window(certificate: Certificate, on: date) -> Window:
    expiry = certificate.shortened_expiry(on) or certificate.term_expiry(on)
    return Window(
        number=0,
        kind=Kind.RENEWAL,
        opens=add_months(expiry, -3) if certificate.type.is_surveyed else date.min,
        due=expiry,
        closes=certificate.term_last_day(on),
        type=certificate.type,
    )
