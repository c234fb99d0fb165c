"""Where to draw a ship and her reference and phase lines, in the SVG's own units."""

from math import ceil, floor, log10
from typing import Any

WIDTH, HEIGHT = 540, 310
LEFT, RIGHT, TOP, BOTTOM = 36, 448, 28, 280
LABEL_HEIGHT = 14


def draw(plot: dict[str, Any], attained: float | None) -> dict[str, Any]:
    points = [point for curve in plot["curves"] for point in curve["points"]]
    values = [value for _, value in points] + ([attained] if attained else [])
    sizes = [plot["size"] / 2, plot["size"] * 1.5]
    y_ticks = ticks(min(values) * 0.97, max(values) * 1.03)

    def x(size: float) -> float:
        return round(LEFT + (size - sizes[0]) / (sizes[1] - sizes[0]) * (RIGHT - LEFT), 1)

    def y(value: float) -> float:
        return round(BOTTOM - (value - y_ticks[0]) / (y_ticks[-1] - y_ticks[0]) * (BOTTOM - TOP), 1)

    curves, label_y = [], 0.0
    for curve in sorted(plot["curves"], key=lambda curve: -curve["points"][-1][1]):
        # Lines that meet at the edge would print their names on top of each other.
        label_y = max(y(curve["points"][-1][1]) + 4, label_y + LABEL_HEIGHT)
        path = " ".join(f"{x(size)},{y(value)}" for size, value in curve["points"])
        curves.append({**curve, "path": path, "label_y": label_y})
    return {
        "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "bottom": BOTTOM},
        "unit": plot["unit"],
        "curves": curves,
        "x_ticks": [(x(t), f"{t:,.0f}") for t in ticks(*sizes) if sizes[0] <= t <= sizes[1]],
        "y_ticks": [(y(t), f"{t:.4g}") for t in y_ticks],
        "ship": attained and {"x": x(plot["size"]), "y": y(attained)},
    }


def ticks(low: float, high: float) -> list[float]:
    """Choose about six round numbers that enclose the range."""
    rough = (high - low) / 6
    power = 10.0 ** floor(log10(rough))
    step = next(power * m for m in (1, 2, 5, 10) if power * m >= rough)
    return [n * step for n in range(floor(low / step), ceil(high / step) + 1)]
