"""The EEDI phase: the later of that by contract (or keel) and that by delivery. [law]"""

from dataclasses import dataclass, replace
from datetime import date

from regulations.efficiency import sources
from regulations.efficiency.build_dates import (
    AS_BUILT,
    LATER_TYPES,
    NEW_SHIP,
    Background,
    Threshold,
    reached,
)
from regulations.efficiency.rulings import (
    Ground,
    Ruling,
    all_of,
    any_of,
    cannot_tell,
    no,
    type_name,
    yes,
)
from regulations.efficiency.tables import FIVE_LATER_TYPES
from regulations.particulars import Particulars, ShipType

# Phase 3's keel and delivery dates follow from the rule that gives the earlier phases theirs.
STARTS = {
    0: replace(NEW_SHIP, paragraph="24.2"),
    1: Threshold("24.2", date(2015, 1, 1), date(2015, 7, 1), date(2019, 1, 1)),
    2: Threshold("24.2", date(2020, 1, 1), date(2020, 7, 1), date(2024, 1, 1)),
    3: Threshold("24.2", date(2025, 1, 1), date(2025, 7, 1), date(2029, 1, 1)),
}
EARLY_START = Threshold("24.2", date(2022, 4, 1), date(2022, 10, 1), date(2026, 4, 1))
EARLY_TYPES = {
    ShipType.CONTAINERSHIP,
    ShipType.GENERAL_CARGO,
    ShipType.LNG_CARRIER,
    ShipType.CRUISE_PASSENGER,
}
EARLY_GAS_CARRIERS_FROM = 15_000


@dataclass(frozen=True, slots=True)
class Phase:
    ruling: Ruling
    # The phases that the known facts leave open: one when they decide it.
    possible: tuple[int, ...] = ()

    @property
    def number(self) -> int | None:
        return self.possible[0] if self.ruling.applies else None


def phase_of(
    ship: Particulars, ship_type: ShipType | None, on: date, background: Background = AS_BUILT
) -> Phase:
    """Find her phase as a ship of this type, by the tables in force on the day."""
    counted = type_counts(ship, ship_type, background)
    if counted.applies is False:
        return Phase(counted)
    original = background.original
    dated_as = (original.ship_type, original) if original else (ship_type, ship)
    tests = {number: reached(ship, start, background) for number, start in STARTS.items()}
    if on >= sources.EARLY_PHASE_3.in_force:
        early = all_of(reached(ship, EARLY_START, background), _has_early_start(*dated_as))
        tests[3] = any_of(early, tests[3])
    if ship_type in FIVE_LATER_TYPES:
        tests[1] = counted
        del tests[0]

    possible: list[int] = []
    missing: list[str] = []
    for number, test in reversed(tests.items()):
        if test.applies is not False:
            possible.append(number)
            missing += test.missing
        if test.applies:
            break
    if not possible:
        return Phase(no("24.2", "An existing ship has no phase", Ground.NOT_NEW))
    if missing:
        return Phase(cannot_tell("24.2", *missing), tuple(reversed(possible)))
    (number,) = possible
    why = tests[number].reason
    if original:
        ruling = yes("5.4.2", f"Phase {number}, as before her conversion: {why.text}")
    else:
        ruling = yes(why.paragraph, f"Phase {number}: {why.text}")
    return Phase(ruling, (number,))


def type_counts(ship: Particulars, ship_type: ShipType | None, background: Background) -> Ruling:
    """Decide whether the required EEDI covered her type when she was built.

    Five of the twelve types came under it later than the rest.
    """
    if ship_type is None or ship_type not in FIVE_LATER_TYPES:
        return yes("24.2", "Her type has no later starting date")
    test = reached(ship, LATER_TYPES, background)
    if test.applies is False:
        text = f"Built before the EEDI was extended to the {type_name(ship_type)}"
        return no(test.reason.paragraph, f"{text}: {test.reason.text}", Ground.TYPE)
    return test


def _has_early_start(ship_type: ShipType | None, ship: Particulars) -> Ruling:
    if ship_type is None:
        return cannot_tell("24.2", "ship_type")
    early = ship_type in EARLY_TYPES
    if ship_type == ShipType.GAS_CARRIER:
        if ship.deadweight is None:
            return cannot_tell("24.2", "deadweight")
        early = ship.deadweight >= EARLY_GAS_CARRIERS_FROM
    return yes("24.2", "Phase 3 starts early") if early else no("24.2", "No early start")
