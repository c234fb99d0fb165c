"""Minimum propulsion power (24.5). The size limit and the pass by level 2 are [unconfirmed]."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from regulations.efficiency.design import Design
from regulations.efficiency.required import Requirement
from regulations.efficiency.rulings import all_of, cannot_tell, no, yes
from regulations.particulars import Particulars, ShipType
from regulations.reasons import Reason

FROM_DEADWEIGHT = 20_000


class Outcome(StrEnum):
    COMPLIES = "complies"
    FAILS = "fails"
    NOT_REQUIRED = "not_required"
    CANNOT_TELL = "cannot_tell"

    @property
    def acceptable(self) -> bool:
        return self in (Outcome.COMPLIES, Outcome.NOT_REQUIRED)


@dataclass(frozen=True, slots=True)
class PowerCheck:
    outcome: Outcome
    reason: Reason
    required: float | None = None
    installed: float | None = None
    missing: tuple[str, ...] = ()


def with_minimum_power(result: dict[str, Any]) -> dict[str, Any]:
    """Make a result's `verdict` cover minimum power too, and keep the index's as `index_verdict`.

    It reads plain data because results were frozen before they had both.
    """
    if "index_verdict" in result:
        return result
    verdict, reason, power = result["verdict"], result["reason"], result["minimum_power"]
    if power and power["verdict"] == Outcome.FAILS and verdict != Outcome.FAILS:
        verdict = Outcome.FAILS.value
        reason += ". She is short of minimum propulsion power (regulation 24.5)"
    elif power and power["verdict"] == Outcome.CANNOT_TELL and verdict == Outcome.COMPLIES:
        verdict = Outcome.CANNOT_TELL.value
        reason += ". Minimum propulsion power cannot be told without her MCR (regulation 24.5)"
    return result | {"verdict": verdict, "index_verdict": result["verdict"], "reason": reason}


def level_1(ship_type: ShipType | None, deadweight: float) -> float | None:
    """Return the least total MCR in kW, or None for a type that has no line."""
    if ship_type == ShipType.BULK_CARRIER:
        if deadweight < 145_000:
            return 0.0763 * deadweight + 3374.3
        return 0.0490 * deadweight + 7329.0
    if ship_type in (ShipType.TANKER, ShipType.COMBINATION_CARRIER):
        return 0.0652 * deadweight + 5960.2
    return None


def check_power(ship: Particulars, design: Design, eedi: Requirement) -> PowerCheck:
    deadweight, installed = ship.deadweight or 0, design.total_mcr
    lines = (level_1(kind, deadweight) for kind in (ship.ship_type, *ship.other_types))
    required = max(filter(None, lines), default=0)
    if ship.ship_type and not required:
        applies = no("24.5", "No minimum power is set for her type")
    elif 0 < deadweight < FROM_DEADWEIGHT:
        applies = no("24.5", "No minimum power is set under 20,000 DWT")
    elif eedi.applies is False:
        applies = no("24.5", "Minimum power is checked only with a required EEDI")
    else:
        applies = yes("24.5", "") if installed else cannot_tell("24.5", "main_engines")
        applies = applies if eedi.applies else all_of(applies, eedi.ruling)
    if not (applies.applies and installed):
        outcome = Outcome.CANNOT_TELL if applies.missing else Outcome.NOT_REQUIRED
        return PowerCheck(outcome, applies.reason, missing=applies.missing)

    text = f"{installed:,.0f} kW is installed and level 1 asks for {required:,.0f} kW"
    outcome = Outcome.COMPLIES
    if installed < required and design.level_2_assessment:
        text += f"; she passed the level 2 assessment {design.level_2_assessment}"
    elif installed < required:
        outcome, text = Outcome.FAILS, f"{text}: she needs more power or a level 2 assessment"
    return PowerCheck(outcome, Reason("24.5", text), required, installed)
