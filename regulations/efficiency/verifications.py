"""What each survey must verify under 5.4, and what a ship still owes."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

from regulations.dates import add_months, spell
from regulations.efficiency import seemp, sources
from regulations.efficiency.conversions import EfficiencySurvey
from regulations.efficiency.rulings import Ruling, fact_names
from regulations.efficiency.scope import Applicability
from regulations.efficiency.seemp import Part, Revision
from regulations.particulars import Particulars
from regulations.reasons import Reason


class Duty(StrEnum):
    EEDI = "eedi"
    EEXI = "eexi"
    SEEMP = "seemp"
    SEEMP_II = "seemp_part_ii"
    SEEMP_III = "seemp_part_iii"


SEEMP_DUTIES = {
    Part.MANAGEMENT: Duty.SEEMP,
    Part.FUEL_DATA: Duty.SEEMP_II,
    Part.CARBON_INTENSITY: Duty.SEEMP_III,
}
SUBJECTS = {Part.FUEL_DATA: "fuel data", Part.CARBON_INTENSITY: "carbon intensity"}
SEEMP_FROM, EEXI_FROM = date(2013, 1, 1), date(2023, 1, 1)
SEEMP_SURVEYS = ("intermediate", "renewal")
EEXI_SURVEYS = ("annual", *SEEMP_SURVEYS)
# The day on which MEPC.328(76) was adopted.
EARLY_VERIFICATION_FROM = date(2021, 6, 17)
REPORT_MONTHS = 7
# [choice] How long before its deadline a plan's verification counts as open.
NOTICE_MONTHS = 3


@dataclass(frozen=True, slots=True)
class Trigger:
    """A verification that is called for. `missing` holds the facts that might yet exempt her."""

    duty: Duty
    reason: Reason
    missing: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Period:
    opens: date
    due: date
    closes: date


@dataclass(frozen=True, slots=True)
class Obligation:
    """A verification that is owed. `period` is None while it waits for an undated survey."""

    trigger: Trigger
    period: Period | None
    missed_on: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    # The office's record of her begins here; what was due earlier may have been done elsewhere.
    known_since: date
    flag_since: date | None = None
    done: Collection[Duty] = ()
    part_iii_until: date | None = None
    # The kind and day of each completed survey of 5.1.
    surveys: tuple[tuple[str, date], ...] = ()
    next_survey: Period | None = None
    next_intermediate_or_renewal: Period | None = None
    # The confirmed parts that have to be confirmed again.
    revisions: tuple[tuple[Part, Revision], ...] = ()


def day_of_rules(verified_on: date) -> date:
    """Give the day by whose rules an EEXI or a Part III is judged: both were verified early.

    [choice] Such a verification counts from the adoption of the rules.
    """
    early = EARLY_VERIFICATION_FROM <= verified_on < sources.EEXI.in_force
    return sources.EEXI.in_force if early else verified_on


def initial_survey_paragraph(new_ship: bool | None, *, changed_flag: bool) -> str:
    """Cite the ground of a survey for an IEE certificate. That of 5.4.1 is for new ships only."""
    if new_ship:
        return EfficiencySurvey.INITIAL.value
    return "9.11.2" if changed_flag else "6.4"


def verified_at(
    survey: EfficiencySurvey, applies: Applicability, on: date, *, paragraph: str = ""
) -> list[Trigger]:
    """List what must be in order before this survey is completed on that day.

    `paragraph` is the survey's ground, where that is not its paragraph of 5.4.
    """
    ground = paragraph or survey
    triggers: list[Trigger] = []
    as_new = survey in (EfficiencySurvey.INITIAL, EfficiencySurvey.REBUILT)
    if survey != EfficiencySurvey.EEXI_CONVERSION:
        triggers += _if(applies.attained_eedi, Duty.EEDI, ground, "Her attained EEDI is verified")
    if as_new:
        text = "Her SEEMP is verified to be on board"
        triggers += _if(applies.seemp[Part.MANAGEMENT], Duty.SEEMP, ground, text)
    if on >= EEXI_FROM or survey == EfficiencySurvey.EEXI_CONVERSION:
        paragraph = "5.4.7" if as_new else "5.4.8"
        triggers += _if(
            applies.attained_eexi, Duty.EEXI, paragraph, "Her attained EEXI is verified"
        )
    return triggers


def joining(kind: str, on: date, applies: Applicability, done: Collection[Duty]) -> list[Trigger]:
    """List the verifications that join a survey of 5.1 on that day. None holds that survey up."""
    triggers: list[Trigger] = []
    if kind in SEEMP_SURVEYS and on >= SEEMP_FROM:
        triggers += _seemp(applies.new_ship.applies, applies.seemp[Part.MANAGEMENT])
    if kind in EEXI_SURVEYS and on >= EEXI_FROM:
        triggers += _eexi(applies.attained_eexi)
    return [trigger for trigger in triggers if trigger.duty not in done]


def outstanding(ship: Particulars, applies: Applicability, record: Record) -> list[Obligation]:
    """List the verifications of 5.4.4 to 5.4.7 that she still owes.

    [choice] One whose moment passed with nothing on record joins the next qualifying survey.
    It is open until then if the office saw the moment pass, and otherwise opens with that survey.
    """
    deadlines = None
    if ship.delivery_date or record.flag_since:
        deadlines = tuple(seemp.deadline(part, ship) for part in SUBJECTS)
    if not isinstance(record.done, frozenset) or not isinstance(record.surveys, tuple):
        record = replace(record, done=frozenset(record.done), surveys=tuple(record.surveys))
    plans = tuple(applies.seemp.items())
    return list(_owed(applies.new_ship.applies, plans, applies.attained_eexi, deadlines, record))


def _owed(
    new_ship: bool | None,
    plans: tuple[tuple[Part, Ruling], ...],
    eexi: Ruling,
    deadlines: tuple[date, ...] | None,
    record: Record,
) -> tuple[Obligation, ...]:
    """Work out what is owed from the deciding facts alone, so that ships can share the answer."""
    owed, asked = [], dict(plans)
    for trigger in _seemp(new_ship, asked[Part.MANAGEMENT]):
        period = record.next_intermediate_or_renewal
        owed.append(_at_survey(trigger, period, record, SEEMP_SURVEYS, SEEMP_FROM))
    for trigger in _eexi(eexi):
        owed.append(_at_survey(trigger, record.next_survey, record, EEXI_SURVEYS, EEXI_FROM))
    for at, (part, subject) in enumerate(SUBJECTS.items()):
        text = f"Part {part} of her SEEMP ({subject}) is to be verified and confirmed"
        for trigger in _if(asked[part], SEEMP_DUTIES[part], seemp.SURVEYS[part], text):
            owed.append(_by_deadline(trigger, deadlines[at] if deadlines else None, record))
    owed = [each for each in owed if each.trigger.duty not in record.done]
    revisions = dict(record.revisions)
    for part, revision in revisions.items():
        reason, deadline = revision.reason, revision.deadline
        for trigger in _if(asked[part], SEEMP_DUTIES[part], reason.paragraph, reason.text):
            owed.append(
                _by_deadline(trigger, deadline, record) if deadline else Obligation(trigger, None)
            )
    stands = Duty.SEEMP_III in record.done and Part.CARBON_INTENSITY not in revisions
    if record.part_iii_until and stands:
        text = f"Part III covers the years to {spell(record.part_iii_until)}; the next must follow"
        for trigger in _if(asked[Part.CARBON_INTENSITY], Duty.SEEMP_III, "5.4.6", text):
            owed.append(Obligation(trigger, _up_to(record.part_iii_until)))
    return tuple(owed)


def report_to_imo(completed_on: date) -> Period:
    """Return the period for reporting the EEDI to IMO: seven months from the survey (22.3)."""
    last_day = add_months(completed_on, REPORT_MONTHS)
    return Period(completed_on, last_day, last_day)


def _if(ruling: Ruling, duty: Duty, paragraph: str, text: str) -> Iterator[Trigger]:
    """Yield the duty unless the facts show that it does not apply."""
    if ruling.applies is None:
        text += f", unless her {fact_names(ruling.missing)}, not yet on record, would exempt her"
    if ruling.applies is not False:
        yield Trigger(duty, Reason(str(paragraph), text), ruling.missing)


def _seemp(new_ship: bool | None, plan: Ruling) -> Iterator[Trigger]:
    # A new ship's plan is seen at 5.4.1. One of unknown age needs a plan either way.
    if not new_ship:
        text = "Her SEEMP is to be verified at her first intermediate or renewal survey since 2013"
        yield from _if(plan, Duty.SEEMP, "5.4.4", text)


def _eexi(attained: Ruling) -> Iterator[Trigger]:
    text = (
        "Her EEXI is to be verified at her first annual, intermediate or renewal survey since 2023"
    )
    return _if(attained, Duty.EEXI, "5.4.7", text)


def _at_survey(
    trigger: Trigger, period: Period | None, record: Record, kinds: tuple[str, ...], since: date
) -> Obligation:
    passed = [day for kind, day in record.surveys if kind in kinds and day >= since]
    if not passed:
        return Obligation(trigger, period)
    return _carried_over(trigger, min(passed), period, record)


def _by_deadline(trigger: Trigger, deadline: date | None, record: Record) -> Obligation:
    if deadline is None:
        return Obligation(trigger, record.next_survey)
    # [choice] A confirmation is the flag's, so a new flag needs its own.
    deadline = max(deadline, record.flag_since or date.min)
    if deadline >= record.known_since:
        return Obligation(trigger, _up_to(deadline))
    return _carried_over(trigger, deadline, record.next_survey, record)


def _carried_over(
    trigger: Trigger, missed_on: date, period: Period | None, record: Record
) -> Obligation:
    text = (
        f"{trigger.reason.text}. It has been owed since {spell(missed_on)}, unless done elsewhere"
    )
    if missed_on >= record.known_since:
        text = f"{trigger.reason.text}. It has been owed since {spell(missed_on)}"
        period = period and replace(period, opens=min(missed_on, period.opens))
    reason = Reason(trigger.reason.paragraph, text)
    return Obligation(Trigger(trigger.duty, reason, trigger.missing), period, missed_on)


def _up_to(day: date) -> Period:
    return Period(add_months(day, -NOTICE_MONTHS), day, day)
