"""The anniversaries of a term and the window round each (5.1.2 to 5.1.4, 9.8)."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import count

from regulations.certificates.record import Certificate, Kind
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
    """`number` counts the anniversaries from 1; the renewal has 0."""

    number: int
    kind: Kind
    opens: date
    due: date
    closes: date
    outcome: Outcome = Outcome.OWED
    held_on: date | None = None
    moved: bool = False
    # Closed before the takeover, and nobody has said whether it was held.
    unconfirmed: bool = False

    def contains(self, day: date) -> bool:
        return self.opens <= day <= self.closes

    def state(self, day: date) -> State:
        return state_on(day, self.opens, self.closes)

    @property
    def span(self) -> str:
        return f"{spell(self.opens)} to {spell(self.closes)}"

    @property
    def reason(self) -> Reason:
        if self.kind is Kind.RENEWAL:
            text = f"The renewal opens three months before the expiry, {spell(self.due)}, "
            extended = f"and closes with its extension on {spell(self.closes)}."
            return Reason(
                "5.1.2", text + (extended if self.closes > self.due else "and closes on it.")
            )
        source = "as changed under 9.8" if self.moved else "the day and month of the expiry"
        text = (
            f"Three months either side of anniversary {self.number}, {spell(self.due)}, {source}."
        )
        if self.kind is Kind.ANNUAL_OR_INTERMEDIATE:
            text += " The intermediate survey is held at the second or the third."
        elif self.kind is Kind.INTERMEDIATE and self.outcome is Outcome.OWED:
            text += " No intermediate survey is on record at the second, so it is owed here."
        return Reason(self.kind.paragraph, text)


def window_round(number: int, anniversary: date, *, moved: bool = False) -> Window:
    return Window(
        number=number,
        kind=Kind.ANNUAL,
        opens=add_months(anniversary, -3),
        due=anniversary,
        closes=add_months(anniversary, 3),
        moved=moved,
    )


def anniversary_windows(certificate: Certificate, on: date) -> list[Window]:
    expiry, term = certificate.term_expiry(on), certificate.term
    # Each is counted from the expiry itself, so that 29 February returns in a leap year.
    days = [add_years(expiry, -years) for years in range(ANNIVERSARIES, 0, -1)]
    if term.short and not certificate.awaits_full_term(on):
        days = [day for day in days if day > term.starts_on]
    return [window_round(number, day) for number, day in enumerate(days, start=1)]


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
    expiry = certificate.term_expiry(on)
    return Window(
        number=0,
        kind=Kind.RENEWAL,
        opens=add_months(expiry, -3),
        due=expiry,
        closes=certificate.term_last_day(on),
    )
