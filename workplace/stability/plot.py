"""Where everything lies on the drawing of a GZ curve."""

from collections.abc import Iterable
from math import ceil, floor
from typing import Any

from regulations.annex_i.curves import Curve, Point

LEFT, RIGHT, TOP, BOTTOM = 44, 468, 22, 226
STEPS = (0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10)


def plot(gz: Iterable[Point], flooding_angle: float | None) -> dict[str, Any]:
    """Lay out a GZ curve. Coordinates are text, so that no locale gives them a comma."""
    curve = Curve(tuple((heel, lever) for heel, lever in gz))
    levers = [0, 0.25, *(lever for _, lever in curve.points)]
    step = next(step for step in STEPS if (max(levers) - min(levers)) / step <= 6)
    ticks = [n * step for n in range(floor(min(levers) / step), ceil(max(levers) / step) + 1)]
    width, upper = 10 * ceil(curve.end / 10), min(40, flooding_angle or 40)

    def x(heel: float) -> str:
        return f"{LEFT + (RIGHT - LEFT) * heel / width:.1f}"

    def y(lever: float) -> str:
        return f"{BOTTOM - (BOTTOM - TOP) * (lever - ticks[0]) / (ticks[-1] - ticks[0]):.1f}"

    def line(points: Iterable[Point]) -> str:
        return " ".join(f"{x(heel)},{y(lever)}" for heel, lever in points)

    def area(start: float, stop: float) -> str:
        return line([(start, 0), *curve.between(start, stop), (stop, 0)])

    peak = curve.peak()
    return {
        "frame": {"left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM, "zero": y(0)},
        "heels": [(x(heel), heel) for heel in range(0, width + 1, 10 if width <= 100 else 20)],
        "levers": [(y(tick), f"{tick:g}") for tick in ticks],
        "curve": line(curve.points),
        "to_30": area(0, 30),
        "beyond_30": area(30, upper) if upper > 30 else "",
        "upper": f"{upper:g}",
        "least_lever": line([(30, 0.2), (width, 0.2)]),
        "flooding": x(flooding_angle) if flooding_angle and flooding_angle <= width else "",
        "peak": (x(peak[0]), y(peak[1])),
    }
