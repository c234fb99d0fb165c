"""What a chapter 3 survey looks at.

The topics come from the regulations and the port State guidelines. They are not the HSSC checklist.
"""

from dataclasses import dataclass

from regulations.particulars import Particulars, ShipType, TankerKind


@dataclass(frozen=True, slots=True)
class Topic:
    regulation: str
    title: str
    look_at: str


VAPOURS = Topic(
    "15",
    "Volatile organic compounds",
    "Crude oil tankers: VOC management plan. Vapour collection system, where fitted.",
)
TOPICS = (
    Topic(
        "6", "Certificate", "Certificate and supplement on board. Changes since the last survey."
    ),
    Topic(
        "12",
        "Ozone-depleting substances",
        "Equipment list. Record book for rechargeable systems.",
    ),
    Topic(
        "13",
        "Nitrogen oxides",
        "Engines over 130 kW: EIAPP certificate, technical file, record book of engine "
        "parameters, Tier III log.",
    ),
    Topic(
        "14",
        "Sulphur oxides",
        "Sulphur 0.50%, or 0.10% in control areas. Changeover procedure and log. "
        "In-use sampling points.",
    ),
    Topic("4", "Equivalents", "Exhaust gas cleaning or another equivalent: approved documents."),
    VAPOURS,
    Topic(
        "16",
        "Incinerator",
        "Type approval if fitted from 2000, manual, trained operators, temperature monitoring.",
    ),
    Topic(
        "18",
        "Fuel oil",
        "Bunker delivery notes kept three years. Sealed samples kept at least twelve months.",
    ),
)
REPAIRS = Topic(
    "5.1.5",
    "Repairs or renewals",
    "The work has been done, with satisfactory materials and workmanship.",
)


def topics(ship: Particulars, *, additional: bool = False, partial: bool = False) -> list[Topic]:
    if additional and partial:
        return [REPAIRS, TOPICS[0]]
    # An unknown type keeps the topic: the surveyor can mark it as not applicable.
    may_carry_vapours = (
        ship.ship_type in (None, ShipType.TANKER, ShipType.COMBINATION_CARRIER)
        or ship.ship_type in (ShipType.GAS_CARRIER, ShipType.LNG_CARRIER)
        or ship.tanker_kind is TankerKind.CRUDE_OIL
    )
    general = [topic for topic in TOPICS if topic is not VAPOURS or may_carry_vapours]
    return [REPAIRS, *general] if additional else general
