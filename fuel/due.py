"""What the yearly cycle asks of a ship, and her Statement's standing: a `surveys.due` source."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from certificates.models import Certificate
from fuel import records as fuel_records
from fuel.models import STATEMENT, FuelReport, spell_period
from fuel.records import FuelRecords, first_year
from regulations.certificates.standing import Standing, Status
from regulations.dates import DAY, spell
from regulations.fuel import deadlines, statements
from regulations.fuel.periods import ReportingPeriod, ReportKind
from regulations.fuel.scope import reports_fuel
from regulations.particulars import Particulars
from regulations.reasons import Reason
from ships.models import Office, Ship
from surveys.due.records import ShipRecords
from surveys.due.sources import Held
from surveys.models import DueItem, DueKind

STATUSES = {
    statements.Status.VALID: Status.VALID,
    statements.Status.EXPIRED: Status.EXPIRED,
    statements.Status.MISSING: Status.LAPSED,
    statements.Status.NOT_YET_NEEDED: Status.NOT_REQUIRED,
    statements.Status.NOT_REQUIRED: Status.NOT_REQUIRED,
    statements.Status.NOT_FOLLOWED: Status.NONE,
    statements.Status.CANNOT_TELL: Status.NONE,
}


def load(batch: list[ShipRecords], office: Office) -> None:
    """Give each ship her `YearlyCycle`. Makes no query while fuel reports are off."""
    if not office.fuel_since:
        return
    loaded = fuel_records.load_for(records.ship for records in batch)
    for records in batch:
        records.sources[STATEMENT] = YearlyCycle(
            fuel=loaded[records.ship.pk],
            certificates=[c for c in records.other_certificates if c.kind == STATEMENT],
            office_since=office.fuel_since,
            since=max(office.fuel_since, records.known_since or date.min),
            verifies=office.kind != Office.Kind.MANAGER,
            followed_before=STATEMENT in records.followed,
        )


@dataclass
class YearlyCycle:
    fuel: FuelRecords
    certificates: list[Certificate]
    office_since: date
    # When the office began to follow this ship. No last day before it is held against her.
    since: date
    verifies: bool
    # The office follows the Statement as a certificate too, so it asks for earlier ones.
    followed_before: bool

    def items(self, on: date) -> Iterator[DueItem]:
        if on < self.since or self.fuel.ship.state == Ship.State.UNDER_CONSTRUCTION:
            return
        reports = {r.end: r for r in self.fuel.latest() if r.reported_on <= on}
        first = first_year(self.since)
        # This year's report is stored ahead, so that it opens at New Year with no scheduler.
        years = (year for year in range(first, on.year + 1) if self._reports_in(year))
        duties = {duty.period.end: duty for year in years for duty in self.fuel.periods(year)}
        for end, duty in duties.items():
            if end not in reports and not self._certified(end.year, on):
                yield self._report_item(duty)
        earlier = self._wants_statement(first - 1, on)
        if earlier and date(first - 1, 12, 31) not in reports:
            text = f"Her Statement of Compliance for {first - 1} is not on record."
            last_day = deadlines.statement_due(first - 1)
            yield self._item(DueKind.STATEMENT, date(first - 1, 12, 31), "6.6", text, last_day)
        for end, report in reports.items():
            current = report.year >= first - earlier
            yield from self._next_steps(report, duties.get(end), on, current=current)
            # A correction that is still waiting does not stop this clock.
            if verified := self.fuel.verified(end):
                yield from self._to_imo(verified, on, current=current)

    def held(self, on: date) -> Held:
        ship = self.fuel.ship
        if ship.state == Ship.State.UNDER_CONSTRUCTION or (ship.withdrawn_on or date.max) <= on:
            reason = Reason("6.6", "A ship that is not in service needs no Statement.")
            return Held(None, Standing(Status.NOT_REQUIRED, reason), followed=True)
        if self._excused:
            reason = Reason("6.6", "The office has marked her as not needing it.")
            return Held(None, Standing(Status.NOT_REQUIRED, reason), followed=True)
        found = statements.standing(
            self._particulars,
            self._statements,
            on,
            first_year=first_year(self.office_since),
            built_by=min(filter(None, (ship.year_built, self.since.year, *self.fuel.ratings()))),
        )
        status, text = STATUSES[found.status], found.reason.text
        was_due = deadlines.statement_due(statements.year_needed(on))
        if found.status == statements.Status.CANNOT_TELL and found.statement:
            status = Status.UNCONFIRMED
        elif status is Status.LAPSED and was_due < self.since:
            status, text = Status.NONE, f"None is on record. {text}"
        last = found.statement if status is not Status.NOT_REQUIRED else None
        return Held(
            self._statements[last] if last else None,
            Standing(
                status,
                Reason(found.reason.paragraph, f"{text}."),
                last.valid_until if last else None,
                missing=found.missing,
            ),
            self.followed_before or found.status != statements.Status.NOT_FOLLOWED,
        )

    def turning_days(self) -> list[date]:
        issued = (each.issued_on for each in self._statements)
        first = max([self.since, self.fuel.ship.withdrawn_on or date.min, *issued])
        delivered = self.fuel.ship.delivery_date or first
        years = range(first.year, max(first, delivered).year + 4)
        days = {deadlines.statement_due(year - 1) + DAY for year in years}
        days |= {each.valid_until + DAY for each in self._statements}
        return [first, *sorted(day for day in days if day > first)]

    def complete_until(self, on: date) -> date:
        in_service = self.fuel.ship.state in (Ship.State.IN_SERVICE, Ship.State.LAID_UP)
        delivered = self.fuel.ship.delivery_date or on
        return (
            date(on.year, 12, 31)
            if in_service and self._reports_in(max(on, delivered).year)
            else date.max
        )

    @property
    def _excused(self) -> bool:
        return self.fuel.ship.certificates_needed.get(STATEMENT) is False

    @cached_property
    def _particulars(self) -> Particulars:
        return self.fuel.ship.particulars

    @cached_property
    def _statements(self) -> dict[statements.Statement, Certificate]:
        standing = (c for c in self.certificates if c.state != Certificate.State.WITHDRAWN)
        return {_in_law(certificate): certificate for certificate in standing}

    def _reports_in(self, year: int) -> bool:
        """[choice] A ship of unknown tonnage gets no duty, and her verdict is "cannot tell"."""
        ship, built = self._particulars, self.fuel.ship.year_built
        if self._excused or (built and built > year and not ship.delivery_date):
            return False
        return bool(ship.gross_tonnage) and reports_fuel(ship, year).applies is not False

    def _certified(self, year: int, on: date) -> bool:
        """Tell whether that year's Statement came in a list of certificates, without a report."""
        return any(
            (each.year, each.kind) == (year, ReportKind.ANNUAL)
            and each.issued_on <= on
            and "statement" not in certificate.particulars
            for each, certificate in self._statements.items()
        )

    def _wants_statement(self, year: int, on: date) -> bool:
        """Tell whether her verdict waits for the Statement of a year before her duties began."""
        asked = self._statements or self.followed_before or year >= first_year(self.office_since)
        if not asked or self.fuel.ship.withdrawn_on or not self._reports_in(year):
            return False
        annual = (each for each in self._statements if each.kind != ReportKind.TRANSFER)
        return not any(each.year >= year and each.issued_on <= on for each in annual)

    def _report_item(self, duty: ReportingPeriod, returned: FuelReport | None = None) -> DueItem:
        end = duty.period.end
        left = duty.kind == ReportKind.TRANSFER and duty.company != self.fuel.ship.company_id
        text = f"Report her fuel, miles and hours for {spell_period(duty.period)}."
        text = _returned(returned) if returned else f"{text} {duty.reason.text}."
        # A transfer from before the office began is reported with the rest of its year.
        late = duty.last_day < self.since
        kind = DueKind.FUEL_HANDOVER if left else DueKind.FUEL_REPORT
        last_day = deadlines.report_due(end.year) if late else duty.last_day
        item = self._item(kind, end, duty.reason.paragraph, text, last_day, returned)
        item.opens, item.due = end + DAY, last_day if late else duty.due
        return item

    def _next_steps(
        self, report: FuelReport, duty: ReportingPeriod | None, on: date, *, current: bool
    ) -> Iterator[DueItem]:
        """List what follows a report. One that is not `current` was entered only for the record."""
        end, transfer = report.end, report.kind == report.Kind.TRANSFER
        paragraph = "6.7" if transfer else "6.6"
        by = deadlines.statement_due(report.year) if current and not transfer else None
        # A correction has no last day while the report that it corrects has its Statement.
        corrected = self.fuel.verified(end) if report.state in report.OPEN else None
        certified = corrected and corrected.standing_statement
        if report.corrects_id and any(_end_of(c) == end for c in self._statements.values()):
            by = None
        if report.state == report.State.RETURNED:
            if duty and not certified:
                yield self._report_item(duty, report)
            else:
                yield self._item(DueKind.FUEL_REPORT, end, "27.3", _returned(report), None, report)
            return
        verified = bool(report.verified_on and report.verified_on <= on)
        if self.verifies and not verified and not report.recorded:
            text = f"Her report for {report.covers} came on {spell(report.reported_on)}."
            text += f" It raises warnings: {len(report.warnings)}." if report.warnings else ""
            yield self._item(DueKind.FUEL_VERIFICATION, end, paragraph, text, by, report)
        statement = report.standing_statement
        issued_on = statement.issued_on if statement and statement.issued_on <= on else None
        withdrawn = (self.fuel.ship.withdrawn_on or date.max) <= on
        listed = not report.corrects_id and self._certified(report.year, on)
        if issued_on or withdrawn or listed or not current:
            return
        waits_for = ""
        if report.kind == report.Kind.ANNUAL and not report.recorded:
            needed, plan = self.fuel.needs_plan(report), self.fuel.plan(report.year)
            plan = plan if plan and plan.submitted_on <= on else None
            if needed.applies and not plan:
                text = f"{needed.reason.text}. Hand in her SEEMP Part III with a corrective plan."
                last_day = deadlines.corrective_plan_due(report.reported_on)
                yield self._item(DueKind.CORRECTIVE_PLAN, end, "28.8", text, last_day, report)
            if needed.applies is not False and not (plan and plan.verification.verified_on):
                waits_for = " It waits for her corrective plan to be verified."
                waits_for = waits_for if needed.applies else f" {needed.reason.text}."
        if verified or not self.verifies:
            act = "Issue" if self.verifies and not report.recorded else "Record"
            text = f"{act} her Statement of Compliance for {report.covers}.{waits_for}"
            yield self._item(DueKind.STATEMENT, end, paragraph, text, by, report)

    def _to_imo(self, report: FuelReport, on: date, *, current: bool) -> Iterator[DueItem]:
        statement = report.standing_statement
        from_day = statement.issued_on if statement else None
        if not from_day and current and (self.fuel.ship.withdrawn_on or date.max) <= on:
            # [choice] A withdrawn ship gets no Statement, so her data follow the verification.
            from_day = report.verified_on
        if (
            from_day
            and not report.recorded
            and from_day <= on < (report.sent_to_imo_on or date.max)
        ):
            text = f"Send IMO her verified data for {report.covers}."
            last_day = deadlines.imo_transfer_due(from_day)
            yield self._item(DueKind.FUEL_TO_IMO, report.end, "27.9", text, last_day, report)

    def _item(
        self,
        kind: DueKind,
        end: date,
        paragraph: str,
        reason: str,
        last_day: date | None,
        report: FuelReport | None = None,
    ) -> DueItem:
        last_day = last_day if last_day and last_day >= self.since else None
        return DueItem(
            key=f"{kind.value}:{end}",
            kind=kind,
            certificate_kind=STATEMENT,
            due=last_day,
            closes=last_day,
            regulation=paragraph,
            reason=reason,
            subject_id=report.pk if report else None,
        )


def _returned(report: FuelReport) -> str:
    return f"Her report for {report.covers} was returned: {report.return_reason}"


def _end_of(certificate: Certificate) -> date | None:
    declared = certificate.particulars.get("statement")
    return date.fromisoformat(declared["end"]) if declared else None


def _in_law(certificate: Certificate) -> statements.Statement:
    """[choice] One that came without its report is told by its dates: 9.12."""
    issued_on = certificate.issued_on
    until = certificate.expires_on or statements.expiry(ReportKind.ANNUAL, issued_on)
    if declared := certificate.particulars.get("statement"):
        year, kind = declared["year"], ReportKind(declared["kind"])
    elif certificate.issue_date_presumed:
        year, kind = until.year - 2, ReportKind.ANNUAL
    elif until > statements.expiry(ReportKind.ANNUAL, issued_on) + DAY * 31:
        year, kind = issued_on.year, ReportKind.TRANSFER
    else:
        year, kind = issued_on.year - 1, ReportKind.ANNUAL
    if cessation := certificate.cessation:
        until = min(until, cessation.on - DAY)
    return statements.Statement(year, kind, issued_on, until)
