"""The columns of each fuel, and the way between their cells and a report's list of fuels."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from common.reading.cells import Cell, as_text
from exchange.importing import values
from exchange.importing.fields import Field
from regulations.fuel.figures import OTHER_FUEL
from regulations.reasons import Refusal


@dataclass(frozen=True)
class FuelHeading:
    """A fuel as files head it. Several may be one fuel of the regulation, and are added up."""

    name: str
    # Empty where the row must give the grade.
    fuel: str
    title: str
    spellings: str
    # An export has every column of such a fuel, and the template those of appendix IX.
    common: bool = False
    only_total: bool = False


HEADINGS = (
    FuelHeading("hfo", "hfo", "heavy fuel oil (RME-RMK)", "HFO|heavy fuel oil|HSFO|IFO 380", True),
    FuelHeading("lfo", "lfo", "light fuel oil (RMA-RMD)", "LFO|light fuel oil", True),
    FuelHeading(
        "diesel",
        "diesel",
        "diesel or gas oil (DMX-DMB)",
        "diesel|diesel/gas oil|MDO/MGO|DO/GO|diesel oil",
        True,
    ),
    FuelHeading("lng", "lng", "LNG", "LNG|liquefied natural gas", True),
    FuelHeading("propane", "propane", "propane", "propane|LPG propane"),
    FuelHeading("butane", "butane", "butane", "butane|LPG butane"),
    FuelHeading("ethane", "ethane", "ethane", "ethane"),
    FuelHeading("methanol", "methanol", "methanol", "methanol"),
    FuelHeading("ethanol", "ethanol", "ethanol", "ethanol"),
    FuelHeading("other", OTHER_FUEL, "another fuel, such as a blend", "other fuel|biofuel", True),
    FuelHeading("mgo", "diesel", "gas oil, added to diesel", "MGO|LSMGO|marine gas oil|gas oil"),
    FuelHeading("mdo", "diesel", "diesel oil, added to diesel", "MDO|marine diesel oil"),
    FuelHeading("vlsfo", "", "VLSFO, added to the fuel in vlsfo_grade", "VLSFO|LSFO"),
    FuelHeading("ulsfo", "", "ULSFO, added to the fuel in ulsfo_grade", "ULSFO"),
    *(
        FuelHeading(f"{name}_{fuel}", fuel, f"{name.upper()}, added to {fuel}", said, False, True)
        for name in ("vlsfo", "ulsfo")
        for fuel, grade in (("hfo", "RMG"), ("lfo", "RMD"))
        for said in [f"{name} {fuel}|{name} {grade}"]
    ),
)
_CONSUMERS = {
    "main_engines": "main engines|main engine|ME",
    "auxiliary_engines": "auxiliary engines|auxiliary engine|aux engines|AE",
    "boilers": "boilers|boiler",
    "others": "others|other consumers",
}
_STOCK = {
    "opening": "opening stock|opening ROB|ROB start",
    "bunkered": "bunkers|received",
    "debunkered": "",
    "closing": "closing stock|closing ROB|ROB end",
}
_CORRECTIONS = {
    "excluded_tonnes": "Tonnes burnt on the miles in excluded_distance",
    "ship_to_ship_tonnes": "Tonnes burnt on ship-to-ship voyages",
    "electrical_tonnes": "Tonnes burnt to cool or pump cargo by electricity",
    "electrical_kwh": "The same in kWh, with the SFOC",
    "reefer_days": "Days of unmetered refrigerated containers, with the SFOC",
    "sfoc": "The generators' g/kWh",
    "boiler_tonnes": "Tonnes burnt to heat cargo or drive steam pumps",
    "pump_tonnes": "Tonnes burnt in engine-driven cargo pumps",
}
_OF_ANOTHER = ("name", "carbon_factor", "carbon_factor_source")
_TOTAL_WORDS = ("", "consumption", "consumed", "total", "tonnes", "MT", "total consumption")

# Where a column's value goes in a `FuelUse`: a field, or a group and its field.
Path = tuple[str, ...]
GRADE = values.Choice(
    {
        "hfo": "heavy fuel oil|RME|RMG|RMK|RME 180|RMG 180|RMG 380|RMG 500|RMK 380|RMK 500|RMK 700",
        "lfo": "light fuel oil|RMA|RMB|RMD|RMA 10|RMB 30|RMD 80",
        "diesel": "MGO|MDO|DMX|DMA|DMZ|DMB",
    }
)


def _headed(heading: FuelHeading, *parts: Sequence[str]) -> str:
    spelled = product(heading.spellings.split("|"), *parts)
    return "|".join(" ".join(words).strip() for words in spelled)


def _columns(heading: FuelHeading) -> Iterator[tuple[Path, Field]]:
    name, common = heading.name, heading.common
    of_law = name == heading.fuel
    about = f"Tonnes of {heading.title} burnt aboard, under way or not."
    aliases = _headed(heading, _TOTAL_WORDS)
    yield ("tonnes",), Field(name, values.quantity, about, aliases, usual=of_law, exported=of_law)
    if heading.only_total:
        return

    def part(suffix: str, about: str, aliases: str = "", *, usual: bool = False) -> Field:
        column, usual = f"{name}_{suffix}", usual and common and name != OTHER_FUEL
        return Field(column, values.quantity, about, aliases, usual=usual, exported=common)

    for consumer, said in _CONSUMERS.items():
        about = f"Of {name}, the tonnes burnt by {consumer.replace('_', ' ')}"
        aliases = _headed(heading, said.split("|"))
        yield ("consumers", consumer), part(consumer, f"{about}.", aliases, usual=True)
    for consumer, said in _CONSUMERS.items():
        about = f"Of {name}_{consumer}, the tonnes burnt while not under way."
        aliases = _headed(heading, said.split("|"), ("not under way", "not underway"))
        column = part(f"{consumer}_not_under_way", about, aliases, usual=True)
        yield ("not_under_way", consumer), column
    for step, said in _STOCK.items():
        aliases = _headed(heading, said.split("|")) if said else ""
        yield ("stock", step), part(step, f"Her stock of {name} in tonnes: {step}.", aliases)
    for correction, about in _CORRECTIONS.items():
        yield (correction,), part(correction, f"{about}: a correction of G5.")
    if heading.fuel == OTHER_FUEL:
        texts = (
            (values.text, "Its name, such as B30."),
            (values.factor, "Its tonnes of CO2 a tonne, as the supplier documents it."),
            (values.text, "The supplier's document."),
        )
        for key, (parse, about) in zip(_OF_ANOTHER, texts, strict=True):
            aliases = _headed(heading, [key.replace("_", " ")])
            yield (key,), Field(f"{name}_{key}", parse, about, aliases, usual=True)


def _further(cell: Cell, conventions: values.Conventions) -> list[Any]:
    try:
        if isinstance(listed := json.loads(as_text(cell)), list):
            return listed
    except (ValueError, RecursionError):
        pass
    raise ValueError("Give a list of fuels in JSON, as `sextant cii` reads them.")


_COLUMNS = [(heading, *column) for heading in HEADINGS for column in _columns(heading)]
_PLACES = {field.name: (heading, path) for heading, path, field in _COLUMNS}
_NAMES = {(heading.name, path): field.name for heading, path, field in _COLUMNS}
_EXPORTED = {field.name for _heading, _path, field in _COLUMNS if field.exported}
FURTHER = Field(
    "further_fuels", _further, "Fuels that have no columns left, in JSON as for `sextant cii`."
)
TOTALS = [field for _heading, path, field in _COLUMNS if path == ("tonnes",)]
DETAILS = [
    *(field for _heading, path, field in _COLUMNS if path != ("tonnes",)),
    *(
        Field(f"{each.name}_grade", GRADE, "Its ISO 8217 grade.", exported=False)
        for each in HEADINGS
        if not each.fuel
    ),
    FURTHER,
]


def fuels_in(row: Mapping[str, Any]) -> tuple[list[Any], list[str]]:
    """Gather a row's fuels as `read_report` takes them, and the heading that each came under."""
    given: dict[str, tuple[FuelHeading, dict[Path, Any]]] = {}
    for name, value in row.items():
        if place := _PLACES.get(name):
            heading, path = place
            given.setdefault(heading.name, (heading, {}))[1][path] = value
    fuels: dict[str, dict[Path, Any]] = {}
    names: dict[str, str] = {}
    for heading, cells in given.values():
        _check_signs(heading, cells)
        if ("tonnes",) not in cells:
            cells["tonnes",] = sum(v for path, v in cells.items() if path[0] == "consumers")
        # People write 0 under each fuel that she did not burn.
        if not any(value for path, value in cells.items() if _is_burnt(path)):
            continue
        fuel = heading.fuel or _grade(heading, row)
        names.setdefault(fuel, heading.name)
        _add(fuels.setdefault(fuel, {}), cells, heading)
    listed = [_nested(fuel, cells) for fuel, cells in fuels.items()]
    return listed + row.get(FURTHER.name, []), list(names.values())


