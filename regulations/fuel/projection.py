"""Her ratings to 2030 if her CII stays as it is while the bands tighten. No law, but a forecast."""

from dataclasses import dataclass
from datetime import date

from regulations.fuel.assessment import Assessment
from regulations.fuel.corrective_plans import Ratings, needs_corrective_plan
from regulations.fuel.rating import Bands, Rating, bands_for
from regulations.fuel.tables import REDUCTIONS


@dataclass(frozen=True, slots=True)
class ProjectedYear:
    year: int
    bands: Bands
    rating: Rating
    # By how much her CII must fall for a C in this year.
    saving_percent: float
    # None where it turns on an earlier rating that is not known.
    needs_plan: bool | None


@dataclass(frozen=True, slots=True)
class Projection:
    attained: float
    # From the assessed year, which is no forecast, to the last that has a reduction factor.
    years: tuple[ProjectedYear, ...]

    @property
    def turns_d(self) -> int | None:
        """The first of the years that is rated D or E."""
        return next((each.year for each in self.years if each.rating >= Rating.D), None)

    @property
    def plan_year(self) -> int | None:
        """The first year whose rating is sure to call for a plan, which is owed the next spring."""
        return next((each.year for each in self.years if each.needs_plan), None)

    @property
    def saving_percent(self) -> float:
        """The saving that keeps her at C in every one of the years."""
        return max(each.saving_percent for each in self.years)


def project(
    assessment: Assessment, earlier: Ratings | None = None, delivered_on: date | None = None
) -> Projection | None:
    """Project a rated year forward; None for any other. `earlier` are her ratings before it.

    [choice] The corrected CII is held, although G5's deduction for cargo shrinks each year.
    """
    value, line, capacity = assessment.attained, assessment.line, assessment.capacity
    if assessment.rating is None or value is None or line is None or capacity is None:
        return None
    ratings, years = dict(earlier or {}), []
    for year in REDUCTIONS:
        if year >= assessment.year and (bands := bands_for(line, capacity, year)):
            rating = ratings[year] = bands.rating(value)
            plan = needs_corrective_plan(year, ratings, delivered_on).applies
            years.append(ProjectedYear(year, bands, rating, bands.saving_for_c(value), plan))
    return Projection(value, tuple(years))
