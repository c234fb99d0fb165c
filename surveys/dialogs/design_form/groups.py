"""The groups and labels of a design's inputs on the form."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from regulations.efficiency.fuels import FUELS

FUEL_NAMES = {fuel.value: properties.name for fuel, properties in FUELS.items()}


@dataclass(frozen=True)
class Input:
    # A dotted path inside the group's object.
    key: str
    label: StrOrPromise
    unit: str = ""
    choices: Mapping[str, StrOrPromise] | None = None
    # "number", "text" or "flag"; ignored with choices.
    kind: str = "number"
    # Inputs with the same heading are folded away under it until they are used.
    fold: StrOrPromise = ""


@dataclass(frozen=True)
class Group:
    name: str
    label: StrOrPromise
    inputs: tuple[Input, ...]
    # The design's key that holds the group; empty where its inputs are the design's own.
    key: str = ""
    # Set for a list: the label of the button that adds a row.
    add: StrOrPromise = ""
    hint: StrOrPromise = ""
    always_open: bool = False
    # The folds that are open even while they are empty.
    open_folds: tuple[StrOrPromise, ...] = ()
    # A form's first group brings the style and the script of them all.
    first: bool = False

    def rows_of(self, design: Mapping[str, Any]) -> list[dict[str, Any]]:
        held = design.get(self.key) if self.key else design
        objects = (held or []) if self.add else [held or {}]
        rows = [{each.key: _at(one, each.key) for each in self.inputs} for one in objects]
        rows = [{key: value for key, value in row.items() if value is not None} for row in rows]
        return [row for row in rows if row]

    def path(self, row: int, key: str) -> str:
        """Return an input's path, as `InvalidInput` names it."""
        return ".".join(filter(None, [f"{self.key}[{row}]" if self.add else self.key, key]))


def _at(value: Any, key: str) -> Any:
    for step in key.split("."):
        value = (value or {}).get(step)
    return value


def _fuel(key: str, label: StrOrPromise, fold: StrOrPromise = "") -> Input:
    return Input(key, label, choices=FUEL_NAMES, fold=fold)


DUAL = _("Dual fuel: the SFC and fuel above are the gas mode's")
BURNING = (Input("sfc", _("SFC"), "g/kWh"), _fuel("fuel", _("Fuel")))
DUAL_FUEL = (
    Input("pilot.sfc", _("Pilot SFC"), "g/kWh", fold=DUAL),
    _fuel("pilot.fuel", _("Pilot fuel"), DUAL),
    Input("liquid.sfc", _("Liquid mode SFC"), "g/kWh", fold=DUAL),
    _fuel("liquid.fuel", _("Liquid fuel"), DUAL),
)
OVERRIDABLE_LIMIT = Input("limited_mcr", _("Overridable limit"), "kW")
UNLIMITED_SPEED = Input("unlimited_speed", _("Speed at 75% of unlimited MCR"), "kn")
ICE_CLASSES = {"ia_super": "IA Super", "ia": "IA", "ib": "IB", "ic": "IC"}
FACTORS = {
    "f_j": _("f_j, design elements"),
    "f_i": _("f_i, capacity"),
    "f_c": _("f_c, cubic capacity"),
    "f_l": _("f_l, cargo gear"),
    "f_m": _("f_m, ice class"),
}
SOURCE = Input("source", _("Source"), kind="text")
TECHNOLOGIES = {"mechanical": _("Saves propulsion power"), "electrical": _("Saves auxiliary power")}

