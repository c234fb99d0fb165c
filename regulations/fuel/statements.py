"""The Statement of Compliance: its issue (6.6 to 6.8), its expiry (9.12) and who needs one."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from regulations.dates import spell
from regulations.fuel.deadlines import statement_due
from regulations.fuel.periods import ReportKind
from regulations.fuel.scope import reports_fuel
from regulations.fuel.tables import FIRST_REPORTED_YEAR
from regulations.particulars import Particulars
from regulations.reasons import Reason, Refusal, Verdict


@dataclass(frozen=True, slots=True)
class Statement:
    year: int  # that the data cover
    kind: ReportKind
    issued_on: date
    valid_until: date


class Status(StrEnum):
    VALID = "valid"
    EXPIRED = "expired"
    MISSING = "missing"
    NOT_YET_NEEDED = "not_yet_needed"  # a new ship, before her first is due
    NOT_REQUIRED = "not_required"
    NOT_FOLLOWED = "not_followed"  # the one she needs is older than the office's records
    CANNOT_TELL = "cannot_tell"


@dataclass(frozen=True, slots=True)
class Standing:
    status: Status
    reason: Reason
    # The one in force, or else the last to expire.
    statement: Statement | None = None
    missing: tuple[str, ...] = ()
    # A year whose annual Statement is late, although another Statement is still in force.
    overdue_year: int | None = None

    @property
    def bars_trading(self) -> bool | None:
        if self.status == Status.CANNOT_TELL:
            return None
        return self.status in (Status.EXPIRED, Status.MISSING)


def expiry(kind: ReportKind, issued_on: date) -> date:
    """Give a Statement's last day, counted from the year of issue, not of the data: 9.12. [law]"""
    return date(issued_on.year + (2 if kind == ReportKind.TRANSFER else 1), 5, 31)


def year_needed(on: date) -> int:
    """Give the latest year whose annual Statement had to be issued before this day."""
    return on.year - 1 if on > statement_due(on.year - 1) else on.year - 2


def standing(
    ship: Particulars,
    statements: Iterable[Statement],
    on: date,
    *,
    first_year: int = FIRST_REPORTED_YEAR,
    built_by: int | None = None,
) -> Standing:
    """Tell whether a ship in service holds the Statement that she needs on the day.

    `first_year` is the first year of data that the office follows. `built_by` is a year in which
    she is known to have been in service, and stands in for a missing date of delivery.

    [choice] Any Statement serves until it expires: regulation 9 has no extension and no early
    lapse, even on a change of flag. A new ship needs none until her first is due.
    """
    issued = [each for each in statements if each.issued_on <= on]
    last = max(issued, key=lambda each: (each.valid_until, each.issued_on), default=None)
    year, scope = year_needed(on), reports_fuel(ship, on.year)
    if scope.applies is False:
        return Standing(Status.NOT_REQUIRED, scope.reason, last)
    delivered = ship.delivery_date.year if ship.delivery_date else None
    known_years = [each.year for each in issued] + ([built_by] if built_by else [])
    in_service_by = delivered or min(known_years, default=None)
    was_in_service = in_service_by is not None and in_service_by <= year
    if last and on <= last.valid_until:
        text = f"Her Statement of Compliance is valid until {spell(last.valid_until)}"
        certified = any(s.year >= year and s.kind != ReportKind.TRANSFER for s in issued)
        late = was_in_service and year >= first_year and not certified
        if late:
            text += f", but that for the year {year} was due by {spell(statement_due(year))}"
        return Standing(Status.VALID, Reason("9.12", text), last, (), year if late else None)
    if (first := max(delivered or 0, FIRST_REPORTED_YEAR)) > year:
        text = f"Her first Statement of Compliance is due by {spell(statement_due(first))}"
        return Standing(Status.NOT_YET_NEEDED, Reason("6.6", text), last)
    if year < first_year and last is None:
        text = f"Statements of Compliance are followed from the one for the year {first_year}"
        return Standing(Status.NOT_FOLLOWED, Reason("6.6", text))
    if scope.applies is None:
        return Standing(Status.CANNOT_TELL, scope.reason, last, scope.missing)
    if not was_in_service:
        text = "Cannot tell whether she needs a Statement of Compliance without her delivery date"
        return Standing(Status.CANNOT_TELL, Reason("6.6", text), last, ("delivery_date",))
    if last is None:
        text = f"Her Statement of Compliance for {year} was due by {spell(statement_due(year))}"
        return Standing(Status.MISSING, Reason("6.6", text))
    text = f"Her Statement of Compliance expired on {spell(last.valid_until)}"
    if year < first_year:
        text += f", and that for the year {year} is not on record"
        return Standing(Status.CANNOT_TELL, Reason("9.12", text), last, (f"Statement for {year}",))
    return Standing(Status.EXPIRED, Reason("9.12", text), last)


def check_issue(
    kind: ReportKind,
    *,
    period_end: date,
    verified_on: date | None,
    issued_on: date,
    plan: Verdict,
    plan_verified_on: date | None = None,
) -> None:
    """Refuse a Statement that may not be issued. `plan` is from `needs_corrective_plan`.

    6.8 holds back only an annual Statement [law]. [choice] No plan is asked of a withdrawn ship,
    and a Part III verified before the year was over does not answer that year's rating.
    """
    paragraph = "6.7" if kind == ReportKind.TRANSFER else "6.6"
    if verified_on is None:
        raise Refusal("The fuel report is not verified. Verify it first.", paragraph=paragraph)
    for day, event in ((period_end, "the period's end"), (verified_on, "the verification")):
        if issued_on < day:
            text = f"The Statement cannot be dated before {event} on {spell(day)}."
            raise Refusal(text, paragraph=paragraph, field="issued_on")
    if kind != ReportKind.ANNUAL or plan.applies is False:
        return
    if plan_verified_on and period_end < plan_verified_on <= issued_on:
        return
    if plan.applies is None:
        raise Refusal(f"{plan.reason.text}. Record what is missing first.", paragraph="6.8")
    raise Refusal(
        f"{plan.reason.text}, so no Statement is issued until a corrective plan is in her SEEMP "
        f"Part III and has been verified, after {spell(period_end)} and by the day of issue.",
        paragraph="6.8",
    )
