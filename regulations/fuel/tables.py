"""Reference lines (G2), reduction factors (G3) and rating boundaries (G4). All [secondary]."""

from dataclasses import dataclass

from regulations.particulars import ShipType

FIRST_REPORTED_YEAR = 2019
FIRST_RATED_YEAR = 2023
# Z in per cent; MEPC.400(83) from 2027. Nothing is set for later years, and nothing is guessed.
REDUCTIONS = {
    2023: 5.0,
    2024: 7.0,
    2025: 9.0,
    2026: 11.0,
    2027: 13.625,
    2028: 16.25,
    2029: 18.875,
    2030: 21.5,
}
LAST_SET_YEAR = max(REDUCTIONS)


@dataclass(frozen=True, slots=True)
class Line:
    """a × size^−c, for ships from `from_size` up. The multipliers give A/B, B/C, C/D and D/E."""

    a: float
    c: float
    multipliers: tuple[float, float, float, float]
    from_size: float = 0
    largest_size: float | None = None
    fixed_size: float | None = None

    def size(self, capacity: float) -> float:
        """Give the size that enters the line. The attained CII always takes the actual one."""
        return self.fixed_size or min(capacity, self.largest_size or capacity)


_GENERAL_CARGO = (0.83, 0.94, 1.06, 1.19)
_SMALLER_LNG = (0.78, 0.92, 1.10, 1.37)
_VEHICLE = (0.86, 0.94, 1.06, 1.16)
_RORO_PASSENGER = (0.76, 0.92, 1.14, 1.30)
# Largest ships first.
LINES = {
    ShipType.BULK_CARRIER: (Line(4745, 0.622, (0.86, 0.94, 1.06, 1.18), largest_size=279_000),),
    ShipType.GAS_CARRIER: (
        Line(14405e7, 2.071, (0.81, 0.91, 1.12, 1.44), from_size=65_000),
        Line(8104, 0.639, (0.85, 0.95, 1.06, 1.25)),
    ),
    ShipType.TANKER: (Line(5247, 0.610, (0.82, 0.93, 1.08, 1.28)),),
    ShipType.CONTAINERSHIP: (Line(1984, 0.489, (0.83, 0.94, 1.07, 1.19)),),
    ShipType.GENERAL_CARGO: (
        Line(31948, 0.792, _GENERAL_CARGO, from_size=20_000),
        Line(588, 0.3885, _GENERAL_CARGO),
    ),
    ShipType.REFRIGERATED_CARGO: (Line(4600, 0.557, (0.78, 0.91, 1.07, 1.20)),),
    ShipType.COMBINATION_CARRIER: (Line(5119, 0.622, (0.87, 0.96, 1.06, 1.14)),),
    ShipType.LNG_CARRIER: (
        Line(9.827, 0, (0.89, 0.98, 1.06, 1.13), from_size=100_000),
        Line(14479e10, 2.673, _SMALLER_LNG, from_size=65_000),
        # 14779 is no slip for 14479.
        Line(14779e10, 2.673, _SMALLER_LNG, fixed_size=65_000),
    ),
    ShipType.VEHICLE_CARRIER: (
        Line(3627, 0.590, _VEHICLE, from_size=30_000, largest_size=57_700),
        Line(330, 0.329, _VEHICLE),
    ),
    ShipType.RORO_CARGO: (Line(1967, 0.485, (0.76, 0.89, 1.08, 1.27)),),
    ShipType.RORO_PASSENGER: (Line(2023, 0.460, _RORO_PASSENGER),),
    ShipType.CRUISE_PASSENGER: (Line(930, 0.383, (0.87, 0.95, 1.06, 1.16)),),
}
# A ro-ro passenger craft under SOLAS chapter X. G4 has no row of its own for her.
HIGH_SPEED_LINE = Line(4196, 0.460, _RORO_PASSENGER)
# Their metric is cgDIST. That of the others is the AER, by deadweight.
BY_GROSS_TONNAGE = frozenset(
    {
        ShipType.VEHICLE_CARRIER,
        ShipType.RORO_CARGO,
        ShipType.RORO_PASSENGER,
        ShipType.CRUISE_PASSENGER,
    }
)


def line_for(ship_type: ShipType, capacity: float, *, high_speed_craft: bool = False) -> Line:
    """Find the line of one of the twelve types. A size band includes its lower edge."""
    if high_speed_craft and ship_type == ShipType.RORO_PASSENGER:
        return HIGH_SPEED_LINE
    return next(line for line in LINES[ship_type] if capacity >= line.from_size)
