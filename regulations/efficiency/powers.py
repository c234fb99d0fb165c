"""The powers of the attained index: MEPC.224(64) for shaft generators, shaft motors and P_AE."""

from dataclasses import dataclass
from math import inf

from regulations.efficiency.cargo_plant import plant_power
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.design import Design
from regulations.efficiency.sources import Evidence
from regulations.efficiency.terms import Index, Working
from regulations.particulars import Particulars, Propulsion, ShipType

LAW = Evidence.LAW
ELECTRICAL_EFFICIENCY = 0.913
PASSENGER_TYPES = {ShipType.PASSENGER, ShipType.RORO_PASSENGER, ShipType.CRUISE_PASSENGER}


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
    load, efficiency, rule = _load(ship, design, working)
    main = [load * engine.mcr / efficiency for engine in design.main_engines]
    cap = load * design.limited_power / efficiency if design.limited_power else inf
    # [choice] Gas compressors are sized on P_ME under a permanent limit, and before any other.
    sized_on = _scaled(main, min(sum(main), cap))
    auxiliary = _auxiliary(ship, design, mcr + take_in / 0.75, sized_on, working)
    from_shaft = _from_shaft(design, auxiliary, working)

    motors = sum(0.75 * m.rated_consumption * m.efficiency for m in design.shaft_motors)
    unlimited = sum(main) - from_shaft
    if index == Index.EEXI and design.has_overridable_limit:
        main = [
            min(full, 0.83 * engine.limited_mcr / efficiency) if engine.limited_mcr else full
            for full, engine in zip(main, design.main_engines, strict=True)
        ]
        rule = f"The lower of 83% of the overridable limit and {rule}"
    total, evidence = sum(main) - from_shaft, Evidence.SECONDARY
    if main and total <= 0:
        raise InvalidInput({"shaft_generators": "leave the main engines no power for propulsion"})
    if from_shaft:
        rule, evidence = f"{rule}, less what the shaft generators carry (option 1)", LAW

    # [choice] The guideline caps the total, and does not say how it is shared. The shares are
    # fixed before an overridable limit, which would otherwise shift power to the motors.
    kept = min(1, cap / (unlimited + motors))
    shared = f"Engines and shaft motors give way in proportion to {load:.0%} of the limited power"
    if kept < 1 and motors:
        take_in = working.add("P_PTI,limited", kept * take_in, "kW", shared, Evidence.CHOICE)
    if kept * unlimited < total:
        option_2 = f"{load:.0%} of the limited power (option 2)"
        rule, evidence = (shared, Evidence.CHOICE) if motors else (option_2, LAW)
        total = kept * unlimited
    elif total + motors < cap < total + motors + from_shaft:
        # [choice] Either option is lawful, and the lower keeps a limit from raising the index.
        working.warnings.append(
            "The limited power was not used, because option 1 gives less. "
            f"V_ref must have been measured at {total + motors:,.0f} kW."
        )
    main = _scaled(main, total)
    if len(main) > 1:
        for number, power in enumerate(main, 1):
            working.add(f"P_ME({number})", power, "kW", f"Main engine {number}")
    working.add("P_ME", total, "kW", rule, evidence)
    text = "The propulsion power at which V_ref must have been measured"
    working.add("P_ref", min(cap, total + kept * motors), "kW", text, LAW)
    return Powers(tuple(main), auxiliary, from_shaft, take_in)


def lacks_cargo_plant(ship: Particulars, design: Design) -> bool:
    """Tell whether an LNG carrier's P_AE is unknown for want of a word on her cargo plant."""
    stated = design.cargo_plant or _power_table(design) or _steam_generators(ship, design)
    return _carries_lng(ship) and not stated


def _carries_lng(ship: Particulars) -> bool:
    return ShipType.LNG_CARRIER in (ship.ship_type, *ship.other_types)


def _power_table(design: Design) -> float | None:
    return design.auxiliary.power if design.auxiliary else None


def _steam_generators(ship: Particulars, design: Design) -> bool:
    steam = _carries_lng(ship) and ship.propulsion == Propulsion.TURBINE
    return steam and design.integrated_generators


def _scaled(main: list[float], total: float) -> list[float]:
    """[choice] Share a deduction or a limit on the total among the engines by their power."""
    return [power * total / sum(main) for power in main]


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


def _auxiliary(
    ship: Particulars, design: Design, propulsion: float, main: list[float], working: Working
) -> float:
    table, steam = _power_table(design), _steam_generators(ship, design)
    if design.integrated_generators and (table or not steam):
        working.warnings.append(
            "integrated_generators was not used: it is for steam LNG carriers with no power table."
        )
    if design.cargo_plant and not _carries_lng(ship):
        working.warnings.append("cargo_plant was not used: it is for LNG carriers.")
    elif design.cargo_plant and not design.cargo_plant.none_fitted and (table or steam):
        where = "her power table" if table else "the SFC of her steam plant"
        working.warnings.append(f"cargo_plant was not used: {where} must include it.")
    if table:
        return working.add("P_AE", table, "kW", "From the verified power table")
    if steam:
        text = "Her generators are part of the steam plant, and counted in its SFC"
        return working.add("P_AE", 0, "kW", text, Evidence.UNCONFIRMED)
    if ship.ship_type in PASSENGER_TYPES:
        # [unconfirmed]
        working.warnings.append(
            "No power table was given. A passenger ship usually needs one, because the rule for "
            "P_AE leaves out her hotel load: the index may be too low."
        )
    if propulsion >= 10_000:
        power, text = 0.025 * propulsion + 250, f"2.5% of {propulsion:,.0f} kW, plus 250"
    else:
        power, text = 0.05 * propulsion, f"5% of {propulsion:,.0f} kW"
    if design.cargo_plant and _carries_lng(ship):
        if design.cargo_plant.none_fitted:
            return working.add("P_AE", power, "kW", f"{text}; she has no cargo plant", LAW)
        power += plant_power(design.cargo_plant, design.main_engines, main, working)
        return working.add("P_AE", power, "kW", f"{text}, plus her cargo plant")
    return working.add("P_AE", power, "kW", text, LAW)


def _from_shaft(design: Design, auxiliary: float, working: Working) -> float:
    if not design.shaft_generators:
        return 0
    take_off = 0.75 * sum(generator.rated_output for generator in design.shaft_generators)
    working.add("P_PTO", take_off, "kW", "75% of the shaft generators' rated output", LAW)
    text = "The part of P_AE that they carry, at the main engines' rate: 75% of P_PTO, at most P_AE"
    return working.add("P_AE,shaft", min(0.75 * take_off, auxiliary), "kW", text)
