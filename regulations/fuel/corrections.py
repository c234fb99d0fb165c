"""The optional corrections of G5, MEPC.355(78) section 4, and who may claim them. [secondary]"""

from collections.abc import Iterator
from dataclasses import dataclass

from regulations.efficiency.rulings import type_name
from regulations.fuel.figures import FieldWarning, Figures, FuelUse
from regulations.fuel.tables import FIRST_RATED_YEAR, LINES
from regulations.particulars import ShipType, TankerKind

REEFER_KW = 2.75
ICE_FACTOR = 1.05
# AF = a × DWT^−c
SHIP_TO_SHIP = (6.1742, 0.246)
SHUTTLE = (5.6805, 0.208)
FACTORS = {
    "f_i": "Capacity of an ice-classed ship",
    "f_m": "Ice class IA or IA Super",
    "f_c": "Cubic capacity of a chemical tanker",
    "f_ivse": "Structural enhancement of a self-unloading bulk carrier",
}


@dataclass(frozen=True, slots=True)
class Correction:
    section: str
    who: str
    types: frozenset[ShipType] = frozenset(LINES)
    tanker_kinds: frozenset[TankerKind] = frozenset(TankerKind)
    ice_classes: tuple[str, ...] = ()


_TANKER = frozenset({ShipType.TANKER})
_OIL = frozenset(TankerKind) - {TankerKind.CHEMICAL}
_CHEMICAL = frozenset({TankerKind.CHEMICAL, TankerKind.OIL_CHEMICAL})
# [choice] G5 speaks of ships that carry refrigerated containers: these are the types that can.
_REEFERS = frozenset(
    {
        ShipType.CONTAINERSHIP,
        ShipType.GENERAL_CARGO,
        ShipType.REFRIGERATED_CARGO,
        ShipType.RORO_CARGO,
        ShipType.RORO_PASSENGER,
    }
)
_VOYAGE = Correction("4.1", "ships of a rated type")
_ELECTRICAL = Correction(
    "4.3",
    "ships with refrigerated containers, gas and LNG carriers, and tankers",
    _REEFERS | _TANKER | {ShipType.GAS_CARRIER, ShipType.LNG_CARRIER},
)
# By the field that claims each: of the ship, and of a fuel.
OF_SHIP = {
    "excluded_distance": _VOYAGE,
    "shuttle_tanker": Correction("4.2", "oil tankers", _TANKER, _OIL),
    "f_i": Correction("4.6", "ice-classed ships", ice_classes=("ia_super", "ia", "ib", "ic")),
    "f_m": Correction("4.6", "ice classes IA and IA Super", ice_classes=("ia_super", "ia")),
    "f_c": Correction("4.6", "chemical tankers", _TANKER, _CHEMICAL),
    "f_ivse": Correction("4.6", "self-unloading bulk carriers", frozenset({ShipType.BULK_CARRIER})),
}
OF_FUEL = {
    "excluded_tonnes": _VOYAGE,
    "ship_to_ship_tonnes": Correction("4.2", "oil tankers", _TANKER, _OIL),
    "electrical_tonnes": _ELECTRICAL,
    "electrical_kwh": _ELECTRICAL,
    "reefer_days": Correction("4.3", "ships with refrigerated containers", _REEFERS),
    "boiler_tonnes": Correction("4.4", "tankers", _TANKER),
    "pump_tonnes": Correction("4.5", "tankers", _TANKER),
}
CARGO_SECTIONS = ("4.3", "4.4", "4.5")


def claims(figures: Figures) -> Iterator[tuple[str, Correction]]:
    """List the corrections that are claimed, each with the path of its field."""
    for name, correction in OF_SHIP.items():
        if getattr(figures, name) != (1 if name in FACTORS else 0):
            yield name, correction
    for i, use in enumerate(figures.fuels):
        for name, correction in OF_FUEL.items():
            if getattr(use, name):
                yield f"fuels[{i}].{name}", correction


def cargo_share(year: int) -> float:
    """Give k, the share of the fuel for cargo cooling, heating and pumps that is deducted."""
    return max(0.0, 0.75 - 0.03 * (year - FIRST_RATED_YEAR))


def electrical_tonnes(use: FuelUse) -> float:
    """Add up FC_electrical: as weighed, as metered, and for unmetered containers."""
    kwh = use.electrical_kwh + REEFER_KW * 24 * use.reefer_days
    return use.electrical_tonnes + kwh * (use.sfoc or 0) / 1e6


def cargo_tonnes(use: FuelUse) -> float:
    return electrical_tonnes(use) + use.boiler_tonnes + use.pump_tonnes


def tanker_factor(figures: Figures) -> float | None:
    """Give AF for a shuttle tanker or for ship-to-ship voyages; None if neither is claimed."""
    claimed = figures.shuttle_tanker or any(use.ship_to_ship_tonnes for use in figures.fuels)
    if not claimed or figures.deadweight is None:
        return None
    a, c = SHUTTLE if figures.shuttle_tanker else SHIP_TO_SHIP
    # [choice] The formula passes 1 for a very small tanker, and would then add fuel.
    return min(1.0, a * figures.deadweight**-c)


def tanker_tonnes(figures: Figures, use: FuelUse, factor: float) -> float:
    """Give TF, the fuel that is deducted under that AF."""
    return (1 - factor) * (use.tonnes if figures.shuttle_tanker else use.ship_to_ship_tonnes)


def refused_claims(figures: Figures) -> dict[str, str]:
    """Name each correction that she cannot claim, or not together with another."""
    claimed = dict(claims(figures))
    by_tanker = [path for path, correction in claimed.items() if correction.section == "4.2"]
    faults = {}
    for path, correction in claimed.items():
        if figures.year < FIRST_RATED_YEAR:
            faults[path] = f"cannot be claimed for a year before {FIRST_RATED_YEAR}"
        elif cause := _not_hers(figures, correction):
            faults[path] = f"is only for {correction.who} (G5 {correction.section}), and {cause}"
        elif figures.entered_attained:
            faults[path] = "cannot be claimed beside entered_attained, which is already corrected"
        elif by_tanker and correction.section in CARGO_SECTIONS:
            faults[path] = f"cannot be claimed together with {by_tanker[0]} (G5 4.2)"
        elif figures.shuttle_tanker and path in by_tanker[1:]:
            faults[path] = "cannot be claimed together with shuttle_tanker (G5 4.2)"
    if figures.f_m not in (1, ICE_FACTOR):
        faults.setdefault("f_m", f"must be {ICE_FACTOR} or 1, not {figures.f_m:g}")
    return faults


def doubtful_claims(figures: Figures) -> Iterator[FieldWarning]:
    for path, correction in claims(figures):
        if figures.tanker_kind is None and len(correction.tanker_kinds) < len(TankerKind):
            yield FieldWarning(path, f"Only {correction.who} may claim it: give her tanker_kind.")
    if bool(figures.excluded_distance) != any(use.excluded_tonnes for use in figures.fuels):
        text = "An excluded voyage takes out both its fuel and its miles, but only one is given."
        yield FieldWarning("excluded_distance", text)


def _not_hers(figures: Figures, correction: Correction) -> str:
    if figures.ship_type not in correction.types:
        return f"her type is {type_name(figures.ship_type)}"
    if figures.tanker_kind and figures.tanker_kind not in correction.tanker_kinds:
        return f"her tanker_kind is {figures.tanker_kind}"
    if correction.ice_classes and figures.ice_class not in correction.ice_classes:
        return f"her ice_class is {figures.ice_class or 'not given'}"
    return ""
