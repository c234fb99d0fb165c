"""Runs a calculator over the ships of a file."""

from collections.abc import Callable
from typing import Any

from common.plain_text import one_line
from regulations.efficiency.checking import InvalidInput
from regulations.reasons import Refusal

MOST_SHIPS = 20_000
# A worked example keeps its ship beside a note and the expected result.
EXAMPLE_KEYS = {"ship", "id", "origin", "note", "expected"}


def calculate_each(
    ships: list[Any], calculate: Callable[[Any], dict[str, Any]]
) -> list[dict[str, Any]]:
    """Give every ship's result, or a refusal that names the faults of each."""
    if len(ships) > MOST_SHIPS:
        raise Refusal(f"The file holds {len(ships):,} ships; the limit is {MOST_SHIPS:,}.")
    results = []
    faults: dict[str, str] = {}
    for number, ship in enumerate(ships, 1):
        if isinstance(ship, dict) and {"ship"} <= ship.keys() <= EXAMPLE_KEYS:
            ship = ship["ship"]
        try:
            results.append(calculate(ship))
        except InvalidInput as invalid:
            prefix = f"ship {number}, " if len(ships) > 1 else ""
            faults |= {one_line(prefix + path): fault for path, fault in invalid.faults.items()}
    if faults:
        raise InvalidInput(faults)
    return results
