"""Major conversions (2.2.17), and the survey that each calls for (5.4.2, 5.4.3, 5.4.8)."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from regulations.efficiency.build_dates import AS_BUILT, Background
from regulations.efficiency.rulings import fact_names
from regulations.efficiency.scope import what_applies
from regulations.particulars import Particulars
from regulations.reasons import Reason, Refusal


class EfficiencySurvey(StrEnum):
    INITIAL = "5.4.1"
    CONVERSION = "5.4.2"
    REBUILT = "5.4.3"
    EEXI_CONVERSION = "5.4.8"


@dataclass(frozen=True, slots=True)
class Consequence:
    survey: EfficiencySurvey | None
    reason: Reason


def survey_after_conversion(
    converted: Particulars,
    on: date,
    *,
    newly_built: bool = False,
    survey_needed: bool = True,
    background: Background = AS_BUILT,
) -> Consequence:
    """Decide which survey a major conversion calls for.

    `newly_built` and `survey_needed` are the Administration's two decisions under 5.4.3.

    `background` is hers before this conversion. A 5.4.2 or 5.4.3 survey takes in the EEXI too.
    """
    applies = what_applies(converted, on, background)
    if applies.chapter_4.applies is False:
        return Consequence(None, applies.chapter_4.reason)
    _must_know(applies.chapter_4.missing)
    if newly_built and survey_needed:
        text = "She is treated as newly built, so her EEDI is verified in the conversion's phase"
        return Consequence(EfficiencySurvey.REBUILT, Reason("5.4.3", text))
    # [choice] Doing without the survey of 5.4.3 does not excuse a new ship from that of 5.4.2.
    _must_know(applies.new_ship.missing)
    if applies.new_ship.applies:
        text = "She is a new ship, so her EEDI is recalculated and verified in her original phase"
        return Consequence(EfficiencySurvey.CONVERSION, Reason("5.4.2", text))
    _must_know(applies.attained_eexi.missing)
    if applies.attained_eexi.applies:
        text = "She is under the EEXI, so it is recalculated and verified"
        return Consequence(EfficiencySurvey.EEXI_CONVERSION, Reason("5.4.8", text))
    text = "She is an existing ship outside the EEXI, so no energy efficiency survey follows"
    return Consequence(None, Reason("5.4", text))


def _must_know(missing: tuple[str, ...]) -> None:
    if missing:
        raise Refusal(
            f"Which survey follows the conversion cannot be told without the "
            f"{fact_names(missing)}. Complete the ship's particulars first.",
            paragraph="5.4",
        )
