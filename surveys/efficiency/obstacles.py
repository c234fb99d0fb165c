"""What stands in the way of an energy efficiency survey, or of the IEE certificate."""

from collections.abc import Iterator
from datetime import date
from math import isclose

from django.utils.translation import gettext as _

from regulations.dates import spell
from regulations.efficiency.assessment import Assessment, assess
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.conversions import EfficiencySurvey
from regulations.efficiency.design import read_design
from regulations.efficiency.minimum_power import Outcome
from regulations.efficiency.rulings import fact_names
from regulations.efficiency.terms import Index
from regulations.efficiency.verifications import (
    EEXI_FROM,
    Duty,
    Trigger,
    day_of_rules,
    joining,
    verified_at,
)
from regulations.reasons import Refusal
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Survey, TechnicalFile


def assessment_of(file: TechnicalFile, efficiency: EfficiencyStatus) -> Assessment:
    """Assess a technical file against the ship and the tables as of `efficiency.on`."""
    design, index = read_design(file.design), Index(file.index)
    day = day_of_rules(efficiency.on) if index == Index.EEXI else efficiency.on
    return assess(efficiency.particulars, design, index, day, efficiency.background)


def triggers_of(kind: str, efficiency: EfficiencyStatus) -> list[Trigger]:
    """List what a survey of that kind verifies under 5.4, if completed on `efficiency.on`."""
    applies = efficiency.applies
    if kind in Survey.EFFICIENCY:
        survey = EfficiencySurvey(Survey.PARAGRAPHS[kind])
        return verified_at(survey, applies, efficiency.on, paragraph=efficiency.paragraph_of(kind))
    return (
        joining(kind, efficiency.on, applies, efficiency.done) if applies.chapter_4.applies else []
    )


def to_completion(survey: Survey, efficiency: EfficiencyStatus) -> Iterator[Refusal]:
    for trigger in triggers_of(survey.kind, efficiency):
        yield from in_the_way(trigger, efficiency)


def in_the_way(trigger: Trigger, efficiency: EfficiencyStatus) -> Iterator[Refusal]:
    paragraph = trigger.reason.paragraph
    if trigger.missing:
        text = _("Her %(facts)s must be on record, to tell what this survey has to verify.")
        yield Refusal(text % {"facts": fact_names(trigger.missing)}, paragraph=paragraph)
    elif trigger.duty == Duty.SEEMP:
        if not seemp_seen(efficiency):
            text = _("Her SEEMP has not been verified by %(day)s. Verify that it is on board.")
            yield Refusal(text % {"day": spell(efficiency.on)}, paragraph=paragraph)
    elif not (trigger.duty == Duty.EEXI and efficiency.eexi and efficiency.eexi.from_eedi):
        yield from _index(Index(trigger.duty), efficiency, paragraph)


def seemp_seen(efficiency: EfficiencyStatus) -> bool:
    """Tell whether the SEEMP was seen recently enough for 5.4.1 and 5.4.3.

    A plan seen under another flag or before a rebuilding is too old.
    """
    verification, conversion = efficiency.verified_seemp("I"), efficiency.unsurveyed_conversion
    since = max(efficiency.last_break, conversion.started_on if conversion else date.min)
    seen_on = verification and verification.verified_on
    return bool(efficiency.seemp_on_board and seen_on and seen_on >= since)


def to_issue(efficiency: EfficiencyStatus) -> Iterator[Refusal]:
    applies = efficiency.applies
    if not applies.chapter_4.applies:
        yield Refusal(f"{applies.chapter_4.reason.text}.", paragraph="19")
        return
    if conversion := efficiency.unsurveyed_conversion:
        text = _("%(conversion)s: its survey has not been completed. The certificate follows it.")
        yield Refusal(text % {"conversion": conversion}, paragraph=conversion.regulation)
        return
    if not efficiency.seemp_on_board:
        yield Refusal(_("Her SEEMP has not been verified to be on board."), paragraph="26.1")
    if not (efficiency.basis or efficiency.valid_iee):
        text = _(
            "The IEE certificate is issued only after its survey: an initial energy efficiency "
            "survey or, for an existing ship, the intermediate or renewal survey at which her "
            "SEEMP is verified."
        )
        yield Refusal(text, paragraph="6.4")
        return
    if applies.attained_eedi.applies:
        yield from _index(Index.EEDI, efficiency, "22.1", at_survey=False)
    eexi_owed = applies.attained_eexi.applies and efficiency.on >= EEXI_FROM
    if eexi_owed and not (efficiency.eexi and efficiency.eexi.from_eedi):
        yield from _index(Index.EEXI, efficiency, "23.1", at_survey=False)


def _index(
    index: Index, efficiency: EfficiencyStatus, paragraph: str, *, at_survey: bool = True
) -> Iterator[Refusal]:
    file, draft = efficiency.verified_file(index), efficiency.draft(index)
    words = {"index": index.upper(), "day": spell(efficiency.on), "file": file or draft}
    if file is None:
        if draft:
            text = _("%(file)s has not been verified by %(day)s.")
        elif index == Index.EEXI and efficiency.applies.attained_eedi.applies:
            text = _(
                "No EEXI is verified by %(day)s. She needs an EEXI technical file, unless her "
                "verified EEDI is at or below the required EEXI."
            )
        else:
            text = _("No %(index)s technical file is verified by %(day)s. Enter and verify one.")
        yield Refusal(text % words, paragraph=paragraph)
        return
    # A survey takes the tables of its day; a certificate, those that its survey froze.
    day = efficiency.on if at_survey else file.verified_on or efficiency.on
    try:
        now = assessment_of(file, EfficiencyStatus(efficiency.records, day))
    except InvalidInput:
        now = None
    if not (
        now
        and _same(now.attained.value, file.attained)
        and _same(now.required.value, file.required)
    ):
        text = _(
            "Her particulars, the tables or the calculation have changed since %(file)s was "
            "verified. Revise it, and verify the revision."
        )
        yield Refusal(text % words, paragraph=paragraph)
        return
    if not now.outcome.acceptable:
        yield Refusal(f"{now.reason.text}.", paragraph=now.reason.paragraph)
    # A value taken over from others comes without her power, which their survey looked at.
    blocking = (Outcome.FAILS, Outcome.CANNOT_TELL) if at_survey else (Outcome.FAILS,)
    if now.minimum_power and now.minimum_power.outcome in blocking:
        text = _("Minimum propulsion power is unresolved. %(why)s.")
        yield Refusal(text % {"why": now.minimum_power.reason.text}, paragraph="24.5")


def _same(one: float | None, other: float | None) -> bool:
    return isclose(one, other, rel_tol=1e-9) if one and other else one == other
