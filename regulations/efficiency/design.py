"""What a technical file says of a ship's machinery and hull. Powers in kW, SFC in g/kWh."""

from typing import Annotated, Literal

from pydantic import Field

from regulations.efficiency.checking import AnyCase, Flag, InvalidInput, Strict, Text, between, read
from regulations.efficiency.fuels import FUEL_OILS, FUELS, Fuel

AnyFuel = Annotated[Fuel, AnyCase]
Power = Annotated[float, between(1, 200_000, "kW")]
Speed = Annotated[float, between(1, 60, "knots")]
Tonnes = Annotated[float, between(1, 1_000_000, "tonnes")]
Volume = Annotated[float, between(1, 1_000_000, "m³")]
Efficiency = Annotated[float, between(0.5, 1, "a fraction of 1")]
IndexValue = Annotated[float, between(0.1, 2_000, "g CO2 per tonne-mile")]
FactorName = Literal["f_j", "f_i", "f_c", "f_l", "f_m"]
IceClass = Literal["ia_super", "ia", "ib", "ic"]
MOST_ENTRIES = 24
Several = Field(max_length=MOST_ENTRIES)


class Consumption(Strict):
    sfc: Annotated[float, between(50, 700, "g/kWh")]
    fuel: AnyFuel


class Pilot(Strict):
    sfc: Annotated[float, between(0.01, 100, "g/kWh")]
    fuel: AnyFuel


class Engine(Consumption):
    """An engine. With `pilot` or `liquid` it is dual-fuel; `sfc` and `fuel` are its gas mode."""

    pilot: Pilot | None = None
    liquid: Consumption | None = None

    @property
    def dual_fuel(self) -> bool:
        return bool(self.pilot or self.liquid)


class MainEngine(Engine):
    mcr: Annotated[float, between(50, 200_000, "kW; a diesel-electric LNG carrier's motor rating")]
    limited_mcr: Annotated[Power | None, Field(description="Overridable limit; EEXI only")] = None


class Auxiliary(Engine):
    power: Annotated[Power | None, Field(description="P_AE from a verified power table")] = None


class Reliquefaction(Strict):
    cargo_tank_volume: Volume
    # The lower limit catches a fraction typed for a percentage.
    boil_off_percent: Annotated[float, between(0.01, 1, "Per cent of the cargo a day")]
    share: Annotated[float, between(0.001, 1, "The fraction of the boil-off that is reliquefied")]
    cop: Annotated[float, between(0.05, 1, "Coefficient of performance")] | None = None


class CargoPlant(Strict):
    """All that an LNG carrier has for handling her boil-off gas."""

    reliquefaction: Reliquefaction | None = None
    high_pressure_compressors: Flag = False
    low_pressure_compressors: Flag = False
    none_fitted: Flag = False


class ShaftGenerator(Strict):
    rated_output: Power


class ShaftMotor(Strict):
    rated_consumption: Power
    efficiency: Efficiency


class Tank(Strict):
    fuel: AnyFuel
    volume: Volume
    density: Annotated[float, between(300, 1_200, "kg/m³")] | None = None
    filling_rate: Efficiency | None = None


class Innovation(Strict):
    """An innovative technology.

    Mechanical ones save propulsion power (P_eff), electrical ones auxiliary power (P_AEeff).
    """

    kind: Annotated[Literal["mechanical", "electrical"], AnyCase]
    power: Power
    availability: Annotated[float, between(0.001, 1, "f_eff")]


class Hull(Strict):
    length: Annotated[float, between(10, 500, "m, between perpendiculars")]
    breadth: Annotated[float, between(2, 130, "m")]
    draught: Annotated[float, between(0.5, 35, "m, at the summer load line")]
    displacement_volume: Volume

    @property
    def block_coefficient(self) -> float:
        return self.displacement_volume / (self.length * self.breadth * self.draught)


class Crane(Strict):
    safe_working_load: Annotated[float, between(0.1, 5_000, "tonnes")]
    reach: Annotated[float, between(1, 150, "m")]


class EnteredFactor(Strict):
    name: Annotated[FactorName, AnyCase]
    value: Annotated[float, between(0.1, 5, "as in the technical file")]
    source: Text


class EnteredIndex(Strict):
    """A whole attained value, for a design that is beyond the calculator."""

    value: IndexValue
    source: Text
    total_mcr: Annotated[Power | None, Field(description="For minimum propulsion power")] = None


