"""The powers of the attained index: MEPC.224(64) for shaft generators, shaft motors and P_AE."""

from dataclasses import dataclass

from regulations.efficiency.design import Design
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import Index, Working
from regulations.particulars import Particulars, Propulsion, ShipType

LAW = Evidence.LAW
ELECTRICAL_EFFICIENCY = 0.913


@dataclass(frozen=True, slots=True)
class Powers:
    main: tuple[float, ...]  # P_ME of each engine
    auxiliary: float  # P_AE
    from_shaft: float  # the part of P_AE that shaft generators carry
    take_in: float  # ΣP_PTI


def powers(ship: Particulars, design: Design, index: Index, working: Working) -> Powers:
    mcr = sum(engine.mcr for engine in design.main_engines)
    working.add("MCR", mcr, "kW", "Rated power of the main engines together", LAW)
    take_in = _take_in(design, working)
    auxiliary = _auxiliary(design, mcr + take_in / 0.75, working)
    from_shaft = _from_shaft(design, auxiliary, working)

    load, efficiency, rule = _load(ship, design, working)
    main = [load * engine.mcr / efficiency for engine in design.main_engines]
    if index == Index.EEXI and any(engine.limited_mcr for engine in design.main_engines):
        main = [
            min(full, 0.83 * engine.limited_mcr / efficiency) if engine.limited_mcr else full
            for full, engine in zip(main, design.main_engines, strict=True)
        ]
        rule = f"The lower of 83% of the overridable limit and {rule}"
    unshared = total = sum(main)
    evidence = Evidence.SECONDARY
    if design.limited_power and design.limited_power < mcr:
        limited = load * design.limited_power / efficiency
        if limited <= total:
            total, rule, evidence = limited, f"{load:.0%} of the limited power (option 2)", LAW
    elif from_shaft:
        total -= from_shaft
        rule, evidence = f"{rule}, less what the shaft generators carry (option 1)", LAW
    # [choice] A deduction or limit on the total is shared among the engines by their power.
    main = [power * total / unshared for power in main]
    if len(main) > 1:
        for number, power in enumerate(main, 1):
            working.add(f"P_ME({number})", power, "kW", f"Main engine {number}")
    working.add("P_ME", total, "kW", rule, evidence)
    _propulsion_power(design, total, working)
    return Powers(tuple(main), auxiliary, from_shaft, take_in)


def _load(ship: Particulars, design: Design, working: Working) -> tuple[float, float, str]:
    if ship.ship_type == ShipType.LNG_CARRIER and ship.propulsion == Propulsion.DIESEL_ELECTRIC:
        efficiency = design.electrical_efficiency or ELECTRICAL_EFFICIENCY
        working.add("η", efficiency, "", "Electrical efficiency from generators to motors")
        return 0.83, efficiency, "83% of the motors' rating, over η"
    if design.electrical_efficiency:
        working.warnings.append(
            "The electrical efficiency was not used: it is for diesel-electric LNG carriers."
        )
    if ship.ship_type == ShipType.LNG_CARRIER and ship.propulsion == Propulsion.TURBINE:
        return 0.83, 1, "83% of the steam turbines' MCR"
    return 0.75, 1, "75% of MCR"


def _take_in(design: Design, working: Working) -> float:
    if not (design.shaft_motors and design.generator_efficiency):
        return 0
    if design.shaft_generators:
        working.warnings.append(
            "Both a shaft generator and a shaft motor are counted. If they are one machine, "
            "give only its normal mode at sea (MEPC.224(64))."
        )
    rated = sum(motor.rated_consumption for motor in design.shaft_motors)
    text = "75% of the shaft motors' rated consumption, over the generators' efficiency"
    return working.add("P_PTI", 0.75 * rated / design.generator_efficiency, "kW", text, LAW)


def _auxiliary(design: Design, propulsion: float, working: Working) -> float:
    if design.auxiliary and design.auxiliary.power:
        return working.add("P_AE", design.auxiliary.power, "kW", "From the verified power table")
    if propulsion >= 10_000:
        power, text = 0.025 * propulsion + 250, f"2.5% of {propulsion:,.0f} kW, plus 250"
    else:
        power, text = 0.05 * propulsion, f"5% of {propulsion:,.0f} kW"
    return working.add("P_AE", power, "kW", text, LAW)


def _from_shaft(design: Design, auxiliary: float, working: Working) -> float:
    if not design.shaft_generators:
        return 0
    take_off = 0.75 * sum(generator.rated_output for generator in design.shaft_generators)
    working.add("P_PTO", take_off, "kW", "75% of the shaft generators' rated output", LAW)
    text = "The part of P_AE that they carry, at the main engines' rate: 75% of P_PTO, at most P_AE"
    return working.add("P_AE,shaft", min(0.75 * take_off, auxiliary), "kW", text)


def _propulsion_power(design: Design, main: float, working: Working) -> None:
    power = main + sum(0.75 * m.rated_consumption * m.efficiency for m in design.shaft_motors)
    text = "The propulsion power at which V_ref must have been measured"
    if design.shaft_motors and design.limited_power and power > 0.75 * design.limited_power:
        power, text = 0.75 * design.limited_power, f"{text}: 75% of the limited power"
        # [choice] The guideline does not say how engines and motors share the limit.
        working.warnings.append(
            "The power limit binds, but the shaft motors' emissions are counted in full, "
            "which does not flatter the ship."
        )
    working.add("P_ref", power, "kW", text, LAW)
