"""The three-date test that chapter 4 uses throughout: contract, or else keel, or delivery."""

from dataclasses import dataclass
from datetime import date

from regulations.dates import spell
from regulations.efficiency.rulings import Ruling, cannot_tell, no, yes
from regulations.particulars import Particulars


@dataclass(frozen=True, slots=True)
class Threshold:
    paragraph: str
    contract: date
    keel: date
    delivery: date


@dataclass(frozen=True, slots=True, kw_only=True)
class Background:
    """What the Administration has decided about a ship, beyond her particulars."""

    waived: bool = False
    # 5.4.3: the date of the contract, or else of the start, of a conversion that made her new.
    rebuilt_on: date | None = None
    # 5.4.2: the ship before her later conversions, which keep her in that ship's phase.
    original: Particulars | None = None


AS_BUILT = Background()

# [law]
NEW_SHIP = Threshold("2.2.18", date(2013, 1, 1), date(2013, 7, 1), date(2015, 7, 1))
LATER_TYPES = Threshold("2.2.1", date(2015, 9, 1), date(2016, 3, 1), date(2019, 9, 1))
NO_WAIVER = Threshold("19.5", date(2017, 1, 1), date(2017, 7, 1), date(2019, 7, 1))


def reached(ship: Particulars, threshold: Threshold, background: Background = AS_BUILT) -> Ruling:
    """Decide whether she was built on or after the threshold. The reason names the dates."""
    if background.rebuilt_on and background.rebuilt_on >= NEW_SHIP.contract:
        # [choice] The start of work, where it stands in for the contract, is read as its date.
        event = "conversion treated as a new building"
        return _compare("5.4.3", event, background.rebuilt_on, threshold.contract)
    if (start := _start(ship, threshold)).applies:
        return start
    if (delivery := _delivery(ship, threshold)).applies:
        return delivery
    if missing := start.missing + delivery.missing:
        return cannot_tell(threshold.paragraph, *missing)
    return no(threshold.paragraph, f"{start.reason.text}; {delivery.reason.text}")


def _start(ship: Particulars, threshold: Threshold) -> Ruling:
    paragraph = threshold.paragraph
    if ship.contract_date:
        return _compare(paragraph, "contract", ship.contract_date, threshold.contract)
    if ship.no_contract and ship.keel_date:
        return _compare(paragraph, "no contract, keel laid", ship.keel_date, threshold.keel)
    # Neither can follow the delivery. A keel says nothing of the contract: yards lay keels early.
    limit = threshold.keel if ship.no_contract else threshold.contract
    if ship.delivery_date and ship.delivery_date < limit:
        return no(paragraph, f"begun before {spell(limit)}")
    return cannot_tell(paragraph, "keel_date" if ship.no_contract else "contract_date")


def _delivery(ship: Particulars, threshold: Threshold) -> Ruling:
    if ship.delivery_date:
        return _compare(threshold.paragraph, "delivery", ship.delivery_date, threshold.delivery)
    if ship.keel_date and ship.keel_date >= threshold.delivery:
        return _compare(threshold.paragraph, "keel laid", ship.keel_date, threshold.delivery)
    return cannot_tell(threshold.paragraph, "delivery_date")


def _compare(paragraph: str, event: str, day: date, limit: date) -> Ruling:
    if day >= limit:
        return yes(paragraph, f"{event} on {spell(day)}, on or after {spell(limit)}")
    return no(paragraph, f"{event} on {spell(day)}, before {spell(limit)}")
