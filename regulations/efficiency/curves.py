"""The reference and phase lines around a ship's size, for plotting."""

from dataclasses import dataclass, replace
from datetime import date

from regulations.efficiency import tables
from regulations.efficiency.required import eedi_limit, eexi_limit, reference_line, size_fact
from regulations.efficiency.terms import Index
from regulations.particulars import Particulars, ShipType

STEPS = 80


@dataclass(frozen=True, slots=True)
class Curve:
    label: str
    points: tuple[tuple[float, float], ...]
    binding: bool = False


def curves(
    ship: Particulars, ship_type: ShipType, index: Index, phase: int | None, on: date
) -> list[Curve]:
    """Return the lines from half her size to 1.5 times it; none without a reference line."""
    size = getattr(ship, size_fact(ship_type))
    if size is None:
        return []
    scales = [0.5 + step / STEPS for step in range(STEPS + 1)]
    sisters = {size * scale: _scaled(ship, scale) for scale in scales}
    line_phase = tables.EEXI_LINE_PHASE if index == Index.EEXI else phase or 0
    limits = {
        "Reference line": [reference_line(s, ship_type, line_phase, on) for s in sisters.values()]
    }
    if index == Index.EEXI:
        binding = "Required EEXI"
        limits[binding] = [eexi_limit(s, ship_type, on).limit for s in sisters.values()]
    else:
        binding = f"Phase {phase}"
        # Phase 0 lies on the reference line, so it is drawn only for a ship in it.
        for number in range(0 if phase == 0 else 1, 4):
            found = [eedi_limit(s, ship_type, number, on).limit for s in sisters.values()]
            limits[f"Phase {number}"] = found
    lines = (
        Curve(
            label,
            tuple((x, limit.value) for x, limit in zip(sisters, found, strict=True) if limit),
            label == binding,
        )
        for label, found in limits.items()
    )
    return [line for line in lines if line.points]


def _scaled(ship: Particulars, scale: float) -> Particulars:
    # Both tonnages, because a vehicle carrier's line depends on their ratio.
    return replace(
        ship,
        deadweight=ship.deadweight and ship.deadweight * scale,
        gross_tonnage=ship.gross_tonnage and ship.gross_tonnage * scale,
    )
