"""The boxes of the IEE certificate's supplement (appendix VIII), derived from the record.

Sections 1 to 4 are those of MEPC.203(62). The place of the EEXI sections is [unconfirmed].
"""

from dataclasses import dataclass
from datetime import date
from typing import Any

from regulations.efficiency.rulings import Ground, Ruling, fact_names
from regulations.efficiency.scope import Applicability
from regulations.efficiency.terms import printed
from regulations.particulars import Particulars, Propulsion
from regulations.reasons import Refusal

PROPULSION_BOXES = {
    "2.1": Propulsion.DIESEL,
    "2.2": Propulsion.DIESEL_ELECTRIC,
    "2.3": Propulsion.TURBINE,
    "2.4": Propulsion.HYBRID,
    "2.5": Propulsion.OTHER,
}
# For each section, the grounds of its boxes x.2.1, x.2.2 and so on.
GROUND_BOXES = {
    "3": (Ground.NOT_NEW, Ground.PROPULSION, Ground.WAIVER, Ground.TYPE),
    "4": (Ground.NOT_NEW, Ground.PROPULSION, Ground.WAIVER, Ground.TYPE, Ground.SIZE),
    "5": (Ground.PROPULSION, Ground.TYPE),
    "6": (Ground.PROPULSION, Ground.TYPE, Ground.SIZE),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class VerifiedIndex:
    """A verified technical file, with the values that were frozen with its survey."""

    attained: float
    required: float | None
    file_number: str
    verified_on: date
    # 23.3: this EEXI is her verified EEDI, so it has no technical file of its own.
    from_eedi: bool = False


def supplement(
    ship: Particulars,
    applies: Applicability,
    *,
    eedi: VerifiedIndex | None,
    eexi: VerifiedIndex | None,
    seemp_on_board: bool,
) -> dict[str, Any]:
    """Fill in the IEE supplement.

    Returns `boxes` (true for x, false for -) and `entries` (text, or None), both by item number.

    Refuses where a missing fact would leave a box to guesswork.
    """
    rulings: dict[str, Ruling] = {
        "3": applies.attained_eedi,
        "4": applies.required_eedi.ruling,
        "5": applies.attained_eexi,
        "6": applies.required_eexi.ruling,
    }
    missing = [fact for fact in ("ship_type", "propulsion") if getattr(ship, fact) is None]
    missing += [f for ruling in rulings.values() if ruling.applies is None for f in ruling.missing]
    if missing:
        raise Refusal(
            f"The supplement cannot be filled in without the {fact_names(dict.fromkeys(missing))}. "
            "Complete the ship's particulars first.",
            paragraph="8.2",
        )
    eedi = eedi if applies.attained_eedi.applies else None
    eexi = eexi if applies.attained_eexi.applies or applies.eexi_optional else None
    values = {
        "3": eedi and eedi.attained,
        "4": eedi and eedi.required,
        "5": eexi and eexi.attained,
        "6": eexi and eexi.required,
    }
    limit = applies.required_eedi.limit or applies.required_eexi.limit
    entries = {
        "1.3": ship.contract_date.isoformat() if ship.contract_date else None,
        "1.4": f"{ship.gross_tonnage:.0f}" if ship.gross_tonnage else None,
        "1.5": f"{ship.deadweight:.0f}" if ship.deadweight else None,
        "1.6": str(limit.ship_type if limit else ship.ship_type),
    }
    boxes = {item: ship.propulsion == kind for item, kind in PROPULSION_BOXES.items()}
    for section, grounds in GROUND_BOXES.items():
        value = values[section]
        boxes[f"{section}.1"] = value is not None
        entries[f"{section}.1"] = printed(value) if value else None
        for number, ground in enumerate(grounds, 1):
            boxes[f"{section}.2.{number}"] = value is None and ground in rulings[section].grounds
    boxes["7.1"] = seemp_on_board
    boxes["9.4"] = bool(eexi and eexi.from_eedi)
    for section, index in (("8", eedi), ("9", None if boxes["9.4"] else eexi)):
        boxes[f"{section}.1"] = index is not None
        entries[f"{section}.2"] = index.file_number if index else None
        entries[f"{section}.3"] = index.verified_on.isoformat() if index else None
    return {"boxes": boxes, "entries": entries}
