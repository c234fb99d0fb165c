"""Joining conditions of which any may be "cannot tell", and putting the answer into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from regulations.particulars import ShipType
from regulations.reasons import Reason, Verdict

FACTS = {
    "ship_type": "ship type",
    "contract_date": "date of the building contract",
    "keel_date": "date of keel laying",
    "main_engines": "machinery",
}
TYPE_NAMES = {
    ShipType.GENERAL_CARGO: "general cargo ship",
    ShipType.REFRIGERATED_CARGO: "refrigerated cargo carrier",
    ShipType.LNG_CARRIER: "LNG carrier",
    ShipType.RORO_CARGO: "ro-ro cargo ship",
    ShipType.RORO_PASSENGER: "ro-ro passenger ship",
    ShipType.CRUISE_PASSENGER: "cruise passenger ship",
    ShipType.PASSENGER: "passenger ship",
    ShipType.OTHER: "ship of another type",
}


class Ground(StrEnum):
    """Why an index does not apply. The IEE supplement has a box for each but the first."""

    SCOPE = "scope"
    NOT_NEW = "not_new"
    PROPULSION = "propulsion"
    WAIVER = "waiver"
    TYPE = "type"
    SIZE = "size"


@dataclass(frozen=True, slots=True)
class Ruling(Verdict):
    grounds: tuple[Ground, ...] = ()


def type_name(ship_type: ShipType) -> str:
    return TYPE_NAMES.get(ship_type, ship_type.replace("_", " "))


def fact_names(missing: Iterable[str]) -> str:
    *others, last = (FACTS.get(fact, fact.replace("_", " ")) for fact in missing)
    return f"{', '.join(others)} and {last}" if others else last


def yes(paragraph: str, text: str) -> Ruling:
    return Ruling(True, Reason(paragraph, text))


def no(paragraph: str, text: str, *grounds: Ground) -> Ruling:
    return Ruling(False, Reason(paragraph, text), grounds=grounds)


def cannot_tell(paragraph: str, *missing: str) -> Ruling:
    facts = tuple(dict.fromkeys(missing))
    return Ruling(None, Reason(paragraph, f"Cannot tell without the {fact_names(facts)}"), facts)


def all_of(conclusion: Ruling, *conditions: Ruling) -> Ruling:
    """Return the conclusion if all conditions hold. One that fails decides, whatever is unknown."""
    failed: list[Ruling] = []
    missing: tuple[str, ...] = ()
    for ruling in (*conditions, conclusion):
        missing += ruling.missing
        if ruling.applies is False:
            failed.append(ruling)
    if failed:
        grounds = dict.fromkeys(ground for ruling in failed for ground in ruling.grounds)
        return no(failed[0].reason.paragraph, failed[0].reason.text, *grounds)
    return cannot_tell(conclusion.reason.paragraph, *missing) if missing else conclusion


def any_of(first: Ruling, *others: Ruling) -> Ruling:
    """Return the first ruling that holds; else the first that may; else the first."""
    best = first
    for ruling in others:
        if not best.applies and (ruling.applies or (best.applies, ruling.applies) == (False, None)):
            best = ruling
    return best
