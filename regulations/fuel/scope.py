"""Which ships report their fuel (27.1), and which of them are rated (28.1). [law]

Non-conventional propulsion and the waiver of 19.4 excuse neither, unlike the EEDI.
"""

from datetime import date

from regulations.efficiency.rulings import Ruling, all_of, cannot_tell, no, yes
from regulations.efficiency.scope import in_chapter_4
from regulations.efficiency.seemp import FROM_TONNAGE
from regulations.fuel.tables import FIRST_RATED_YEAR, FIRST_REPORTED_YEAR, LINES
from regulations.particulars import Particulars, ShipType


def reports_fuel(ship: Particulars, year: int) -> Ruling:
    """Tell whether she reports the fuel of that year. Lay-up exempts nothing [choice]."""
    if year < FIRST_REPORTED_YEAR:
        return no("27.1", f"Fuel is reported from the year {FIRST_REPORTED_YEAR}")
    if ship.delivery_date and ship.delivery_date.year > year:
        return no("27.1", f"She was not yet delivered in {year}")
    if ship.gross_tonnage is None:
        by_size = cannot_tell("27.1", "gross_tonnage")
    elif ship.gross_tonnage < FROM_TONNAGE:
        return no("27.1", "Fuel reports and ratings are not asked of a ship under 5,000 GT")
    else:
        by_size = yes("27.1", "A ship of 5,000 GT or over reports her fuel each year")
    return all_of(by_size, in_chapter_4(ship, date(year, 12, 31)))


def is_rated(ship: Particulars, year: int) -> Ruling:
    """Tell whether that year is rated. If not, her Statement bears no rating [choice]."""
    if year < FIRST_RATED_YEAR:
        by_type = no("28.1", f"Carbon intensity is rated from the year {FIRST_RATED_YEAR}")
    elif ship.polar_category_a:
        by_type = no("19.3", "A Polar Code category A ship is not rated")
    elif rated_type(ship):
        by_type = yes("28.1", "From 5,000 GT her type is rated each year")
    elif ship.ship_type is None:
        by_type = cannot_tell("28.1", "ship_type")
    else:
        by_type = no("28.1", "Her type is not rated")
    return all_of(by_type, reports_fuel(ship, year))


def rated_type(ship: Particulars) -> ShipType | None:
    """Give the type that she is rated as: the first of hers that has a line [choice]."""
    return next((each for each in (ship.ship_type, *ship.other_types) if each in LINES), None)
