"""Loading conditions as they are given, and the faults that make one unfit to judge."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from regulations.annex_i.curves import Curve
from regulations.efficiency.checking import Flag, InvalidInput, Strict, Text, between, read

MOST_CONDITIONS = 2000
MOST_POINTS = 2000
# Longer than any ship's lever, and shorter than most curves given in centimetres.
LONGEST_LEVER = 20

Angle = Annotated[float, between(0, 180, "Degrees of heel")]
Lever = Annotated[float, between(-LONGEST_LEVER, LONGEST_LEVER, "Metres")]


class Condition(Strict):
    name: Text
    at_sea: Flag
    gm: Annotated[float, between(-20, 100, "Metres, at 0°, corrected for free surfaces")]
    flooding_angle: Annotated[float, between(1, 180, "Degrees")] | None = None
    gz: Annotated[tuple[tuple[Angle, Lever], ...], Field(max_length=MOST_POINTS)] | None = None

    @property
    def curve(self) -> Curve:
        return Curve(self.gz or ())

    @property
    def upper_angle(self) -> float:
        """Return the angle at which the areas stop: 40°, or the flooding angle if that is less."""
        return min(40, self.flooding_angle or 40)


class Loading(Strict):
    conditions: Annotated[tuple[Condition, ...], Field(max_length=MOST_CONDITIONS)]


def read_loading(data: object) -> Loading:
    """Read loading conditions. Raises `InvalidInput`, naming each field at fault."""
    if not isinstance(data, dict):
        raise InvalidInput({"conditions": 'is missing: give an object, {"conditions": [...]}'})
    loading = read(Loading, data)
    if not loading.conditions:
        raise InvalidInput({"conditions": "must hold at least one loading condition"})
    faults = {
        f"conditions[{index}].gz": fault
        for index, condition in enumerate(loading.conditions)
        if (fault := next(_curve_faults(condition), ""))
    }
    if faults:
        raise InvalidInput(faults)
    return loading


def _curve_faults(condition: Condition) -> Iterator[str]:
    curve, angles = f"the curve of “{condition.name}”", [a for a, _ in condition.gz or ()]
    for before, angle in pairwise(angles):
        if angle == before:
            yield f"{curve} has the angle {angle:g}° repeated: give each angle once"
        elif angle < before:
            yield f"{curve} is not sorted: {angle:g}° follows {before:g}°, and angles must increase"
    if not condition.at_sea:
        return
    needed = max(30, condition.upper_angle)
    if not angles:
        yield f"{curve} is missing: a condition at sea needs GZ from 0° to {needed:g}° or more"
    elif angles[0] != 0:
        yield f"{curve} starts at {angles[0]:g}°: add its point at 0°, as it is never extrapolated"
    elif angles[-1] < needed:
        yield (
            f"{curve} is too short to decide: it ends at {angles[-1]:g}° and must reach "
            f"{needed:g}°, as it is never extrapolated"
        )
