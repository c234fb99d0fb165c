"""The importer of fuel reports. Every rule that it applies is `fuel.checking`'s."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from certificates.models import Certificate
from common.bulk import among, insert
from exchange.fuel import carried
from exchange.fuel.fields import FIELDS
from exchange.fuel.figures import column_at, in_words, year_of
from exchange.fuel.rows import take_row
from exchange.fuel.ship_plan import FuelPlan, FuelWrites
from exchange.importing.carried_over import admit, is_carried, is_exported
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer, Plan
from fuel.checking import results, review_of
from fuel.models import STATEMENT, CompanyPeriod, CorrectivePlan, FuelReport
from fuel.records import load_for
from fuel.services.reports import REPORTERS, submit_report
from fuel.services.switch import check_on, follow_fuel
from regulations.efficiency.checking import InvalidInput
from regulations.reasons import Refusal
from ships.changes import updating_derived_once
from ships.models import Company, Office, Ship
from ships.roles import Role
from surveys.models import SeempVerification


class FuelImporter(Importer):
    kind, fields, roles = "fuel", FIELDS, REPORTERS
    usual_sheets = ("Fuel", "Fuel reports", "DCS", "CII")
    creates = (CorrectivePlan,)

    @cached_property
    def office(self) -> Office:
        return Office.current()

    def group(self, entries: Iterable[Entry]) -> Batch:
        rows = list(entries)
        exported = [entry.values for entry in rows if entry.values.get("carried_over")]
        moving = self.actor.has_role(Role.ADMINISTRATOR) and len(exported) == len(rows)
        if not moving:
            check_on()
        days = [row["followed_since"] for row in exported if "followed_since" in row]
        self._since = min(*days, self.today) if days and not self.office.fuel_since else None
        if self._since:
            self.report.notes.append("Fuel reports are turned on, as in the exporting office.")
        return super().group(rows)

    def plan(self, batch: Batch) -> Plan:
        admit(self, batch)
        ids, plan = [pk for pk, _entries in batch], FuelWrites()
        statements = _by_ship(Certificate.objects.filter(kind=STATEMENT), ids)
        verifications = _by_ship(SeempVerification.objects.filter(part="III"), ids)
        loaded = load_for(Ship.objects.filter(among("pk", ids)))
        for pk, entries in batch:
            work = FuelPlan(self, plan, loaded[pk], statements[pk], verifications[pk])
            self.check_names(work.records.ship, entries)
            self._plan_ship(work, entries)
        return plan

    def write(self, plan: Plan) -> None:
        assert isinstance(plan, FuelWrites)
        if self._since:
            follow_fuel(True, actor=self.actor, today=self.today, since=self._since)
            self._since = None
        with updating_derived_once(self.today):
            # First, since a period has one verified report at a time.
            self.save_edited(plan.edited)
            _write_companies(plan.company_periods)
            insert([each for each in plan.new if isinstance(each, Certificate)])
            reports = [each for each in plan.new if isinstance(each, FuelReport)]
            # A correction points at the report that it corrects, which needs its key first.
            while reports := [each for each in reports if each.pk is None]:
                insert([each for each in reports if each.corrects is None or each.corrects.pk])
            super().write(Plan([each for each in plan.new if each.pk is None], [], plan.history))
            for ship, data, reason in plan.resubmitted:
                submit_report(ship, actor=self.actor, today=self.today, data=data, reason=reason)

    def _plan_ship(self, work: FuelPlan, entries: list[Entry]) -> None:
        dated = []
        for entry in entries:
            try:
                if entry.values.keys() & {"year", "start", "end"} or not is_exported(entry.values):
                    dated.append(((year_of(entry.values), *self._order(entry)), entry))
                else:
                    self._take_companies(work, entry)
            except Refusal as refusal:
                self._refuse(entry, refusal)
        keys = {id(entry): key for key, entry in dated}
        in_order = [entry for _key, entry in sorted(dated, key=lambda pair: pair[0])]
        for entry in self.distinct(in_order, lambda entry: keys[id(entry)]):
            try:
                self._take(work, entry)
            except Refusal as refusal:
                self._refuse(entry, refusal)
        self._review(work)

    def _order(self, entry: Entry) -> tuple[date, int, date]:
        """Give a row's place in its year: a correction comes after what it corrects."""
        row = entry.values
        end = row.get("end", date(year_of(row), 12, 31))
        state = row.get("report_state") if is_exported(row) else None
        superseded = state == FuelReport.State.SUPERSEDED
        rank = 0 if superseded else 2 if state in FuelReport.OPEN else 1
        return end, rank, row.get("issued_on", date.min) if superseded else date.min

    def _take(self, work: FuelPlan, entry: Entry) -> None:
        row = entry.values
        if is_exported(row):
            if carried.on_record(work, row):
                what = f"{work.records.ship.name}: {year_of(row)}"
                self.report.count("unchanged", entry.place, what)
                return
            if is_carried(row):
                carried.carry_report(work, entry)
                return
            check_on()
            cause = (
                "Only a certifier carries a record over, and only for a ship that this office has "
                "not surveyed or certified. The row is checked as a new one."
            )
            self.source.warn(entry, cause, "carried_over")
            entry = Entry(entry.place, carried.as_new(row))
        take_row(work, entry, manager=self.office.kind == Office.Kind.MANAGER)

    def _take_companies(self, work: FuelPlan, entry: Entry) -> None:
        """Plan an exported row that has no report, but says what her duties follow from."""
        ship = work.records.ship
        periods = carried.read_companies(work, entry.values) if is_carried(entry.values) else []
        if periods:
            work.plan.company_periods[ship] = periods
            known = dict(Company.objects.filter(name__in=dict(periods)).values_list("name", "pk"))
            work.records.companies = [
                CompanyPeriod(company_id=known.get(name), since=since) for name, since in periods
            ]
            work.event("ship.companies", "Her earlier companies carried over")
        outcome = "new" if periods or self._since else "unchanged"
        self.report.count(outcome, entry.place, f"{ship.name}: what her duties follow from")

    def _review(self, work: FuelPlan) -> None:
        """Rate each waiting report on all the parts of its year, and pass on its warnings."""
        reports = work.records.reports
        years = {report.year for _entry, report in work.submitted}
        for report in reports:
            parts = sum(each.year == report.year and each.end != report.end for each in reports)
            if parts and report.year in years and report.state in report.OPEN:
                try:
                    found = results(review_of(work.records, report))
                except Refusal as refusal:
                    found = {"warnings": [["start", str(refusal)]]}
                for name, value in found.items():
                    setattr(report, name, value)
                work.edit(report)
        for entry, report in work.submitted:
            for name, text in report.warnings:
                self.source.warn(entry, text, column_at(name, entry.values))

    def _refuse(self, entry: Entry, refusal: Refusal) -> None:
        if not isinstance(refusal, InvalidInput):
            self.source.refuse(entry, refusal, column_at(refusal.field, entry.values))
            return
        for path, fault in refusal.faults.items():
            self.source.refuse(entry, in_words(path, fault), column_at(path, entry.values))
        # It is one row, however many its faults.
        self.report.counts["refused"] -= len(refusal.faults) - 1


def _by_ship(rows: QuerySet[Any], ids: list[int]) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for row in rows.filter(among("ship", ids)).exclude(state="void").order_by("pk"):
        found[row.ship_id].append(row)
    return found


def _write_companies(by_ship: dict[Ship, list[tuple[str, date | None]]]) -> None:
    for ship, periods in by_ship.items():
        CompanyPeriod.objects.filter(ship=ship).delete()
        for name, since in periods:
            company = Company.objects.get_or_create(name=name)[0] if name else None
            CompanyPeriod.objects.create(
                ship=ship, company=company, since=since, registered_since=ship.company_since
            )
