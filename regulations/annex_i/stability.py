"""The intact stability criteria of regulation 25A(2), and the written procedures of 25A(4)."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal
from itertools import pairwise
from typing import Any

from regulations.annex_i import SOURCE
from regulations.annex_i.curves import METHOD
from regulations.annex_i.loading import Condition, Loading
from regulations.efficiency.checking import InvalidInput

AREA, METRES, DEGREES = "m·rad", "m", "°"
DECIMALS = {AREA: 4, METRES: 3, DEGREES: 1}
# [choice] A wider step is accepted, with a warning that straight lines are then a rough fit.
WIDEST_STEP = 10

# [law] 25A(4), by subparagraph. Only a combination carrier may rely on such procedures (25A(3)).
PROCEDURES = {
    "a": "The Administration has approved them",
    "b": "They name the cargo and ballast tanks that may be slack, for each transfer and range of "
    "cargo density, with the criteria still met",
    "c": "The officer in charge of liquid transfer can readily understand them",
    "d": "They set out planned sequences of cargo and ballast transfer",
    "e": "They let attained and required stability be compared, by graph or table",
    "f": "They ask no lengthy calculation of the officer in charge",
    "g": "They say what to do on a departure from the recommended values, and in an emergency",
    "h": "They stand out in the approved trim and stability booklet, at the transfer control "
    "station and in any stability software",
}


@dataclass(frozen=True, slots=True)
class Criterion:
    key: str
    paragraph: str
    name: str
    value: float
    limit: float
    unit: str
    note: str = ""

    @property
    def margin(self) -> float:
        # Rounded so that binary arithmetic cannot fail a value that is exactly on its limit.
        return round(self.value - self.limit, 9) + 0.0

    @property
    def passed(self) -> bool:
        return self.margin >= 0

    def as_json(self) -> dict[str, Any]:
        return {
            "key": self.key,
            "name": self.name,
            "value": round(self.value, 9) + 0.0,
            "limit": self.limit,
            "margin": self.margin,
            "unit": self.unit,
            "passed": self.passed,
            "regulation": self.paragraph,
            "note": self.note,
        }


def assess(loading: Loading) -> dict[str, Any]:
    """Judge each loading condition, as `sextant stability` prints it.

    Raises `InvalidInput` where a curve cannot decide.
    """
    results = []
    for index, condition in enumerate(loading.conditions):
        found = criteria(condition)
        if _hangs_on_the_unseen(condition, found):
            fault = (
                f"the curve of “{condition.name}” is too short to decide: it is still rising at "
                f"{condition.curve.end:g}°, and the verdict depends on its largest GZ"
            )
            raise InvalidInput({f"conditions[{index}].gz": fault})
        results.append(
            {
                "name": condition.name,
                "at_sea": condition.at_sea,
                "passed": all(criterion.passed for criterion in found),
                "criteria": [criterion.as_json() for criterion in found],
                "warnings": list(_warnings(condition)) if condition.at_sea else [],
            }
        )
    return {
        "passed": all(result["passed"] for result in results),
        "conditions": results,
        "method": METHOD,
        "source": f"{SOURCE}, regulation 25A",
    }


def criteria(condition: Condition) -> list[Criterion]:
    """List a condition's criteria with their values. [law] Every limit is a least value."""
    paragraph = "25A(2)(b)(iv)" if condition.at_sea else "25A(2)(a)"
    gm = Criterion("gm", paragraph, "GM at 0°", condition.gm, 0.15, METRES)
    return [*_areas(condition), *_levers(condition), gm] if condition.at_sea else [gm]


def printed(value: float, unit: str, *, signed: bool = False) -> str:
    """Format a value rounded down, so that one which fails never prints as its limit."""
    step = Decimal(1).scaleb(-DECIMALS[unit])
    return format(Decimal(str(value)).quantize(step, ROUND_FLOOR), "+f" if signed else "f")


def figures(criterion: dict[str, Any]) -> dict[str, str]:
    """Format the value, limit and margin of a criterion in a result."""
    return {
        key: printed(criterion[key], criterion["unit"], signed=key == "margin")
        for key in ("value", "limit", "margin")
    }


def _areas(condition: Condition) -> Iterator[Criterion]:
    curve, upper, paragraph = condition.curve, condition.upper_angle, "25A(2)(b)(i)"
    stop = "40°" if upper == 40 else f"{upper:g}° (flooding)"
    yield Criterion("area_0_30", paragraph, "Area to 30°", curve.area(0, 30), 0.055, AREA)
    yield Criterion("area_0_40", paragraph, f"Area to {stop}", curve.area(0, upper), 0.09, AREA)
    # [choice] A ship that floods by 30° has no such area, and so fails.
    beyond, note = (curve.area(30, upper), "") if upper > 30 else (0, "She floods by 30°.")
    yield Criterion("area_30_40", paragraph, f"Area from 30° to {stop}", beyond, 0.03, AREA, note)


def _levers(condition: Condition) -> Iterator[Criterion]:
    # [choice] The text cuts off only the areas at the flooding angle, so the whole curve counts.
    curve = condition.curve
    note = f"The curve ends at {curve.end:g}°, still rising." if curve.rising_at_end else ""
    lever, angle = curve.peak(30)[1], curve.peak()[0]
    name = "Largest GZ at 30° or more"
    yield Criterion("gz_30", "25A(2)(b)(ii)", name, lever, 0.2, METRES, note)
    if 25 <= angle <= 30 and angle < curve.end:
        note = f"Over 30° is preferred. {note}".strip()
    name = "Angle of the largest GZ"
    yield Criterion("angle_of_max_gz", "25A(2)(b)(iii)", name, angle, 25, DEGREES, note)


def _hangs_on_the_unseen(condition: Condition, found: list[Criterion]) -> bool:
    """Tell whether all that fails could be met by the part of a rising curve that was not given."""
    failed = {criterion.key for criterion in found if not criterion.passed}
    if not failed or not failed <= {"gz_30", "angle_of_max_gz"}:
        return False
    # [choice] A curve that ends level or falling, or runs to 90°, has shown its peak.
    return condition.curve.rising_at_end and condition.curve.end < 90


def _warnings(condition: Condition) -> Iterator[str]:
    curve, flooding = condition.curve, condition.flooding_angle
    steps = pairwise(angle for angle, _ in curve.points)
    widest = max(right - left for left, right in steps if left < 40)
    if round(widest, 9) > WIDEST_STEP:
        yield f"Points lie up to {widest:g}° apart, so the areas are rough. Give more points."
    if flooding and flooding < curve.peak()[0]:
        yield f"The largest GZ lies beyond the flooding angle of {flooding:g}°."
    if abs(upright := curve.points[0][1]) >= 0.005:
        yield f"GZ at 0° is {upright:g} m, so she is not upright. Check the curve."
