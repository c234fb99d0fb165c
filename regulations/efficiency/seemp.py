"""The three parts of the Ship Energy Efficiency Management Plan (regulation 26)."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from regulations.dates import spell
from regulations.efficiency import sources
from regulations.efficiency.rulings import Ground, Ruling, all_of, cannot_tell, no, yes
from regulations.efficiency.tables import TWELVE_TYPES
from regulations.particulars import Particulars
from regulations.reasons import Reason, Refusal


class Part(StrEnum):
    MANAGEMENT = "I"
    FUEL_DATA = "II"
    CARBON_INTENSITY = "III"


PARAGRAPHS = {Part.MANAGEMENT: "26.1", Part.FUEL_DATA: "26.2", Part.CARBON_INTENSITY: "26.3"}
SURVEYS = {Part.MANAGEMENT: "5.4.4", Part.FUEL_DATA: "5.4.5", Part.CARBON_INTENSITY: "5.4.6"}
# Part II came with MEPC.278(70), for data collected from 2019.
IN_FORCE = {Part.FUEL_DATA: date(2018, 3, 1), Part.CARBON_INTENSITY: sources.EEXI.in_force}
DEADLINES = {Part.FUEL_DATA: date(2018, 12, 31), Part.CARBON_INTENSITY: date(2023, 1, 1)}
FROM_TONNAGE = 5_000
PART_III_YEARS = 3
LATE_DELIVERY_MONTH = 10
# The 2025 revision of Part II, MEPC.385(81), which asks for fuel data in more detail.
REVISION_APPLIED_FROM = date(2025, 1, 1)  # by the flags that chose to apply it early
REVISION_IN_FORCE = date(2025, 8, 1)
REVISION_DEADLINE = date(2025, 12, 31)
# [choice] Those flags needed revised plans by then, so one of 2024 may cover the revision too.
REVISION_EARLIEST = date(2024, 1, 1)


@dataclass(frozen=True, slots=True)
class Revision:
    """Why a confirmed Part II or III must be revised and confirmed again, since and by when."""

    reason: Reason
    since: date
    deadline: date | None


def part_applies(part: Part, ship: Particulars, on: date) -> Ruling:
    """Decide whether a ship under chapter 4 needs this part of the SEEMP."""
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
    if ship.polar_category_a:
        return no("19.3", "Part III is not asked of a Polar Code category A ship", Ground.TYPE)
    if TWELVE_TYPES.intersection((ship.ship_type, *ship.other_types)):
        by_type = yes(paragraph, "From 5,000 GT her type needs a three-year carbon intensity plan")
    elif ship.ship_type is None:
        by_type = cannot_tell(paragraph, "ship_type")
    else:
        by_type = no(paragraph, "Part III is not asked of her type")
    return all_of(by_type, by_size)


def deadline(part: Part, ship: Particulars) -> date:
    """Return when Part II or III is first needed. [choice] A later ship needs it on delivery."""
    return max(DEADLINES[part], ship.delivery_date or date.min)


def part_iii_ends(first_year: int) -> date:
    """Return the last day of a Part III plan.

    [choice] The three years are calendar years, as those of the carbon intensity rating are.
    """
    return date(first_year + PART_III_YEARS - 1, 12, 31)


def latest_first_year(ship: Particulars) -> int:
    """Give the last year in which her first Part III may begin.

    [unconfirmed] After a delivery from 1 October it may begin with the next year.
    """
    first_needed = deadline(Part.CARBON_INTENSITY, ship)
    return first_needed.year + (first_needed.month >= LATE_DELIVERY_MONTH)


def needs_revision_mark(confirmed_on: date) -> bool:
    """Tell whether a Part II of that day may or may not cover the 2025 revision."""
    return REVISION_EARLIEST <= confirmed_on <= REVISION_DEADLINE


def includes_2025_revision(confirmed_on: date, *, marked: bool) -> bool:
    return marked or confirmed_on > REVISION_DEADLINE


def check_revision_mark(part: str, confirmed_on: date | None) -> None:
    """Refuse to mark as covering the 2025 revision a plan that cannot."""
    if part != Part.FUEL_DATA or confirmed_on is None:
        text = "Only a verified Part II can cover the 2025 revision."
    elif confirmed_on < REVISION_EARLIEST:
        text = f"A Part II verified on {spell(confirmed_on)} is older than the 2025 revision."
    else:
        return
    raise Refusal(text, paragraph="5.4.5", field="covers_2025_revision")


def revision_of_2025(
    ship: Particulars, on: date, confirmed_on: date, *, marked: bool
) -> Revision | None:
    """Ask for a Part II that covers MEPC.385(81), unless the one confirmed on that day does."""
    if on < REVISION_APPLIED_FROM or includes_2025_revision(confirmed_on, marked=marked):
        return None
    delivered = ship.delivery_date or date.min
    text = f"Her Part II of {spell(confirmed_on)} "
    if needs_revision_mark(confirmed_on):
        text += "is not marked as covering the 2025 revision, MEPC.385(81). Mark it if it does; "
        text += "otherwise it is to be revised and confirmed again"
    else:
        text += "is older than the 2025 revision, MEPC.385(81), "
        text += "and is to be revised and confirmed again"
    last_day = delivered if delivered >= REVISION_IN_FORCE else REVISION_DEADLINE
    return Revision(Reason("5.4.5", text), REVISION_APPLIED_FROM, last_day)


def revision_after_rebuilding(
    confirmed_on: date, started_on: date, surveyed_on: date | None
) -> Revision | None:
    """Ask for a Part II that reflects a conversion under 5.4.3.

    [choice] It is due by the conversion's survey, and does not hold that survey up.
    """
    if confirmed_on >= started_on:
        return None
    text = (
        f"Her Part II is to be revised and confirmed again after the conversion of "
        f"{spell(started_on)}, unless that is recorded as not affecting it"
    )
    return Revision(Reason("5.4.3", text), started_on, surveyed_on)


def revision_for_new_company(
    ship: Particulars, confirmed_on: date, company_since: date
) -> Revision | None:
    """Ask a new company for a Part III of its own. [unconfirmed]

    [choice] It is due on the day of the change, and one verified earlier is the former company's.
    """
    if confirmed_on >= company_since:
        return None
    text = f"Her company changed on {spell(company_since)}, and a new company needs a new Part III"
    last_day = max(company_since, deadline(Part.CARBON_INTENSITY, ship))
    return Revision(Reason("5.4.6", text), company_since, last_day)
