"""The facts about a ship that the law asks for. None is unknown, never zero."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class ShipType(StrEnum):
    BULK_CARRIER = "bulk_carrier"
    GAS_CARRIER = "gas_carrier"
    TANKER = "tanker"
    CONTAINERSHIP = "containership"
    GENERAL_CARGO = "general_cargo"
    REFRIGERATED_CARGO = "refrigerated_cargo"
    COMBINATION_CARRIER = "combination_carrier"
    LNG_CARRIER = "lng_carrier"
    VEHICLE_CARRIER = "vehicle_carrier"
    RORO_CARGO = "roro_cargo"
    RORO_PASSENGER = "roro_passenger"
    CRUISE_PASSENGER = "cruise_passenger"
    PASSENGER = "passenger"
    PLATFORM = "platform"
    OTHER = "other"


class Propulsion(StrEnum):
    DIESEL = "diesel"
    DIESEL_ELECTRIC = "diesel_electric"
    TURBINE = "turbine"
    HYBRID = "hybrid"
    OTHER = "other"
    NONE = "none"


class TankerKind(StrEnum):
    """Annex VI has one type of tanker; regulation 15 and Annex I tell them apart."""

    CRUDE_OIL = "crude_oil"
    OIL = "oil"
    OIL_CHEMICAL = "oil_chemical"
    CHEMICAL = "chemical"


@dataclass(frozen=True, slots=True, kw_only=True)
class Particulars:
    ship_type: ShipType | None = None
    # Further types that she also fits: the lowest required index counts.
    other_types: tuple[ShipType, ...] = ()
    tanker_kind: TankerKind | None = None
    gross_tonnage: float | None = None
    deadweight: float | None = None
    contract_date: date | None = None
    # True when she is known to have been built without a contract, so that the keel date counts.
    no_contract: bool = False
    keel_date: date | None = None
    delivery_date: date | None = None
    propulsion: Propulsion | None = None
    domestic_only: bool = False
    polar_category_a: bool = False
    # 5.2: the office surveys her although she is under 400 GT.
    opted_in: bool = False
    # 3.4: the last day of an unmanned barge's exemption.
    exempt_from: date | None = None
    exempt_until: date | None = None
