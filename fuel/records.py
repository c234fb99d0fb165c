"""A ship's fuel records, loaded for many ships in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import QuerySet

from common.bulk import among
from fuel.models import CompanyPeriod, CorrectivePlan, FuelReport
from regulations.fuel.appendix_ix import Edition, edition_for
from regulations.fuel.corrective_plans import needs_corrective_plan
from regulations.fuel.deadlines import report_due
from regulations.fuel.periods import ReportingPeriod, Tenure, periods_to_report
from regulations.fuel.rating import Rating
from regulations.reasons import Verdict
from ships.models import Ship
from surveys.models import FlagChange


def first_year(since: date) -> int:
    """Give the year of the next report to fall due, for an office that begins on this day."""
    return since.year - 1 if since <= report_due(since.year - 1) else since.year


@dataclass
class FuelRecords:
    """Nothing void or superseded is in it, and nothing here makes a query. Oldest first."""

    ship: Ship
    reports: list[FuelReport] = field(default_factory=list)
    plans: list[CorrectivePlan] = field(default_factory=list)
    flag_changes: list[FlagChange] = field(default_factory=list)
    companies: list[CompanyPeriod] = field(default_factory=list)

    def periods(self, year: int) -> tuple[ReportingPeriod, ...]:
        """Split her year at each change of flag or company."""
        ship, changes = self.ship, self.flag_changes
        flags = [Tenure(changes[0].former_flag_id if changes else ship.flag_id)]
        flags += [Tenure(change.flag_id, change.changed_on) for change in changes]
        companies = [Tenure(each.company_id, each.since) for each in self.companies]
        return periods_to_report(
            year,
            delivered_on=ship.delivery_date,
            withdrawn_on=ship.withdrawn_on,
            flags=flags,
            companies=companies or [Tenure(ship.company_id, ship.company_since)],
        )

    def edition(self, year: int, reported_on: date | None = None) -> Edition:
        return edition_for(year, delivered_on=self.ship.delivery_date, reported_on=reported_on)

    def open(self, end: date) -> FuelReport | None:
        """Find the submitted or returned report of the period that ends on this day."""
        return next((r for r in self.reports if r.end == end and r.state in r.OPEN), None)

    def verified(self, end: date) -> FuelReport | None:
        return next((r for r in self.reports if r.end == end and r.state == "verified"), None)

    def latest(self) -> list[FuelReport]:
        """List one report for each period: a correction goes before what it corrects."""
        in_order = sorted(self.reports, key=lambda each: (each.end, each.state in each.OPEN))
        return list({report.end: report for report in in_order}.values())

    def ratings(self) -> dict[int, Rating | None]:
        """Give her verified ratings by year. None is a year that is known to have none."""
        rated = (r for r in self.reports if r.state == "verified" and r.kind != r.Kind.TRANSFER)
        return {report.year: Rating(report.rating) if report.rating else None for report in rated}

    def needs_plan(self, report: FuelReport) -> Verdict:
        """Tell whether this report's rating, after her earlier ones, calls for a plan."""
        own = {report.year: Rating(report.rating) if report.rating else None}
        return needs_corrective_plan(report.year, self.ratings() | own, self.ship.delivery_date)

    def plan(self, year: int) -> CorrectivePlan | None:
        """Find the corrective plan for that year's rating: a verified one, or else the last."""
        plans = [plan for plan in reversed(self.plans) if plan.year == year]
        return next((p for p in plans if p.verification.verified_on), plans[0] if plans else None)


RECORDS: dict[str, QuerySet[Any]] = {
    "reports": FuelReport.objects.filter(state__in=FuelReport.CURRENT)
    .select_related("statement")
    .order_by("end", "pk"),
    "plans": CorrectivePlan.objects.exclude(verification__state="void")
    .select_related("verification")
    .order_by("pk"),
    "flag_changes": FlagChange.objects.filter(voided_on=None),
    "companies": CompanyPeriod.objects.order_by("pk"),
}


def load_for(ships: Iterable[Ship]) -> dict[int, FuelRecords]:
    """Load the records of a few hundred ships, by their ids, in four queries."""
    found = {ship.pk: FuelRecords(ship) for ship in ships}
    for name, rows in RECORDS.items():
        for row in rows.filter(among("ship", list(found))):
            row.ship = found[row.ship_id].ship
            getattr(found[row.ship_id], name).append(row)
    return found


def load_one(ship: Ship) -> FuelRecords:
    return load_for([ship])[ship.pk]
