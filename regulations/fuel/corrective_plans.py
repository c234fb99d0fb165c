"""When a poor rating calls for a plan of corrective actions: 28.7."""

from collections.abc import Mapping
from datetime import date

from regulations.efficiency.seemp import LATE_DELIVERY_MONTH
from regulations.fuel.rating import Rating
from regulations.fuel.tables import FIRST_RATED_YEAR
from regulations.reasons import Reason, Verdict

# By year. None: she is known to have no rating for it. A year left out is unknown.
Ratings = Mapping[int, Rating | None]


def delivered_late_in(year: int, delivered_on: date | None) -> bool:
    """Tell whether she was delivered from 1 October of that year."""
    return delivered_on is not None and (
        delivered_on.year == year and delivered_on.month >= LATE_DELIVERY_MONTH
    )


def needs_corrective_plan(year: int, ratings: Ratings, delivered_on: date | None = None) -> Verdict:
    """Tell whether the rating of `year` calls for a plan: one E, or a third D running. [law]

    [choice] D-E-D calls for one only in the E year, a fourth D calls for another, a sale resets
    nothing, and a year without a rating breaks the run.
    [unconfirmed] The year of a delivery from 1 October is rated, but does not count.
    """
    first = max(FIRST_RATED_YEAR, delivered_on.year if delivered_on else 0)
    if year < first:
        return _verdict(False, f"She has no rating for {year}")
    if delivered_late_in(year, delivered_on):
        text = f"She was delivered from 1 October {year}, so that year does not count [unconfirmed]"
        return _verdict(False, text)
    if year not in ratings:
        return _cannot_tell([year])
    rating = ratings[year]
    if rating is None:
        return _verdict(False, f"She has no rating for {year}")
    if rating == Rating.E:
        return _verdict(True, f"She is rated E for {year}")
    if rating != Rating.D:
        return _verdict(False, f"She is rated {rating} for {year}")
    before = (year - 2, year - 1)
    if (
        before[0] < first
        or delivered_late_in(before[0], delivered_on)
        or any(ratings[each] != Rating.D for each in before if each in ratings)
    ):
        return _verdict(False, f"Her D for {year} is not the third running")
    if unknown := [each for each in before if each not in ratings]:
        return _cannot_tell(unknown)
    return _verdict(True, f"She is rated D for {year - 2}, {year - 1} and {year}")


def target_year(year: int) -> int:
    """Give the year in which the plan for `year` is to bring her to C or better. [unconfirmed]"""
    return year + 2


def _verdict(applies: bool, text: str) -> Verdict:
    return Verdict(applies, Reason("28.7", text))


def _cannot_tell(years: list[int]) -> Verdict:
    missing = tuple(f"rating for {year}" for year in years)
    text = f"Cannot tell whether she needs a corrective plan without her {' and '.join(missing)}"
    return Verdict(None, Reason("28.7", text), missing)
