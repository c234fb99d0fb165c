"""The required EEDI (24) and EEXI (25) of a type and size. Whether they apply is in `scope`."""

from dataclasses import dataclass
from datetime import date

from regulations.efficiency import tables
from regulations.efficiency.rulings import Ground, Ruling, cannot_tell, no, type_name, yes
from regulations.efficiency.sources import Source
from regulations.particulars import Particulars, ShipType


@dataclass(frozen=True, slots=True)
class Limit:
    """A required value and its terms: (1 − reduction/100) · a · b^−c."""

    ship_type: ShipType
    a: float
    b: float
    c: float
    reduction: float
    sources: tuple[Source, ...]

    @property
    def reference(self) -> float:
        return float(self.a * self.b**-self.c)

    @property
    def value(self) -> float:
        return (1 - self.reduction / 100) * self.reference


@dataclass(frozen=True, slots=True)
class Requirement:
    """A required index. It can be known to apply while its value waits for the facts `missing`."""

    ruling: Ruling
    limit: Limit | None = None

    @property
    def applies(self) -> bool | None:
        return self.ruling.applies

    @property
    def value(self) -> float | None:
        return self.limit.value if self.limit else None


def size_fact(ship_type: ShipType) -> str:
    return "gross_tonnage" if ship_type == ShipType.CRUISE_PASSENGER else "deadweight"


def size_unit(ship_type: ShipType) -> str:
    return "GT" if ship_type == ShipType.CRUISE_PASSENGER else "DWT"


def eedi_limit(ship: Particulars, ship_type: ShipType, phase: int, on: date) -> Requirement:
    reduction = tables.in_force(tables.EEDI_REDUCTIONS.get((ship_type, phase), []), on)
    return _limit("24.1", f"required EEDI in phase {phase}", ship, ship_type, phase, reduction, on)


def eexi_limit(ship: Particulars, ship_type: ShipType, on: date) -> Requirement:
    reduction = tables.in_force(tables.EEXI_REDUCTIONS.get(ship_type, []), on)
    return _limit("25.1", "required EEXI", ship, ship_type, tables.EEXI_LINE_PHASE, reduction, on)


def reference_line(ship: Particulars, ship_type: ShipType, phase: int, on: date) -> Limit | None:
    """Return the line with no reduction, or None without one or without her tonnages."""
    lines = [line for line in tables.LINES.get(ship_type, []) if line.from_phase <= phase]
    line, size = tables.in_force(lines, on), getattr(ship, size_fact(ship_type))
    if line is None or size is None:
        return None
    a = line.a
    if ship_type == ShipType.VEHICLE_CARRIER:
        if not ship.gross_tonnage:
            return None
        a = tables.vehicle_carrier_a(line, size / ship.gross_tonnage)
    # Cite the cap only where it bites: it is less well attested than the line.
    source = line.source if line.from_phase or size > (line.cap or 0) else lines[0].source
    return Limit(ship_type, a, min(size, line.cap or size), line.c, 0, (source,))


def _limit(
    paragraph: str,
    index: str,
    ship: Particulars,
    ship_type: ShipType,
    phase: int,
    reduction: tables.Reduction | None,
    on: date,
) -> Requirement:
    name, unit = type_name(ship_type), size_unit(ship_type)
    if reduction is None:
        return Requirement(no(paragraph, f"The tables give no {index} for her type", Ground.TYPE))
    size = getattr(ship, size_fact(ship_type))
    if size is None:
        return Requirement(cannot_tell(paragraph, size_fact(ship_type)))
    percent = reduction.at(size)
    if percent is None:
        text = f"No {index} for the {name} under {reduction.smallest:,.0f} {unit}"
        return Requirement(no(paragraph, text, Ground.SIZE))
    line = reference_line(ship, ship_type, phase, on)
    if line is None:
        return Requirement(cannot_tell(paragraph, "gross_tonnage"))
    cited = tuple(dict.fromkeys((*line.sources, reduction.source)))
    text = f"{percent:.3g}% below the reference line of the {name} at {size:,.0f} {unit}"
    return Requirement(
        yes(paragraph, text), Limit(ship_type, line.a, line.b, line.c, percent, cited)
    )
