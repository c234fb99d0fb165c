"""The three parts of the Ship Energy Efficiency Management Plan (regulation 26)."""

from datetime import date
from enum import StrEnum

from regulations.dates import spell
from regulations.efficiency import sources
from regulations.efficiency.rulings import Ruling, all_of, cannot_tell, no, yes
from regulations.efficiency.tables import TWELVE_TYPES
from regulations.particulars import Particulars


class Part(StrEnum):
    MANAGEMENT = "I"
    FUEL_DATA = "II"
    CARBON_INTENSITY = "III"


PARAGRAPHS = {Part.MANAGEMENT: "26.1", Part.FUEL_DATA: "26.2", Part.CARBON_INTENSITY: "26.3"}
SURVEYS = {Part.MANAGEMENT: "5.4.4", Part.FUEL_DATA: "5.4.5", Part.CARBON_INTENSITY: "5.4.6"}
# Part II's two dates are [unconfirmed]: MEPC.278(70), with data collected from 2019.
IN_FORCE = {Part.FUEL_DATA: date(2018, 3, 1), Part.CARBON_INTENSITY: sources.EEXI.in_force}
DEADLINES = {Part.FUEL_DATA: date(2018, 12, 31), Part.CARBON_INTENSITY: date(2023, 1, 1)}
FROM_TONNAGE = 5_000
PART_III_YEARS = 3


def part_applies(part: Part, ship: Particulars, on: date) -> Ruling:
    """For a ship under chapter 4."""
    paragraph = PARAGRAPHS[part]
    if part == Part.MANAGEMENT:
        return yes(paragraph, "Every ship under chapter 4 keeps a SEEMP on board")
    if on < IN_FORCE[part]:
        return no(paragraph, f"Part {part} came into force on {spell(IN_FORCE[part])}")
    if ship.gross_tonnage is None:
        by_size = cannot_tell(paragraph, "gross_tonnage")
    elif ship.gross_tonnage < FROM_TONNAGE:
        by_size = no(paragraph, f"Part {part} is not asked of a ship under 5,000 GT")
    else:
        by_size = yes(paragraph, "From 5,000 GT the plan says how fuel data are collected")
    if part == Part.FUEL_DATA:
        return by_size
    if TWELVE_TYPES.intersection((ship.ship_type, *ship.other_types)):
        by_type = yes(paragraph, "From 5,000 GT her type needs a three-year carbon intensity plan")
    elif ship.ship_type is None:
        by_type = cannot_tell(paragraph, "ship_type")
    else:
        by_type = no(paragraph, "Part III is not asked of her type")
    return all_of(by_type, by_size)


def deadline(part: Part, ship: Particulars) -> date:
    """When Part II or III is first needed. [choice] A later ship needs it on delivery."""
    return max(DEADLINES[part], ship.delivery_date or date.min)


def part_iii_ends(first_year: int) -> date:
    """[choice] The three years are calendar years, as those of the carbon intensity rating are."""
    return date(first_year + PART_III_YEARS - 1, 12, 31)