def is_of_fuel(name: str) -> bool:
    """Tell whether a column holds a mass of fuel."""
    return name in _PLACES and _PLACES[name][1][0] not in ("sfoc", *_OF_ANOTHER)


def column_of(path: Sequence[str], heading: str) -> str:
    """Name the column that a fault in one of a row's fuels is about."""
    return _NAMES.get((heading, tuple(path)), heading)


def cells_of(fuels: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Spread a report's fuels, dumped without their defaults, over the columns of an export."""
    row: dict[str, Any] = {}
    further = []
    for use in fuels:
        cells = {_NAMES.get((use["fuel"], path)): value for path, value in _flat(use)}
        if use["fuel"] in row or not cells.keys() <= _EXPORTED:
            further.append(use)
        else:
            row |= cells  # type: ignore[arg-type]
    return row | ({FURTHER.name: json.dumps(further)} if further else {})


def _is_burnt(path: Path) -> bool:
    return path[0] not in ("stock", "sfoc", *_OF_ANOTHER)


def _check_signs(heading: FuelHeading, cells: Mapping[Path, Any]) -> None:
    """Refuse a negative figure here, since adding two columns up would hide it."""
    for path, value in cells.items():
        if isinstance(value, float) and value < 0:
            raise Refusal("This must not be negative.", field=_NAMES[heading.name, path])


def _grade(heading: FuelHeading, row: Mapping[str, Any]) -> str:
    name = heading.name
    if grade := row.get(f"{name}_grade"):
        return str(grade)
    raise Refusal(
        f"{name.upper()} names a sulphur content, not a fuel of the regulation. Give its ISO 8217 "
        f"grade from the delivery note in a column {name}_grade, or read this column as "
        f"{name}_hfo (RME-RMK) or {name}_lfo (RMA-RMD).",
        field=name,
    )


def _add(total: dict[Path, Any], cells: Mapping[Path, Any], heading: FuelHeading) -> None:
    for path, value in cells.items():
        if path not in total:
            total[path] = value
        elif path != ("sfoc",):
            total[path] = round(total[path] + value, 6)
        elif total[path] != value:
            text = "Two columns of one fuel give different SFOCs. Give their weighted mean."
            raise Refusal(text, field=_NAMES[heading.name, path])


def _nested(fuel: str, cells: Mapping[Path, Any]) -> dict[str, Any]:
    use: dict[str, Any] = {"fuel": fuel}
    for path, value in cells.items():
        (use.setdefault(path[0], {}) if len(path) > 1 else use)[path[-1]] = value
    return use


def _flat(use: Mapping[str, Any]) -> Iterator[tuple[Path, Any]]:
    for key, value in use.items():
        if isinstance(value, Mapping):
            # A group of noughts says something that a group left out does not.
            for name, amount in (value or {"main_engines": 0.0}).items():
                yield (key, name), amount
        elif key != "fuel":
            yield (key,), value
