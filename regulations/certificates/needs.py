"""Which ships need each of the other certificates.

[choice] The register has no type for warships, fishing vessels or yachts, which several instruments
leave out. The office marks those as not needing the certificate.
"""

from collections.abc import Callable
from datetime import date

from regulations.certificates.types import PASSENGER_SHIPS
from regulations.dates import add_years
from regulations.particulars import Particulars, Propulsion, ShipType, TankerKind
from regulations.reasons import Reason, Verdict

Need = Callable[[Particulars, date], Verdict]
# Whether she meets a condition, or the name of the fact that would tell.
Answer = bool | str
Test = Callable[[Particulars], Answer]

HONG_KONG_IN_FORCE = date(2025, 6, 26)
HONG_KONG_FOR_ALL = add_years(HONG_KONG_IN_FORCE, 5)
# The days on which a ship comes to need a certificate, though nothing about her has changed.
BEGINNINGS = (HONG_KONG_FOR_ALL,)
_OIL = (TankerKind.CRUDE_OIL, TankerKind.OIL, TankerKind.OIL_CHEMICAL)
_CHEMICALS = (TankerKind.CHEMICAL, TankerKind.OIL_CHEMICAL)


def need(citation: str, who: str, test: Test, *, at_home_too: bool = False) -> Need:
    """Make the rule for a certificate that is asked of `who` on international voyages."""

    def needed(ship: Particulars, on: date) -> Verdict:
        excused = ship.domestic_only and not at_home_too
        answer = False if excused else test(ship)
        if isinstance(answer, str):
            text = f"It is asked of {who}. Cannot tell: her {answer} is not on record."
            return Verdict(None, Reason(citation, text), (answer,))
        domestic = " She is on domestic voyages only." if excused else ""
        return Verdict(answer, Reason(citation, f"It is asked of {who}.{domestic}"))

    return needed


def when_marked(citation: str, who: str) -> Need:
    """[choice] The register cannot show this trade, so the office marks the ships in it."""
    return need(citation, f"{who}, which the office marks", lambda ship: False)


def all_of(*tests: Test) -> Test:
    def test(ship: Particulars) -> Answer:
        answers = [each(ship) for each in tests]
        return False not in answers and next((a for a in answers if a is not True), True)

    return test


def any_of(*tests: Test) -> Test:
    def test(ship: Particulars) -> Answer:
        answers = [each(ship) for each in tests]
        return True in answers or next((a for a in answers if a), False)

    return test


def but_not(excluded: Test) -> Test:
    return lambda ship: answer if isinstance(answer := excluded(ship), str) else not answer


def from_tonnage(least: float, *, over: bool = False) -> Test:
    def test(ship: Particulars) -> Answer:
        tonnage = ship.gross_tonnage
        return (
            "gross tonnage"
            if tonnage is None
            else tonnage > least or (tonnage == least and not over)
        )

    return test


def of_type(*types: ShipType) -> Test:
    return lambda ship: "type" if ship.ship_type is None else ship.ship_type in types


def _tanker_for(kinds: tuple[TankerKind, ...]) -> Test:
    def cargo(ship: Particulars) -> Answer:
        return "kind of tanker" if ship.tanker_kind is None else ship.tanker_kind in kinds

    return all_of(of_type(ShipType.TANKER), cargo)


def every_ship(ship: Particulars) -> Answer:
    return True


def propelled(ship: Particulars) -> Answer:
    return ship.propulsion is not Propulsion.NONE


def from_24_metres(ship: Particulars) -> Answer:
    """[choice] The register has no length. From 150 GT she is taken to have it."""
    return from_tonnage(150)(ship) or "length"


def new_under_hong_kong(ship: Particulars) -> Answer:
    """[unconfirmed] She was contracted for once that Convention was in force."""
    first_known = ship.contract_date or ship.keel_date or ship.delivery_date
    if first_known and first_known < HONG_KONG_IN_FORCE:
        return False
    return bool(ship.contract_date) or "contract date"


def inventory(ship: Particulars, on: date) -> Verdict:
    """Say whether she needs the IHM certificate. [unconfirmed] Existing ships have five years."""
    in_time = every_ship if on >= HONG_KONG_FOR_ALL else new_under_hong_kong
    who = "ships of 500 GT and over; of those contracted before 26 June 2025, from 26 June 2030"
    return need("Hong Kong Convention", who, all_of(from_tonnage(500), in_time))(ship, on)


def carries_2000_tons(ship: Particulars) -> Answer:
    """[choice] Her deadweight stands for the cargo that she may carry."""
    return "deadweight" if ship.deadweight is None else ship.deadweight > 2000


passenger_ship = of_type(*PASSENGER_SHIPS)
platform = of_type(ShipType.PLATFORM)
oil_tanker = any_of(_tanker_for(_OIL), of_type(ShipType.COMBINATION_CARRIER))
chemical_or_gas = any_of(
    _tanker_for(_CHEMICALS), of_type(ShipType.GAS_CARRIER, ShipType.LNG_CARRIER)
)
# SOLAS I/3 leaves out ships without propulsion. [choice] A platform comes under the MODU Code.
cargo_ship = all_of(but_not(passenger_ship), but_not(platform), propelled)
solas_ship = any_of(passenger_ship, all_of(cargo_ship, from_tonnage(500)))
