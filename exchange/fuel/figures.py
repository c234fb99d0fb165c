"""From a row to the figures of a report, and from a fault in them back to its column."""

import re
from collections.abc import Mapping
from typing import Any

from exchange.fuel.fields import FIGURES
from exchange.fuel.fuel_columns import FURTHER, column_of, fuels_in
from fuel.checking import FROM_REGISTER
from regulations.reasons import Refusal

Row = Mapping[str, Any]
_OF_FUEL = re.compile(r"fuels\[(\d+)\]\.?(.*)")
_SAID_OF_SHIP = frozenset({*FROM_REGISTER, "ship_type"})
# A list of ratings often has these too. Without miles or fuel they are no report.
_PARTICULARS = _SAID_OF_SHIP | {"net_tonnage", "ice_class", "attained_eedi", "attained_eexi"}


def year_of(row: Row) -> int:
    if "year" in row:
        return int(row["year"])
    if day := row.get("end") or row.get("start"):
        return int(day.year)
    raise Refusal("Give the year that the data cover, or the period's last day.", field="year")


def figures_in(row: Row) -> dict[str, Any] | None:
    """Give what `check_report` takes, or None for a row that has no figures."""
    data = {name: row[name] for name in row.keys() & FIGURES}
    fuels, _headings = fuels_in(row)
    if not fuels and data.keys() <= _PARTICULARS:
        return None
    period = {name: row[name].isoformat() for name in ("start", "end") if name in row}
    return data | period | {"year": year_of(row), "fuels": fuels}


def says_the_same(row: Row, figures: Row, stored: Row) -> bool:
    """Compare a row's figures with a report's, less what the register filled in."""
    filled = _SAID_OF_SHIP - row.keys()

    def stated(report: Row) -> dict[str, Any]:
        kept = {name: value for name, value in report.items() if name not in filled}
        return kept | {"fuels": sorted(report.get("fuels", ()), key=lambda use: use["fuel"])}

    return bool(stored) and stated(figures) == stated(stored)


def column_at(path: str, row: Row) -> str:
    """Name the column behind a field of a report, such as `fuels[0].tonnes`."""
    if found := _OF_FUEL.fullmatch(path):
        headings = fuels_in(row)[1]
        at = int(found[1])
        return column_of(found[2].split("."), headings[at]) if at < len(headings) else FURTHER.name
    if path.startswith("fuels"):
        return ""
    renamed = {"attained": "attained_cii", "number": "statement_number"}
    return renamed.get(path, path)


def in_words(path: str, fault: str) -> str:
    """Make a sentence of a fault such as "is missing"."""
    subject = "The row" if path == "fuels" else "This"
    if path.endswith(".consumers"):
        subject = "Its consumers"
    elif path.endswith(".not_under_way"):
        subject = "Its use while not under way"
    return f"{subject} {fault}."
