"""Figures that could be true, but probably are not. Every limit is a [choice]."""

from collections.abc import Iterator

from regulations.fuel.corrections import doubtful_claims
from regulations.fuel.figures import FieldWarning, Figures

# Both are about twice what the largest ships burn.
MOST_TONNES_A_DAY = 600
MOST_TONNES_A_MILE = 2
LEAST_TONNES_A_MILE = 0.005
USUAL_KNOTS = (3, 30)
HIGH_SPEED_KNOTS = 45
STOCK_TOLERANCE = 0.01


def implausible(figures: Figures, days: int) -> Iterator[FieldWarning]:
    """Warn of what is unlikely in the figures of so many days."""
    yield from _consumption(figures, days)
    yield from _speed(figures)
    yield from doubtful_claims(figures)
    for i, use in enumerate(figures.fuels):
        if use.stock and abs(use.stock.consumed - use.tonnes) > max(
            1, STOCK_TOLERANCE * use.tonnes
        ):
            text = (
                f"The stocks and bunkers of {use.label} leave {use.stock.consumed:,.1f} t "
                f"consumed, but {use.tonnes:,.1f} t are reported."
            )
            yield FieldWarning(f"fuels[{i}].stock", text)


def _consumption(figures: Figures, days: int) -> Iterator[FieldWarning]:
    tonnes, miles = figures.total_tonnes, figures.distance
    if tonnes > MOST_TONNES_A_DAY * days:
        rate = f"{tonnes / days:,.0f} t a day"
    elif miles and tonnes > MOST_TONNES_A_MILE * miles:
        rate = f"{tonnes / miles:,.1f} t a mile"
    else:
        if tonnes < LEAST_TONNES_A_MILE * miles:
            yield FieldWarning("fuels", f"{tonnes:,g} t is very little for {miles:,.0f} miles.")
        return
    i, most = max(enumerate(figures.fuels), key=lambda each: each[1].tonnes)
    text = f"Her fuel comes to {rate}. Is {most.tonnes:,.0f} in kilograms? Give tonnes."
    yield FieldWarning(f"fuels[{i}].tonnes", text)


def _speed(figures: Figures) -> Iterator[FieldWarning]:
    """The limits are wide, since miles sailed while not under way count too: MEPC.412(84)."""
    hours, miles = figures.hours_under_way, figures.distance
    low, high = USUAL_KNOTS[0], HIGH_SPEED_KNOTS if figures.high_speed_craft else USUAL_KNOTS[1]
    if hours == 0 and miles:
        yield FieldWarning("hours_under_way", f"She sailed {miles:,.0f} miles in no hours.")
    elif hours and not low <= miles / hours <= high:
        text = f"{miles:,.0f} miles in {hours:,.0f} hours is a speed of {miles / hours:,.1f} knots."
        yield FieldWarning("hours_under_way", text)
