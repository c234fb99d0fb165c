"""The required CII (28.4) and the five bands around it (28.6)."""

from dataclasses import dataclass
from enum import StrEnum
from math import isclose

from regulations.fuel.tables import REDUCTIONS, Line

BOUNDARY_NAMES = ("A/B", "B/C", "C/D", "D/E")


class Rating(StrEnum):
    A = "A"
    B = "B"
    C = "C"
    D = "D"
    E = "E"


@dataclass(frozen=True, slots=True)
class Bands:
    year: int
    reference: float
    reduction_percent: float
    required: float
    boundaries: tuple[float, ...]  # as BOUNDARY_NAMES

    def rating(self, attained: float) -> Rating:
        """Rate a CII. [choice] Nothing is rounded, and a tie takes the better rating."""
        for rating, boundary in zip(Rating, self.boundaries, strict=False):
            # The tolerance only undoes the error of binary fractions.
            if attained <= boundary or isclose(attained, boundary, rel_tol=1e-12):
                return rating
        return Rating.E

    def saving_for_c(self, attained: float) -> float:
        """Give the per cent by which a CII must fall to be rated C; 0 if it is C or better."""
        if self.rating(attained) <= Rating.C:
            return 0.0
        return 100 * (1 - self.boundaries[2] / attained)


def bands_for(line: Line, capacity: float, year: int) -> Bands | None:
    """Work out a year's bands; None for a year without a reduction factor."""
    if year not in REDUCTIONS:
        return None
    reference = line.a * line.size(capacity) ** -line.c
    required = (1 - REDUCTIONS[year] / 100) * reference
    boundaries = tuple(required * multiplier for multiplier in line.multipliers)
    return Bands(year, reference, REDUCTIONS[year], required, boundaries)


def printed(cii: float) -> str:
    """Spell a CII with three decimals, as class societies do. [choice]"""
    return f"{cii:.3f}"
