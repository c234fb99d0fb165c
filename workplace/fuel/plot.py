"""Where to draw a ship's yearly CII against the five bands, in the SVG's own units."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from regulations.fuel.rating import Bands, Rating, printed
from workplace.technical_files.plot import ticks

# Narrow enough for its text to be read on a phone.
WIDTH, HEIGHT = 440, 270
LEFT, RIGHT, TOP, BOTTOM = 34, 420, 22, 246
RADIUS = 9


@dataclass(frozen=True)
class Point:
    attained: float
    rating: Rating
    projected: bool = False


def draw(bands: Mapping[int, Bands], points: Mapping[int, Point]) -> dict[str, Any]:
    """Lay out a column of bands for each year, with her CII in those years that have a point."""
    values = [value for each in bands.values() for value in each.boundaries]
    values += [point.attained for point in points.values()]
    margin = (max(values) - min(values)) / 8
    low, high = max(min(values) - margin, 0), max(values) + margin
    width = (RIGHT - LEFT) / len(bands)

    def y(value: float) -> float:
        return round(BOTTOM - (value - low) / (high - low) * (BOTTOM - TOP), 1)

    columns: list[dict[str, Any]] = []
    for at, (year, each) in enumerate(sorted(bands.items())):
        edges = pairwise(map(y, (low, *each.boundaries, high)))
        boxes = [
            {"rating": rating, "y": top, "height": round(foot - top, 1), "middle": (top + foot) / 2}
            for rating, (foot, top) in zip(Rating, edges, strict=True)
        ]
        left, point = round(LEFT + at * width, 1), points.get(year)
        columns.append(
            {
                "year": year,
                "left": left,
                "middle": round(left + width / 2, 1),
                "boxes": boxes,
                "required": y(each.required),
                "right": round(left + width - 1, 1),
                "point": point,
                "y": point and y(point.attained),
                "attained": point and printed(point.attained),
            }
        )
    return {
        "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "bottom": BOTTOM},
        "column_width": round(width - 1, 1),
        "radius": RADIUS,
        "columns": columns,
        "lines": [
            (before, after) for before, after in pairwise(columns) if before["y"] and after["y"]
        ],
        "ticks": [(y(tick), f"{tick:.4g}") for tick in ticks(low, high) if low <= tick <= high],
    }
