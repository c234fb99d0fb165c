"""Carbon factors and calorific values [secondary]; tank defaults [secondary, one source]."""

from dataclasses import dataclass
from enum import StrEnum


class Fuel(StrEnum):
    DIESEL = "diesel"
    LFO = "lfo"
    HFO = "hfo"
    PROPANE = "propane"
    BUTANE = "butane"
    ETHANE = "ethane"
    LNG = "lng"
    METHANOL = "methanol"
    ETHANOL = "ethanol"


@dataclass(frozen=True, slots=True)
class Properties:
    name: str
    carbon_factor: float  # t CO2 per t
    calorific_value: float  # kJ/kg
    density: float | None = None  # kg/m³
    filling_rate: float | None = None


FUELS = {
    Fuel.DIESEL: Properties("Diesel or gas oil", 3.206, 42_700, 900, 0.98),
    Fuel.LFO: Properties("Light fuel oil", 3.151, 41_200),
    Fuel.HFO: Properties("Heavy fuel oil", 3.114, 40_200, 991, 0.98),
    Fuel.PROPANE: Properties("Propane", 3.000, 46_300),
    Fuel.BUTANE: Properties("Butane", 3.030, 45_700),
    Fuel.ETHANE: Properties("Ethane", 2.927, 46_400),
    Fuel.LNG: Properties("LNG", 2.750, 48_000, 450, 0.95),
    Fuel.METHANOL: Properties("Methanol", 1.375, 19_900),
    Fuel.ETHANOL: Properties("Ethanol", 1.913, 26_800),
}
FUEL_OILS = {Fuel.DIESEL, Fuel.LFO, Fuel.HFO}
