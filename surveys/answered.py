"""Which of her bookings a survey that others held has made needless. Nothing here makes a query."""

from contextlib import suppress
from datetime import date

from regulations.certificates import record as law
from regulations.certificates.cycle import aims_on, cycle
from regulations.dates import add_months
from regulations.reasons import Refusal
from surveys.due.series import Series
from surveys.models import Survey

# [choice] An inspection this long before a booking was made is an earlier one, not the one booked.
BOTTOM_MONTHS = 3


def answered_bookings(
    series: Series, held: Survey, after: law.Certificate | None, today: date
) -> list[Survey]:
    """`series` is as it was without the survey, and `after` its latest certificate with it.

    Entering last year's survey must leave this year's booking alone.
    """
    day, before = held.completed_on, series.in_law[-1] if series.in_law else None
    assert day

    def is_answered(booking: Survey) -> bool:
        if booking.kind in Survey.PERIODIC:
            booked_for = booking.scheduled_for or today
            return bool(before and after and _windows_met(booking, booked_for, before, after))
        if held.kind not in Survey.rivals_of(booking.kind):
            return False
        if held.kind == Survey.Kind.BOTTOM:
            asked_on = min(booking.requested_on, booking.scheduled_for or date.max)
            return day >= add_months(asked_on, -BOTTOM_MONTHS)
        return held.kind not in Survey.FULL or before is None or day > before.issued_on

    return [survey for survey in series.surveys if survey.unfinished and is_answered(survey)]


def _windows_met(
    booking: Survey, day: date, before: law.Certificate, after: law.Certificate
) -> bool:
    owed = {(w.track, w.number) for w in cycle(after).owed if w.kind is not law.Kind.BOTTOM}
    with suppress(Refusal):
        aims = aims_on(before, day, kind=law.Kind(booking.kind), track=booking.track)
        renewed = after.term.renewed_on and not before.term.renewed_on
        met = all((aim.window.track, aim.window.number) not in owed for aim in aims)
        return bool(renewed) or (met and not any(aim.window.held_on for aim in aims))
    return False
