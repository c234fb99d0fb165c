"""The editions of appendix IX, and what each asks of a report. We have not seen today's text."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from enum import IntEnum, StrEnum

from regulations.efficiency.seemp import REVISION_APPLIED_FROM, REVISION_DEADLINE, REVISION_IN_FORCE
from regulations.efficiency.sources import Evidence
from regulations.fuel.reports import Report
from regulations.fuel.scope import is_rated
from regulations.fuel.tables import FIRST_RATED_YEAR
from regulations.particulars import ShipType

TWO_PERIODS_FROM = date(2027, 9, 1)
PASSENGER_TYPES = (ShipType.CRUISE_PASSENGER, ShipType.RORO_PASSENGER)


class Edition(IntEnum):
    """Each has the fields of those before it."""

    ORIGINAL = 1  # MEPC.278(70)
    CII = 2  # MEPC.362(79)
    GRANULAR = 3  # MEPC.385(81)
    TWO_PERIODS = 4  # MEPC.407(84); its boilers are "fired", no longer "oil-fired"


class Need(StrEnum):
    REQUIRED = "required"
    OPTIONAL = "optional"  # voluntary, or only for a ship that has such a thing
    DERIVED = "derived"  # from the register or the assessment, so no field of `Report`


@dataclass(frozen=True, slots=True)
class Item:
    """`key` is a field of `Report`, or with "fuels." one of each `FuelUse`, unless derived."""

    key: str
    label: str
    since: Edition
    need: Need
    evidence: Evidence = Evidence.SECONDARY
    rated_only: bool = False
    for_type: Callable[[ShipType | None], bool] = lambda ship_type: True


def _of_cii(key: str, label: str, need: Need) -> Item:
    return Item(key, label, Edition.CII, need, Evidence.LAW, rated_only=True)


def _of_work(key: str, label: str, for_type: Callable[[ShipType | None], bool]) -> Item:
    # [choice] Which types count passengers, and which tonnes.
    return Item(key, label, Edition.GRANULAR, Need.REQUIRED, rated_only=True, for_type=for_type)


ITEMS = (
    Item("imo", "IMO number", Edition.ORIGINAL, Need.DERIVED),
    Item("start", "Start date", Edition.ORIGINAL, Need.REQUIRED),
    Item("end", "End date", Edition.ORIGINAL, Need.REQUIRED),
    Item("ship_type", "Ship type", Edition.ORIGINAL, Need.REQUIRED),
    Item("gross_tonnage", "Gross tonnage", Edition.ORIGINAL, Need.REQUIRED),
    Item("net_tonnage", "Net tonnage", Edition.ORIGINAL, Need.OPTIONAL),
    Item("deadweight", "Deadweight", Edition.ORIGINAL, Need.OPTIONAL),
    # Of engines over 130 kW [unconfirmed].
    Item("main_power", "Rated power of main engines", Edition.ORIGINAL, Need.OPTIONAL),
    Item("auxiliary_power", "Rated power of auxiliary engines", Edition.ORIGINAL, Need.OPTIONAL),
    Item("attained_eedi", "Attained EEDI", Edition.ORIGINAL, Need.OPTIONAL),
    Item("ice_class", "Ice class", Edition.ORIGINAL, Need.OPTIONAL),
    Item("fuels.tonnes", "Fuel consumed, by type", Edition.ORIGINAL, Need.REQUIRED),
    Item("method", "Method of measuring fuel", Edition.ORIGINAL, Need.REQUIRED),
    Item("distance", "Distance travelled", Edition.ORIGINAL, Need.REQUIRED),
    Item("hours_under_way", "Hours under way", Edition.ORIGINAL, Need.REQUIRED),
    Item("delivery_year", "Year of delivery", Edition.CII, Need.DERIVED, Evidence.LAW),
    Item("attained_eexi", "Attained EEXI", Edition.CII, Need.OPTIONAL, Evidence.LAW),
    _of_cii("metric", "CII metric", Need.DERIVED),
    _of_cii("required_cii", "Required CII", Need.DERIVED),
    _of_cii("attained_before_corrections", "Attained CII before corrections", Need.DERIVED),
    _of_cii("attained_cii", "Attained CII", Need.DERIVED),
    _of_cii("rating", "Rating", Need.DERIVED),
    _of_cii("eepi", "EEPI", Need.OPTIONAL),
    _of_cii("cbdist", "cbDIST", Need.OPTIONAL),
    _of_cii("cldist", "clDIST", Need.OPTIONAL),
    _of_cii("eeoi", "EEOI", Need.OPTIONAL),
    Item("fuels.consumers", "Fuel by consumer", Edition.GRANULAR, Need.REQUIRED),
    Item("fuels.not_under_way", "Fuel while not under way", Edition.GRANULAR, Need.REQUIRED),
    Item("shore_power_kwh", "Shore power", Edition.GRANULAR, Need.OPTIONAL),
    Item("laden_distance", "Laden distance", Edition.GRANULAR, Need.OPTIONAL, Evidence.UNCONFIRMED),
    Item("innovative_technology", "Innovative technology", Edition.GRANULAR, Need.OPTIONAL),
    _of_work("tonne_miles", "Tonne-miles", lambda kind: kind != ShipType.CRUISE_PASSENGER),
    _of_work("teu_miles", "TEU-miles", lambda kind: kind == ShipType.CONTAINERSHIP),
    _of_work("passenger_miles", "Passenger-miles", lambda kind: kind in PASSENGER_TYPES),
    Item(
        "rated_period", "Period of the CII", Edition.TWO_PERIODS, Need.DERIVED, Evidence.LAW, True
    ),
)


def edition_for(
    year: int,
    *,
    delivered_on: date | None = None,
    flag_applied_early: bool = False,
    reported_on: date | None = None,
) -> Edition:
    """Choose the edition for a year's data. A year is never mixed (Circ.913). [secondary]

    Granular data begin with 2026; with 2025 under a flag that applied them early, or for a ship
    delivered from 1 August 2025. [choice] The two periods go by the day of reporting, which for
    want of `reported_on` is taken to follow the year's end.
    """
    new_ship = delivered_on is not None and delivered_on >= REVISION_IN_FORCE
    early = year >= REVISION_APPLIED_FROM.year and (flag_applied_early or new_ship)
    if year > REVISION_DEADLINE.year or early:
        later = (reported_on or date(year + 1, 1, 1)) >= TWO_PERIODS_FROM
        return Edition.TWO_PERIODS if later else Edition.GRANULAR
    return Edition.CII if year >= FIRST_RATED_YEAR else Edition.ORIGINAL


def items_for(edition: Edition, ship_type: ShipType | None, *, rated: bool) -> tuple[Item, ...]:
    """List what the edition asks of such a ship."""
    asked = (item for item in ITEMS if item.since <= edition and item.for_type(ship_type))
    return tuple(item for item in asked if rated or not item.rated_only)


def items_lacking(report: Report, edition: Edition) -> tuple[Item, ...]:
    """List the required items that the report leaves out."""
    rated = is_rated(report.particulars(), report.year).applies is not False
    items = items_for(edition, report.ship_type, rated=rated)
    return tuple(i for i in items if i.need == Need.REQUIRED and _lacks(report, i.key))


def _lacks(report: Report, key: str) -> bool:
    owners = report.fuels if key.startswith("fuels.") else (report,)
    return any(getattr(owner, key.removeprefix("fuels.")) is None for owner in owners)
