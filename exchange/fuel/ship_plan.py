"""The writes that one ship's fuel rows lead to, planned against her records in memory."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from certificates.models import Certificate
from exchange.importing.entries import Entry
from exchange.importing.importer import Importer, Plan
from fuel.models import FuelReport
from fuel.records import FuelRecords
from ships.models import Ship
from surveys.models import SeempVerification


@dataclass
class FuelWrites(Plan):
    # What replaces a waiting report, for `submit_report`: the ship, the figures and the reason.
    resubmitted: list[tuple[Ship, dict[str, Any], str]] = field(default_factory=list)
    # By ship: each company's name and its first day.
    company_periods: dict[Ship, list[tuple[str, date | None]]] = field(default_factory=dict)


@dataclass
class FuelPlan:
    importer: Importer
    plan: FuelWrites
    records: FuelRecords
    # Her Statements that are not void.
    statements: list[Certificate]
    # Of her SEEMP Part III.
    verifications: list[SeempVerification]
    submitted: list[tuple[Entry, FuelReport]] = field(default_factory=list)
    # Those that are carried over as superseded, by the last day of their period.
    superseded: dict[date, FuelReport] = field(default_factory=dict)

    def count(self, outcome: str, entry: Entry, report: FuelReport, **more: Any) -> None:
        rated = f", rated {report.rating}" if report.rating else ""
        what = f"{self.records.ship.name}: {report.covers}{rated}"
        self.importer.report.count(outcome, entry.place, what, **more)

    def event(self, event: str, summary: str) -> None:
        self.plan.history.append(self.importer.event(self.records.ship, event, summary))

    def add(self, report: FuelReport) -> None:
        self.plan.new.append(report)
        if report.state in report.CURRENT:
            self.records.reports.append(report)
            self.records.reports.sort(key=lambda each: each.end)

    def edit(self, record: FuelReport | Certificate) -> None:
        if record.pk and record not in self.plan.edited:
            self.plan.edited.append(record)

    def supersede(self, report: FuelReport) -> None:
        report.supersede()
        self.edit(report)
        self.records.reports[:] = [each for each in self.records.reports if each is not report]

    def add_statement(self, statement: Certificate) -> None:
        self.plan.new.append(statement)
        self.statements.append(statement)
        self._succeed()

    def void_statement(self, statement: Certificate) -> None:
        held = next(s for s in self.statements if s is statement or (s.pk and s == statement))
        held.void()
        self.edit(held)
        self.statements[:] = [each for each in self.statements if each is not held]
        self.event("certificate.void", f"{held} voided")

    def _succeed(self) -> None:
        """Leave the latest standing and those before it superseded, as the ledger does."""
        self.statements.sort(key=lambda each: each.valid_from)
        for statement, successor in zip(self.statements, [*self.statements[1:], None], strict=True):
            if successor and statement.state == Certificate.State.ISSUED:
                statement.supersede()
                statement.ended_on = successor.valid_from
            elif not successor and statement.state == Certificate.State.SUPERSEDED:
                statement.restore()
                statement.ended_on = None
            else:
                continue
            self.edit(statement)