class Design(Strict):
    speed: Annotated[Speed | None, Field(description="V_ref, knots")] = None
    eexi_speed: Annotated[Speed | None, Field(description="V_ref under overridable limits")] = None
    unlimited_speed: Annotated[
        Speed | None, Field(description="At 75% of the unlimited MCR, for a ro-ro ship's EEXI")
    ] = None
    main_engines: Annotated[tuple[MainEngine, ...], Several] = ()
    auxiliary: Auxiliary | None = None
    cargo_plant: CargoPlant | None = None
    integrated_generators: Annotated[Flag, Field(description="Steam LNG carrier: P_AE = 0")] = False
    shaft_generators: Annotated[tuple[ShaftGenerator, ...], Several] = ()
    limited_power: Annotated[Power | None, Field(description="Verified permanent limit")] = None
    shaft_motors: Annotated[tuple[ShaftMotor, ...], Several] = ()
    generator_efficiency: Efficiency | None = None
    electrical_efficiency: Efficiency | None = None
    fuel_tanks: Annotated[tuple[Tank, ...], Several] = ()
    innovations: Annotated[tuple[Innovation, ...], Several] = ()
    hull: Hull | None = None
    redundant_shuttle_tanker: Flag = False
    csr_lightweight: Annotated[Tonnes | None, Field(description="Common structural rules")] = None
    reference_deadweight: Annotated[Tonnes | None, Field(description="Before enhancement")] = None
    cargo_volume: Volume | None = None
    cranes: Annotated[tuple[Crane, ...], Several] = ()
    ice_class: Annotated[IceClass, AnyCase] | None = None
    entered_factors: Annotated[tuple[EnteredFactor, ...], Several] = ()
    entered_attained: EnteredIndex | None = None
    declared: Annotated[IndexValue | None, Field(description="The yard's attained value")] = None
    level_2_assessment: Annotated[Text | None, Field(description="Reference of one passed")] = None

    @property
    def has_machinery(self) -> bool:
        return bool(self.speed or self.main_engines or self.auxiliary or self.shaft_motors)

    @property
    def has_overridable_limit(self) -> bool:
        return any(engine.limited_mcr for engine in self.main_engines)

    @property
    def total_mcr(self) -> float | None:
        if self.main_engines:
            return sum(engine.mcr for engine in self.main_engines)
        return self.entered_attained.total_mcr if self.entered_attained else None

    @property
    def engines(self) -> dict[str, Engine]:
        """Return the main and auxiliary engines, by their path in the input."""
        main = {f"main_engines[{i}]": engine for i, engine in enumerate(self.main_engines)}
        return {**main, **({"auxiliary": self.auxiliary} if self.auxiliary else {})}


def read_design(data: object) -> Design:
    """Read a design. Raises `InvalidInput`, naming each field at fault."""
    design = read(Design, data)
    if faults := contradictions(design):
        raise InvalidInput(faults)
    return design


def contradictions(design: Design) -> dict[str, str]:
    """Find the faults that show only when fields are read together."""
    faults = _dual_fuel_faults(design) | _cargo_plant_faults(design)
    if design.has_machinery and not design.entered_attained:
        for name in ("speed", "auxiliary", *([] if design.shaft_motors else ["main_engines"])):
            if not getattr(design, name):
                faults[name] = "is missing"
    mcr = sum(engine.mcr for engine in design.main_engines)
    installed = mcr + sum(motor.rated_consumption for motor in design.shaft_motors)
    for i, engine in enumerate(design.main_engines):
        if engine.limited_mcr and engine.limited_mcr > engine.mcr:
            faults[f"main_engines[{i}].limited_mcr"] = f"is above the MCR of {engine.mcr:,g} kW"
    if design.limited_power and design.limited_power > installed:
        faults["limited_power"] = f"is above the installed power of {installed:,g} kW"
    limited_speed = design.eexi_speed or design.speed
    if design.unlimited_speed and limited_speed and design.unlimited_speed < limited_speed:
        faults["unlimited_speed"] = f"is below the reference speed of {limited_speed:g} knots"
    if design.shaft_generators and sum(g.rated_output for g in design.shaft_generators) >= mcr:
        faults["shaft_generators"] = f"must be rated below the main engines' {mcr:,g} kW"
    if design.shaft_motors and not design.generator_efficiency:
        faults["generator_efficiency"] = "is needed with a shaft motor"
    if design.hull and not 0.2 <= design.hull.block_coefficient <= 1:
        faults["hull.displacement_volume"] = (
            f"gives a block coefficient of {design.hull.block_coefficient:.2f}, outside 0.2 to 1"
        )
    return faults


def _cargo_plant_faults(design: Design) -> dict[str, str]:
    plant = design.cargo_plant
    if plant is None:
        return {}
    compressors = plant.high_pressure_compressors or plant.low_pressure_compressors
    fitted = plant.reliquefaction or compressors
    if not (fitted or plant.none_fitted):
        return {"cargo_plant": "must name her reliquefaction or compressors, or say none_fitted"}
    if fitted and plant.none_fitted:
        return {"cargo_plant.none_fitted": "contradicts the plant that is given"}
    fuels = {engine.fuel for engine in design.main_engines}
    if plant.high_pressure_compressors and fuels and Fuel.LNG not in fuels:
        return {"cargo_plant.high_pressure_compressors": "need a main engine that burns LNG"}
    return {}


def _dual_fuel_faults(design: Design) -> dict[str, str]:
    faults = {}
    stored = {tank.fuel for tank in design.fuel_tanks}
    for path, engine in design.engines.items():
        if engine.dual_fuel and engine.fuel in FUEL_OILS:
            faults[f"{path}.fuel"] = "must be the gas of a dual-fuel engine, not a fuel oil"
        elif engine.dual_fuel and engine.fuel not in stored:
            faults["fuel_tanks"] = f"must include the {engine.fuel} tanks of a dual-fuel ship"
        elif engine.dual_fuel and not stored & FUEL_OILS:
            faults["fuel_tanks"] = "must include the fuel oil tanks of a dual-fuel ship"
    for i, tank in enumerate(design.fuel_tanks):
        for name in ("density", "filling_rate"):
            if not (getattr(tank, name) or getattr(FUELS[tank.fuel], name)):
                faults[f"fuel_tanks[{i}].{name}"] = f"is needed: {tank.fuel} has no default"
    return faults
