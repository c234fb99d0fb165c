"""Grams of CO2 for each kWh of each engine, dual fuel included [secondary, one source]."""

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import Consumption, Design, Engine, Pilot, Tank
from regulations.efficiency.fuels import FUELS
from regulations.efficiency.powers import Powers
from regulations.efficiency.terms import Working

GAS_IS_PRIMARY_FROM = 0.5


def emission_rates(design: Design, powers: Powers, working: Working) -> list[float]:
    """Return C_F · SFC of each main engine, and last that of the auxiliary engines."""
    share = _gas_share(design, powers, working)
    several = len(design.main_engines) > 1
    rates = []
    for number, (path, engine) in enumerate(design.engines.items(), 1):
        rate, text = _rate(path, engine, share)
        name = "AE" if path == "auxiliary" else f"ME({number})" if several else "ME"
        rates.append(working.add(f"C_F·SFC_{name}", rate, "g/kWh", text))
    return rates


def _gas_share(design: Design, powers: Powers, working: Working) -> float:
    loads = list(zip(design.engines.values(), (*powers.main, powers.auxiliary), strict=True))
    gases = {engine.fuel for engine, power in loads if engine.dual_fuel and power}
    if not gases:
        return 0
    gas = sum(_energy(tank) for tank in design.fuel_tanks if tank.fuel in gases)
    liquid = sum(_energy(tank) for tank in design.fuel_tanks if tank.fuel not in gases)
    working.add("E_gas", gas / 1e6, "GJ", "Gas tanks: volume × density × LCV × filling rate")
    working.add("E_liquid", liquid / 1e6, "GJ", "The other tanks, likewise")
    ratio = sum(power for _, power in loads) / sum(p for engine, p in loads if engine.dual_fuel)
    share = min(1, ratio * gas / (gas + liquid))
    outcome = "is" if share >= GAS_IS_PRIMARY_FROM else "is not"
    text = f"Gas share of the energy × {ratio:.4g} for the power: gas {outcome} the primary fuel"
    return working.add("f_DFgas", share, "", text)


def _energy(tank: Tank) -> float:
    fuel = FUELS[tank.fuel]
    density, filling = tank.density or fuel.density, tank.filling_rate or fuel.filling_rate
    assert density and filling, "checked with the design"
    return tank.volume * density * fuel.calorific_value * filling


def _rate(path: str, engine: Engine, gas_share: float) -> tuple[float, str]:
    rate, text = _burning(engine, *([engine.pilot] if engine.pilot else []))
    if not engine.dual_fuel or gas_share >= GAS_IS_PRIMARY_FROM:
        return rate, text
    if engine.liquid is None:
        fault = f"is needed, because gas is not the primary fuel (f_DFgas is {gas_share:.4f})"
        raise InvalidInput({f"{path}.liquid": fault})
    liquid, liquid_text = _burning(engine.liquid)
    return (
        gas_share * rate + (1 - gas_share) * liquid,
        f"f_DFgas × ({text}) + (1 − f_DFgas) × {liquid_text}",
    )


def _burning(*fuels: Consumption | Pilot) -> tuple[float, str]:
    return (
        sum(FUELS[each.fuel].carbon_factor * each.sfc for each in fuels),
        " + ".join(f"{FUELS[f.fuel].carbon_factor:.3f} × {f.sfc:g} ({f.fuel})" for f in fuels),
    )
