"""Reference lines and reduction factors (regulations 24 and 25).

An amendment is a new entry after the old one, so that an earlier day keeps its answer.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

from regulations.efficiency import sources
from regulations.efficiency.sources import CHAPTER_4, FIVE_MORE_TYPES, RORO_LINES, Source
from regulations.particulars import ShipType as T


@dataclass(frozen=True, slots=True)
class Line:
    """A reference line, a · b^−c.

    b is the deadweight (gross tonnage for cruise ships), at most `cap`.
    """

    source: Source
    a: float
    c: float
    cap: float | None = None
    from_phase: int = 0


@dataclass(frozen=True, slots=True)
class Reduction:
    """Per cent below the line, by the size from which it holds. A band includes its lower edge.

    From `smallest` to the first band it rises linearly from `at_smallest`.
    """

    source: Source
    smallest: float
    bands: Mapping[float, float]
    at_smallest: float = 0

    def at(self, size: float) -> float | None:
        full_from = min(self.bands)
        if size >= full_from:
            return self.bands[max(edge for edge in self.bands if edge <= size)]
        if size < self.smallest:
            return None
        share = (size - self.smallest) / (full_from - self.smallest)
        return self.at_smallest + share * (self.bands[full_from] - self.at_smallest)


LINES: dict[T, list[Line]] = {
    T.BULK_CARRIER: [
        Line(CHAPTER_4, 961.79, 0.477),
        Line(sources.BULK_CAP, 961.79, 0.477, cap=279_000),
    ],
    T.GAS_CARRIER: [Line(CHAPTER_4, 1120.00, 0.456)],
    T.TANKER: [Line(CHAPTER_4, 1218.80, 0.488)],
    T.CONTAINERSHIP: [Line(CHAPTER_4, 174.22, 0.201)],
    T.GENERAL_CARGO: [Line(CHAPTER_4, 107.48, 0.216)],
    T.REFRIGERATED_CARGO: [Line(CHAPTER_4, 227.01, 0.244)],
    T.COMBINATION_CARRIER: [Line(CHAPTER_4, 1219.00, 0.488)],
    T.LNG_CARRIER: [Line(FIVE_MORE_TYPES, 2253.7, 0.474)],
    T.VEHICLE_CARRIER: [Line(FIVE_MORE_TYPES, 1812.63, 0.471)],  # but see vehicle_carrier_a
    T.RORO_CARGO: [
        Line(FIVE_MORE_TYPES, 1405.15, 0.498),
        Line(RORO_LINES, 1686.17, 0.498, cap=17_000, from_phase=2),
    ],
    T.RORO_PASSENGER: [
        Line(FIVE_MORE_TYPES, 752.16, 0.381),
        Line(RORO_LINES, 902.59, 0.381, cap=10_000, from_phase=2),
    ],
    T.CRUISE_PASSENGER: [Line(FIVE_MORE_TYPES, 170.84, 0.214)],
}
TWELVE_TYPES = frozenset(LINES)
FIVE_LATER_TYPES = frozenset(t for t in LINES if LINES[t][0].source is FIVE_MORE_TYPES)


def vehicle_carrier_a(line: Line, deadweight_to_tonnage: float) -> float:
    """Return `a` of a vehicle carrier's reference line, by MEPC.251(66) [law]."""
    return 780.36 * deadweight_to_tonnage**-0.7 if deadweight_to_tonnage < 0.3 else line.a


# The smallest size, the size of the full reduction, and X in phases 0 to 3. [law]
_EEDI_ROWS: dict[T, tuple[int, int, tuple[int | None, ...]]] = {
    T.BULK_CARRIER: (10_000, 20_000, (0, 10, 20, 30)),
    T.GAS_CARRIER: (2_000, 10_000, (0, 10, 20, 30)),
    T.TANKER: (4_000, 20_000, (0, 10, 20, 30)),
    T.CONTAINERSHIP: (10_000, 15_000, (0, 10, 20, 30)),
    T.GENERAL_CARGO: (3_000, 15_000, (0, 10, 15, 30)),
    T.REFRIGERATED_CARGO: (3_000, 5_000, (0, 10, 15, 30)),
    T.COMBINATION_CARRIER: (4_000, 20_000, (0, 10, 20, 30)),
    T.LNG_CARRIER: (10_000, 10_000, (None, 10, 20, 30)),
    T.VEHICLE_CARRIER: (10_000, 10_000, (None, 5, 15, 30)),
    T.RORO_CARGO: (1_000, 2_000, (None, 5, 20, 30)),
    T.RORO_PASSENGER: (250, 1_000, (None, 5, 20, 30)),
    T.CRUISE_PASSENGER: (25_000, 85_000, (None, 5, 20, 30)),
}
EEDI_REDUCTIONS: dict[tuple[T, int], list[Reduction]] = {
    # Phase 0 asks nothing below the size of the full reduction.
    (ship_type, phase): [Reduction(LINES[ship_type][0].source, small if phase else full, {full: x})]
    for ship_type, (small, full, by_phase) in _EEDI_ROWS.items()
    for phase, x in enumerate(by_phase)
    if x is not None
}
EEDI_REDUCTIONS[T.CONTAINERSHIP, 3].append(
    Reduction(
        sources.CONTAINER_BANDS,
        10_000,
        {15_000: 30, 40_000: 35, 80_000: 40, 120_000: 45, 200_000: 50},
        at_smallest=15,
    )
)

# Y by size. [secondary]; one source only for combination, refrigerated and vehicle carriers.
_EEXI_BANDS: dict[T, dict[float, float]] = {
    T.BULK_CARRIER: {20_000: 20, 200_000: 15},
    T.GAS_CARRIER: {10_000: 20, 15_000: 30},
    T.TANKER: {20_000: 20, 200_000: 15},
    T.CONTAINERSHIP: {15_000: 20, 40_000: 30, 80_000: 35, 120_000: 45, 200_000: 50},
    T.GENERAL_CARGO: {15_000: 30},
    T.REFRIGERATED_CARGO: {5_000: 15},
    T.COMBINATION_CARRIER: {20_000: 20},
    T.LNG_CARRIER: {10_000: 30},
    T.VEHICLE_CARRIER: {10_000: 15},
    T.RORO_CARGO: {2_000: 5},
    T.RORO_PASSENGER: {1_000: 5},
    T.CRUISE_PASSENGER: {85_000: 30},
}
EEXI_REDUCTIONS: dict[T, list[Reduction]] = {
    ship_type: [Reduction(sources.EEXI, _EEDI_ROWS[ship_type][0], bands)]
    for ship_type, bands in _EEXI_BANDS.items()
}
EEXI_LINE_PHASE = 2  # only the ro-ro lines differ by phase

Entry = TypeVar("Entry", Line, Reduction)


def in_force(entries: Sequence[Entry], on: date) -> Entry | None:
    return next((entry for entry in reversed(entries) if entry.source.in_force <= on), None)
