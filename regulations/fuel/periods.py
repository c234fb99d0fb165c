"""The periods that a ship reports in a year, and by when: 27.3 to 27.6 and 28.3."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import pairwise

from regulations.dates import DAY, add_months, spell
from regulations.fuel.deadlines import report_due, statement_due
from regulations.reasons import Reason


class ReportKind(StrEnum):
    ANNUAL = "annual"  # runs to 31 December
    TRANSFER = "transfer"  # ends with a change of flag or company, and is not rated
    CLOSING = "closing"  # ends with her withdrawal from service [choice]


@dataclass(frozen=True, slots=True, order=True)
class Period:
    """From `start` to `end`, both included."""

    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    def overlaps(self, other: "Period") -> bool:
        return self.start <= other.end and other.start <= self.end

    def __str__(self) -> str:
        return f"{spell(self.start)} to {spell(self.end)}"


@dataclass(frozen=True, slots=True)
class Tenure:
    """A flag or company, by any key, from its first day until the next one's. None: from ever."""

    key: Hashable
    since: date | None = None


@dataclass(frozen=True, slots=True)
class ReportingPeriod:
    kind: ReportKind
    period: Period
    # What the rating covers (28.3): all her days of the year. None for a transfer.
    rated_period: Period | None
    # Who receives the report, and who makes it. None where the tenures do not say.
    flag: Hashable
    company: Hashable
    due: date
    # Later than `due` only for a transfer, where the law says "or as close as practical".
    last_day: date
    # None for a transfer, whose Statement is issued "promptly" (6.7).
    statement_due: date | None
    reason: Reason


def service_in(year: int, delivered_on: date | None, withdrawn_on: date | None) -> Period | None:
    """Give her days of the year, those of delivery and withdrawal included [choice]."""
    start = max(date(year, 1, 1), delivered_on or date.min)
    end = min(date(year, 12, 31), withdrawn_on or date.max)
    return Period(start, end) if start <= end else None


def periods_to_report(
    year: int,
    *,
    delivered_on: date | None = None,
    withdrawn_on: date | None = None,
    flags: Sequence[Tenure] = (),
    companies: Sequence[Tenure] = (),
) -> tuple[ReportingPeriod, ...]:
    """Split the year of a ship that `reports_fuel` at each change of flag or company.

    [choice] The day of a change is the first of the new period, so a change on 1 January splits
    nothing. A transfer report is due on that day [law], and late after a month [choice].
    """
    service = service_in(year, delivered_on, withdrawn_on)
    if service is None:
        return ()
    new_flags, new_companies = _changes(flags, service), _changes(companies, service)
    starts = sorted({service.start, *new_flags, *new_companies})
    found = []
    for start, change in pairwise(starts):
        if change not in new_flags:
            reason = Reason("27.5", "The outgoing company reports its part of the year")
        else:
            paragraph = "27.6" if change in new_companies else "27.4"
            reason = Reason(paragraph, "The year so far is reported to the flag that she leaves")
        found.append(
            ReportingPeriod(
                kind=ReportKind.TRANSFER,
                period=Period(start, change - DAY),
                rated_period=None,
                flag=_key_on(flags, start),
                company=_key_on(companies, start),
                due=change,
                last_day=add_months(change, 1),
                statement_due=None,
                reason=reason,
            )
        )
    closing = service.end == withdrawn_on
    if closing:
        reason = Reason("27.2", "A ship withdrawn from service reports her last part-year [choice]")
    else:
        reason = Reason("27.3", "The year is reported within three months of its end")
    last = ReportingPeriod(
        kind=ReportKind.CLOSING if closing else ReportKind.ANNUAL,
        period=Period(starts[-1], service.end),
        rated_period=service,
        flag=_key_on(flags, starts[-1]),
        company=_key_on(companies, starts[-1]),
        due=report_due(year),
        last_day=report_due(year),
        statement_due=statement_due(year),
        reason=reason,
    )
    return (*found, last)


def gaps(whole: Period, parts: Iterable[Period]) -> tuple[Period, ...]:
    """Find the stretches of `whole` that no part covers."""
    found, day = [], whole.start
    for part in sorted(part for part in parts if part.overlaps(whole)):
        if part.start > day:
            found.append(Period(day, part.start - DAY))
        day = max(day, part.end + DAY)
    if day <= whole.end:
        found.append(Period(day, whole.end))
    return tuple(found)


def _key_on(tenures: Sequence[Tenure], day: date) -> Hashable:
    """Of two tenures that begin on one day, the one listed later counts."""
    in_order = sorted(tenures, key=lambda tenure: tenure.since or date.min)
    begun = [tenure.key for tenure in in_order if (tenure.since or date.min) <= day]
    return begun[-1] if begun else None


def _changes(tenures: Sequence[Tenure], service: Period) -> set[date]:
    days = (t.since for t in tenures if t.since and service.start < t.since <= service.end)
    return {day for day in days if _key_on(tenures, day) != _key_on(tenures, day - DAY)}
