"""The ships to which the intact stability rule applies: regulation 25A(1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from regulations.dates import spell
from regulations.efficiency.build_dates import Threshold, reached
from regulations.efficiency.rulings import Ruling, all_of, cannot_tell, no, yes
from regulations.particulars import Particulars, ShipType, TankerKind
from regulations.reasons import Verdict

PARAGRAPH = "25A(1)"
# [law] A new ship counts from these days; a conversion only after them.
DATES = Threshold(PARAGRAPH, date(1999, 2, 1), date(1999, 8, 1), date(2002, 2, 1))
LEAST_DEADWEIGHT = 5000
TANK_SHIPS = (ShipType.TANKER, ShipType.COMBINATION_CARRIER)


@dataclass(frozen=True, slots=True, kw_only=True)
class MajorConversion:
    contract_date: date | None = None
    started_on: date | None = None
    completed_on: date | None = None


def is_combination_carrier(ship: Particulars) -> bool:
    return ShipType.COMBINATION_CARRIER in (ship.ship_type, *ship.other_types)


def stability_applies(
    ship: Particulars,
    conversions: Sequence[MajorConversion] = (),
    *,
    undelivered_on: date | None = None,
) -> Verdict:
    """Decide whether regulation 25A applies to a ship.

    `undelivered_on` is a day on which she was still under construction, if one is known.
    """
    age = _age(ship, conversions, undelivered_on)
    text = f"She is an oil tanker of {LEAST_DEADWEIGHT:,} DWT or more: {age.reason.text}"
    return all_of(yes(PARAGRAPH, text), _oil_tanker(ship), _size(ship), age)


def _oil_tanker(ship: Particulars) -> Ruling:
    # [choice] Whatever may carry oil in bulk counts: combination carriers and oil/chemical tankers.
    if is_combination_carrier(ship):
        return yes(PARAGRAPH, "She is a combination carrier")
    if ship.ship_type and ShipType.TANKER not in (ship.ship_type, *ship.other_types):
        return no(PARAGRAPH, "She is not an oil tanker")
    if ship.tanker_kind is None:
        return cannot_tell(PARAGRAPH, "tanker_kind" if ship.ship_type else "ship_type")
    if ship.tanker_kind is TankerKind.CHEMICAL:
        return no(PARAGRAPH, "She is registered as a chemical tanker that carries no oil")
    return yes(PARAGRAPH, "She is an oil tanker")


def _size(ship: Particulars) -> Ruling:
    if ship.deadweight is None:
        return cannot_tell(PARAGRAPH, "deadweight")
    if ship.deadweight < LEAST_DEADWEIGHT:
        return no(PARAGRAPH, f"At {ship.deadweight:,.10g} DWT she is under {LEAST_DEADWEIGHT:,}")
    return yes(PARAGRAPH, "She is large enough")


def _age(
    ship: Particulars, conversions: Sequence[MajorConversion], undelivered_on: date | None
) -> Ruling:
    built = reached(ship, DATES)
    if built.applies:
        return built
    if undelivered_on and undelivered_on >= DATES.delivery:
        return yes(PARAGRAPH, f"under construction, so delivered after {spell(DATES.delivery)}")
    if late := next(filter(None, map(_late, conversions)), None):
        return yes(PARAGRAPH, f"major conversion {late}")
    if built.applies is None:
        return built
    return no(
        PARAGRAPH,
        f"She predates it ({built.reason.text}), and no major conversion on record brings her in",
    )


def _late(conversion: MajorConversion) -> str:
    """Say how a conversion falls after the rule's dates, or return "" if it does not."""
    begun = None if conversion.contract_date else conversion.started_on
    for event, day, limit in (
        ("contracted", conversion.contract_date, DATES.contract),
        ("with no contract, begun", begun, DATES.keel),
        ("completed", conversion.completed_on, DATES.delivery),
        # Work that began after that day cannot have ended by it.
        ("begun", conversion.started_on, DATES.delivery),
    ):
        if day and day > limit:
            return f"{event} on {spell(day)}, after {spell(limit)}"
    return ""
