"""A GZ curve: the given points joined by straight lines, and never extended past them [choice]."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise
from math import fsum, radians

# Degrees of heel, and the righting lever in metres.
Point = tuple[float, float]
METHOD = "Trapezoidal rule, with GZ interpolated linearly at 30°, 40° and the flooding angle."


@dataclass(frozen=True, slots=True)
class Curve:
    """Two points or more, by rising angle."""

    points: tuple[Point, ...]

    @property
    def end(self) -> float:
        return self.points[-1][0]

    @property
    def rising_at_end(self) -> bool:
        return self.points[-1][1] > self.points[-2][1]

    def lever(self, angle: float) -> float:
        if not self.points[0][0] <= angle <= self.end:
            raise ValueError(f"The curve does not reach {angle:g}°.")
        at = bisect_right(self.points, angle, key=lambda point: point[0]) - 1
        if self.points[at][0] == angle:
            return self.points[at][1]
        (left, low), (right, high) = self.points[at : at + 2]
        return low + (high - low) * (angle - left) / (right - left)

    def between(self, start: float, stop: float) -> list[Point]:
        inner = [point for point in self.points if start < point[0] < stop]
        return [(start, self.lever(start)), *inner, (stop, self.lever(stop))]

    def area(self, start: float, stop: float) -> float:
        """Return the area under the curve in metre-radians. A negative lever counts against it."""
        strips = pairwise(self.between(start, stop))
        return radians(fsum((b - a) * (low + high) / 2 for (a, low), (b, high) in strips))

    def peak(self, start: float = 0) -> Point:
        """Return the point of the largest lever from `start` on; of equal ones, the first."""
        return max(self.between(start, self.end), key=lambda point: point[1])