GROUPS = (
    Group(
        "trial",
        _("Speed and declared value"),
        (
            Input("speed", _("Reference speed"), "kn"),
            UNLIMITED_SPEED,
            Input("declared", _("Declared by the yard"), "g/t·nm"),
        ),
        always_open=True,
        first=True,
    ),
    Group(
        "main_engines",
        _("Main engines"),
        (Input("mcr", _("MCR"), "kW"), *BURNING, OVERRIDABLE_LIMIT, *DUAL_FUEL),
        key="main_engines",
        add=_("Add an engine"),
        hint=_("On a diesel-electric LNG carrier, give the propulsion motor's rating as the MCR."),
        always_open=True,
    ),
    Group(
        "auxiliary",
        _("Auxiliary engines"),
        (*BURNING, Input("power", _("Power, if from a table"), "kW"), *DUAL_FUEL),
        key="auxiliary",
        always_open=True,
    ),
    Group(
        "cargo_plant",
        _("Cargo plant of an LNG carrier"),
        (
            Input("reliquefaction.cargo_tank_volume", _("Cargo tank volume"), "m³"),
            Input("reliquefaction.boil_off_percent", _("Boil-off"), "% a day"),
            Input("reliquefaction.share", _("Share reliquefied"), "0–1"),
            Input("reliquefaction.cop", _("COP of reliquefaction")),
            Input("high_pressure_compressors", _("High-pressure compressors"), kind="flag"),
            Input("low_pressure_compressors", _("Low-pressure compressors"), kind="flag"),
            Input("none_fitted", _("None fitted"), kind="flag"),
        ),
        key="cargo_plant",
        hint=_(
            "Needed unless her auxiliary power comes from a table. The figures are for a "
            "reliquefaction plant, whose COP is 0.166 if empty."
        ),
    ),
    Group(
        "fuel_tanks",
        _("Fuel tanks of a dual-fuel ship"),
        (
            _fuel("fuel", _("Fuel")),
            Input("volume", _("Volume"), "m³"),
            Input("density", _("Density"), "kg/m³"),
            Input("filling_rate", _("Filling rate"), "0–1"),
        ),
        key="fuel_tanks",
        add=_("Add a tank"),
        hint=_("LNG, heavy fuel oil and diesel have a default density and filling rate."),
    ),
    Group(
        "shaft_generators",
        _("Shaft generators"),
        (Input("rated_output", _("Rated output"), "kW"),),
        key="shaft_generators",
        add=_("Add a generator"),
        hint=_("Option 1 of MEPC.224(64) is used, unless a limited power gives less."),
    ),
    Group(
        "shaft_motors",
        _("Shaft motors"),
        (
            Input("rated_consumption", _("Rated consumption"), "kW"),
            Input("efficiency", _("Motor efficiency"), "0–1"),
        ),
        key="shaft_motors",
        add=_("Add a motor"),
    ),
    Group(
        "plant",
        _("Limited power and efficiencies"),
        (
            Input("limited_power", _("Permanent power limit"), "kW"),
            Input("generator_efficiency", _("Generator efficiency"), "0–1"),
            Input("electrical_efficiency", _("Electrical efficiency"), "0–1"),
            Input("integrated_generators", _("Generators in the steam plant"), kind="flag"),
        ),
        hint=_(
            "Shaft motors need the generators' efficiency. The electrical efficiency is for a "
            "diesel-electric LNG carrier, and is 0.913 if empty. A steam LNG carrier whose SFC "
            "covers her generators has no auxiliary power."
        ),
    ),
    Group(
        "innovations",
        _("Innovative technologies"),
        (
            Input("kind", _("Kind"), choices=TECHNOLOGIES),
            Input("power", _("Power saved"), "kW"),
            Input("availability", _("Availability"), "0–1"),
        ),
        key="innovations",
        add=_("Add a technology"),
    ),
    Group(
        "hull",
        _("Hull of a ro-ro or general cargo ship"),
        (
            Input("length", _("Length between perpendiculars"), "m"),
            Input("breadth", _("Breadth"), "m"),
            Input("draught", _("Summer draught"), "m"),
            Input("displacement_volume", _("Displacement"), "m³"),
        ),
        key="hull",
    ),
    Group(
        "corrections",
        _("Structure, cargo volume and ice class"),
        (
            Input("csr_lightweight", _("Lightweight, if built to CSR"), "t"),
            Input("reference_deadweight", _("Deadweight before enhancement"), "t"),
            Input("cargo_volume", _("Cargo volume"), "m³"),
            Input("ice_class", _("Ice class"), choices=ICE_CLASSES),
            Input("redundant_shuttle_tanker", _("Shuttle tanker, redundant"), kind="flag"),
        ),
        hint=_("A factor whose inputs are empty is 1, and is shown as not claimed."),
    ),
    Group(
        "cranes",
        _("Cranes of a general cargo ship"),
        (Input("safe_working_load", _("Safe working load"), "t"), Input("reach", _("Reach"), "m")),
        key="cranes",
        add=_("Add a crane"),
    ),
    Group(
        "entered_factors",
        _("Factors taken from the file"),
        (Input("name", _("Factor"), choices=FACTORS), Input("value", _("Value")), SOURCE),
        key="entered_factors",
        add=_("Add a factor"),
        hint=_(
            "For ice class, side loaders and ramps. An f_c or f_m replaces the computed one; "
            "the others multiply it."
        ),
    ),
    Group(
        "entered_attained",
        _("Attained value taken from the file"),
        (
            Input("value", _("Attained value"), "g/t·nm"),
            SOURCE,
            Input("total_mcr", _("Total MCR"), "kW"),
        ),
        key="entered_attained",
        hint=_("For a design that is beyond the calculator. Nothing is then computed."),
    ),
    Group(
        "minimum_power",
        _("Minimum propulsion power"),
        (Input("level_2_assessment", _("Level 2 assessment passed"), kind="text"),),
        hint=_("The report's reference, if her power is below the level 1 line."),
    ),
)
