"""What an LNG carrier's cargo plant adds to her auxiliary power [secondary, one source]."""

from collections.abc import Sequence

from regulations.efficiency.design import CargoPlant, MainEngine
from regulations.efficiency.fuels import Fuel
from regulations.efficiency.terms import Working

LNG_DENSITY = 425  # kg/m³
LATENT_HEAT = 511  # kJ/kg
DEFAULT_COP = 0.166
SECONDS_A_DAY = 86_400


def plant_power(
    plant: CargoPlant, engines: Sequence[MainEngine], main: Sequence[float], working: Working
) -> float:
    """Add up the plant's power in kW. `main` holds P_ME of each engine."""
    power = 0.0
    if unit := plant.reliquefaction:
        cop = unit.cop or DEFAULT_COP
        boiled_off = unit.cargo_tank_volume * unit.boil_off_percent / 100 * LNG_DENSITY
        cooling = boiled_off * unit.share * LATENT_HEAT / SECONDS_A_DAY
        text = (
            f"Reliquefaction of {100 * unit.share:g}% of a boil-off of {unit.boil_off_percent:g}% "
            f"a day from {unit.cargo_tank_volume:,.0f} m³, at a COP of {cop:g}"
        )
        power += working.add("P_reliq", cooling / cop, "kW", text)
    if plant.high_pressure_compressors:
        gas = sum(e.sfc * p for e, p in zip(engines, main, strict=True) if e.fuel == Fuel.LNG)
        text = "High-pressure gas compressors: 0.33 × gas SFC × P_ME / 1000"
        power += working.add("P_HP", 0.33 * gas / 1000, "kW", text)
    if plant.low_pressure_compressors:
        text = "Low-pressure gas compressors: 2% of P_ME"
        power += working.add("P_LP", 0.02 * sum(main), "kW", text)
    return power
