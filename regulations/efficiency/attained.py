"""The attained EEDI and EEXI [secondary]:

(ME + AE + PTI − EFF) / (f_i · f_c · f_l · capacity · f_w · V_ref · f_m)
"""

from dataclasses import dataclass
from math import prod

from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import Design, contradictions
from regulations.efficiency.emissions import emission_rates
from regulations.efficiency.factors import factors
from regulations.efficiency.powers import Powers, lacks_cargo_plant, powers
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import UNIT, Index, Term, Working
from regulations.particulars import Particulars, Propulsion, ShipType


@dataclass(frozen=True, slots=True)
class Attained:
    """An attained index with its working. `value` is None without the facts in `missing`."""

    value: float | None
    terms: tuple[Term, ...] = ()
    warnings: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()


def attained_index(ship: Particulars, design: Design, index: Index) -> Attained:
    """Calculate an attained index.

    Raises `InvalidInput` where the design contradicts itself or the ship.
    """
    if faults := contradictions(design):
        raise InvalidInput(faults)
    working = Working()
    if entered := design.entered_attained:
        text = f"As entered, from {entered.source}"
        working.add(index.upper(), entered.value, UNIT, text, Evidence.CHOICE)
        return Attained(entered.value, tuple(working.terms))

    speed = design.eexi_speed if index == Index.EEXI and design.eexi_speed else design.speed
    fact, share, rule = _capacity_rule(ship.ship_type)
    needed = {"ship_type": ship.ship_type, fact: getattr(ship, fact), "main_engines": speed}
    if ship.ship_type == ShipType.LNG_CARRIER:
        needed["propulsion"] = ship.propulsion
    # Motors alone cannot drive a diesel ship, and an LNG carrier's count as her main engines.
    if ship.propulsion == Propulsion.DIESEL or ship.ship_type == ShipType.LNG_CARRIER:
        needed["main_engines"] = speed if design.main_engines else None
    missing = tuple(name for name, value in needed.items() if value is None)
    plant = ("cargo_plant",) if lacks_cargo_plant(ship, design) else ()
    if missing or speed is None:
        return Attained(None, missing=missing + plant)

    capacity = working.add("Capacity", share * getattr(ship, fact), "t", rule)
    working.add("V_ref", speed, "kn", "Reference speed, from the technical file")
    f = factors(ship, design, index, speed, working)
    known = len(working.terms)
    power = powers(ship, design, index, working)
    if plant:
        # A shaft generator's deduction is capped by P_AE, and so leaves P_ME unknown too.
        sure = ("MCR", "η") if design.shaft_generators else ("MCR", "η", "P_ME", "P_ref")
        terms = working.terms[:known] + [t for t in working.terms[known:] if t.symbol in sure]
        return Attained(None, tuple(terms), tuple(working.warnings), plant)
    emitted = _emissions(design, power, f.pop("f_j"), working)
    text = "f_i × f_c × f_l × capacity × f_w × V_ref × f_m"
    work = working.add("Transport work", prod(f.values()) * capacity * speed, "t·nm/h", text)
    value = working.add(index.upper(), emitted / work, UNIT, "Emissions over transport work")
    return Attained(value, tuple(working.terms), tuple(working.warnings))


def _capacity_rule(ship_type: ShipType | None) -> tuple[str, float, str]:
    if ship_type in (ShipType.PASSENGER, ShipType.CRUISE_PASSENGER):
        return "gross_tonnage", 1, "Gross tonnage"
    if ship_type == ShipType.CONTAINERSHIP:
        return "deadweight", 0.7, "70% of the deadweight"
    return "deadweight", 1, "Deadweight"


def _emissions(design: Design, power: Powers, f_j: float, working: Working) -> float:
    *main_rates, auxiliary_rate = emission_rates(design, power, working)
    burnt = sum(p * rate for p, rate in zip(power.main, main_rates, strict=True))
    # [choice] "The main engine's rate" of several is their mean by power. With none, the
    # generators drive the ship.
    main_rate = burnt / sum(power.main) if power.main else auxiliary_rate
    mechanical = _saved(design, "mechanical", "P_eff", sum(power.main) + power.take_in, working)
    electrical = _saved(design, "electrical", "P_AEeff", power.auxiliary, working)

    me = working.add("ME", f_j * burnt, "g/h", "Main engines: f_j × Σ P_ME × C_F × SFC")
    ae = (power.auxiliary - power.from_shaft) * auxiliary_rate + power.from_shaft * main_rate
    working.add("AE", ae, "g/h", "Auxiliary power: P_AE × C_F × SFC")
    pti = (f_j * power.take_in - electrical) * auxiliary_rate
    working.add("PTI", pti, "g/h", "Shaft motors, less innovative electrical technologies")
    eff = working.add("EFF", mechanical * main_rate, "g/h", "Innovative mechanical technologies")
    if me + ae + pti <= eff:
        raise InvalidInput({"innovations": "save more than the ship emits"})
    return working.add("Emissions", me + ae + pti - eff, "g/h", "ME + AE + PTI − EFF")


def _saved(design: Design, kind: str, symbol: str, most: float, working: Working) -> float:
    saved = sum(each.availability * each.power for each in design.innovations if each.kind == kind)
    if saved > most:
        fault = f"save {saved:,.0f} kW of {kind} power, where the ship uses {most:,.0f} kW"
        raise InvalidInput({"innovations": fault})
    if saved:
        working.add(f"f_eff·{symbol}", saved, "kW", f"Saved by innovative {kind} technologies")
    return saved
