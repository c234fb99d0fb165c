"""The figures that a CII is worked out from. Masses in tonnes, distances in nautical miles."""

from dataclasses import dataclass, fields
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from regulations.efficiency.checking import AnyCase, Flag, Strict, Text, between
from regulations.efficiency.design import IceClass, IndexValue, Tonnes
from regulations.efficiency.fuels import FUELS, Fuel
from regulations.fuel.rating import Rating
from regulations.fuel.tables import BY_GROSS_TONNAGE, FIRST_REPORTED_YEAR, LINES
from regulations.particulars import Particulars, Propulsion, ShipType, TankerKind

OTHER_FUEL = "other"
FUEL_CODES = (*(fuel.value for fuel in Fuel), OTHER_FUEL)
# Named by their sulphur, which does not say what grade they are.
SULPHUR_NAMES = ("vlsfo", "ulsfo", "lsfo")
# High enough for kilograms typed as tonnes to get their own warning.
MOST_TONNES = 200_000_000
MOST_MILES = 400_000
MOST_HOURS = 366 * 24


def _fuel_code(value: object) -> object:
    if value in SULPHUR_NAMES:
        raise ValueError("must go by its ISO 8217 grade: diesel, lfo (RMA-RMD) or hfo (RME-RMK)")
    if value not in FUEL_CODES:
        raise ValueError(f"must be one of {', '.join(FUEL_CODES)}")
    return value


def _capital(value: object) -> object:
    return value.strip().upper() if isinstance(value, str) else value


Mass = Annotated[float, between(0, MOST_TONNES, "tonnes")]
Miles = Annotated[float, between(0, MOST_MILES, "nautical miles")]
Energy = Annotated[float, between(0, 1e9, "kWh")]
Factor = Annotated[float, between(0.5, 2, "as in the EEDI or EEXI technical file")]


@dataclass(frozen=True, slots=True)
class FieldWarning:
    """Something that a person should look at. Every limit behind one is a [choice]."""

    field: str
    text: str

    def __str__(self) -> str:
        return f"{self.field}: {self.text}"


class Consumers(Strict):
    main_engines: Mass = 0
    auxiliary_engines: Mass = 0
    boilers: Mass = 0
    others: Mass = 0

    @property
    def total(self) -> float:
        return self.main_engines + self.auxiliary_engines + self.boilers + self.others


class Stock(Strict):
    opening: Mass
    bunkered: Mass
    debunkered: Mass = 0
    closing: Mass

    @property
    def consumed(self) -> float:
        return self.opening + self.bunkered - self.debunkered - self.closing


class FuelUse(Strict):
    """All of one fuel that was burnt aboard, under way or not. The other masses are parts of it."""

    fuel: Annotated[Fuel | Literal["other"], BeforeValidator(_fuel_code), AnyCase]
    tonnes: Annotated[float, between(0.001, MOST_TONNES, "tonnes")]
    name: Annotated[Text | None, Field(description="Of another fuel, such as B30")] = None
    # [choice] No blend is computed: the supplier documents the factor.
    carbon_factor: Annotated[float, between(0, 4, "t CO2 per t of another fuel")] | None = None
    carbon_factor_source: Text | None = None
    consumers: Consumers | None = None
    not_under_way: Consumers | None = None
    stock: Stock | None = None
    # The corrections of G5.
    excluded_tonnes: Mass = 0
    ship_to_ship_tonnes: Mass = 0
    electrical_tonnes: Mass = 0
    electrical_kwh: Energy = 0
    reefer_days: Annotated[float, between(0, 2_000_000, "Unmetered container-days")] = 0
    sfoc: Annotated[float, between(50, 700, "g/kWh, for electrical_kwh, reefer_days")] | None = None
    boiler_tonnes: Mass = 0
    pump_tonnes: Mass = 0

    @property
    def label(self) -> str:
        return (self.name or "Other fuel") if self.fuel == "other" else FUELS[self.fuel].name

    @property
    def c_f(self) -> float:
        if self.fuel != "other":
            return FUELS[self.fuel].carbon_factor
        if self.carbon_factor is None:
            raise ValueError("Another fuel needs its carbon factor.")
        return self.carbon_factor


class Figures(Strict):
    """A ship, and what she burnt and sailed in a year or a part of one."""

    ship_type: Annotated[ShipType, AnyCase]
    year: Annotated[int, Field(strict=True, ge=FIRST_REPORTED_YEAR, le=2100)]
    deadweight: Tonnes | None = None
    gross_tonnage: Annotated[float, between(1, 1_000_000, "GT")] | None = None
    tanker_kind: Annotated[TankerKind, AnyCase] | None = None
    propulsion: Annotated[Propulsion, AnyCase] | None = None
    ice_class: Annotated[IceClass, AnyCase] | None = None
    high_speed_craft: Annotated[Flag, Field(description="Under SOLAS chapter X")] = False
    domestic_only: Flag = False
    polar_category_a: Flag = False
    distance: Miles
    hours_under_way: Annotated[float, between(0, MOST_HOURS, "hours")] | None = None
    fuels: Annotated[tuple[FuelUse, ...], Field(max_length=200)]
    excluded_distance: Miles = 0
    shuttle_tanker: Annotated[Flag, Field(description="With dynamic positioning")] = False
    f_i: Factor = 1
    f_m: Factor = 1
    f_c: Factor = 1
    f_ivse: Factor = 1
    entered_attained: Annotated[
        IndexValue | None, Field(description="The corrected CII, if its corrections are not given")
    ] = None
    declared_cii: Annotated[IndexValue | None, Field(description="The company's own value")] = None
    declared_rating: Annotated[Rating, BeforeValidator(_capital)] | None = None

    @property
    def total_tonnes(self) -> float:
        return sum(use.tonnes for use in self.fuels)

    @property
    def co2_tonnes(self) -> float:
        """Before corrections, which never reduce the totals of regulation 27. [secondary]"""
        return sum(use.tonnes * use.c_f for use in self.fuels)

    @property
    def capacity_field(self) -> str | None:
        """The field that measures her capacity; None for a type that has no CII."""
        if self.ship_type not in LINES:
            return None
        return "gross_tonnage" if self.ship_type in BY_GROSS_TONNAGE else "deadweight"

    @property
    def capacity(self) -> float | None:
        return getattr(self, self.capacity_field) if self.capacity_field else None

    def particulars(self) -> Particulars:
        shared = (field.name for field in fields(Particulars) if hasattr(self, field.name))
        return Particulars(**{name: getattr(self, name) for name in shared})
