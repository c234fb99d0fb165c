"""Issuing and recording the Statement of Compliance, and sending its data to IMO."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from fuel.checking import check_recorded, declared
from fuel.models import STATEMENT, FuelReport
from fuel.records import FuelRecords, load_one
from fuel.services.batches import Batch, each_of
from fuel.services.reports import void_statements
from fuel.services.switch import check_on
from regulations.dates import spell
from regulations.fuel import statements as law
from regulations.fuel.periods import ReportKind
from regulations.reasons import Refusal
from ships.changes import changing, validate
from ships.models import Ship
from ships.roles import WORKERS, Actor, Role, require

RECORDERS = (*WORKERS, Role.ADMINISTRATOR)


def check_issue(records: FuelRecords, report: FuelReport, today: date) -> None:
    """Refuse a Statement that this report does not allow today. Makes no query."""
    if statement := report.standing_statement:
        raise Refusal(_("%s has already been issued on it.") % statement)
    if report.recorded:
        raise Refusal(_("Others verified it. Record the Statement that they issued."))
    plan = records.plan(report.year)
    law.check_issue(
        ReportKind(report.kind),
        period_end=report.end,
        verified_on=report.verified_on if report.state == report.State.VERIFIED else None,
        issued_on=today,
        plan=records.needs_plan(report),
        plan_verified_on=plan.verification.verified_on if plan else None,
    )
    if records.open(report.end):
        raise Refusal(_("A correction of it is waiting. Verify or void that first."))


def issue_statement(
    report: FuelReport, *, actor: Actor, today: date, place: str = ""
) -> Certificate:
    """Issue the Statement on a verified report, dated today."""
    with changing(report.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        check_on()
        report, records = change.fresh(report), load_one(change.ship)
        check_issue(records, report, today)
        shown = declared(report)
        if rated := report.outcome and records.periods(report.year)[-1].rated_period:
            shown["rated_from"] = rated.start.isoformat()
            shown["corrective_plan"] = bool(records.needs_plan(report).applies)
        report.statement = ledger.issue(
            change,
            kind=STATEMENT,
            particulars={"statement": shown},
            issued_on=today,
            valid_from=today,
            expires_on=law.expiry(ReportKind(report.kind), today),
            place=place.strip(),
        )
        report.save()
    return report.statement


def issue_statements(reports: Iterable[FuelReport], *, actor: Actor, today: date) -> Batch:
    """Issue each Statement that may be issued. The others are left, each with the reason."""
    require(actor, Role.CERTIFIER)
    return each_of(reports, today, lambda report: issue_statement(report, actor=actor, today=today))


def record_statement(ship: Ship, *, actor: Actor, today: date, **given: Any) -> FuelReport:
    """Record the rating, and the Statement, that others gave. See `check_recorded` for the rest."""
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        check_on()
        records = load_one(change.ship)
        report, statement = check_recorded(records, today, **given)
        report.reported_by = str(actor)
        validate(report)
        for earlier in filter(None, (records.open(report.end), records.verified(report.end))):
            change.transition(earlier, "supersede", _("%s superseded") % earlier)
        if statement:
            void_statements(change, report.end, _("It was recorded again."))
            report.statement = ledger.record(change, statement)
        elif report.corrects:
            report.statement = report.corrects.standing_statement
        report.save()
        summary = _("%s recorded, as verified by others") % report
        summary += _(": rated %s") % report.rating if report.rating else ""
        change.record("fuelreport.record", summary)
    return report


def mark_sent(report: FuelReport, *, actor: Actor, today: date, note: str = "") -> FuelReport:
    """Record that a verified report's data went to IMO today (27.9)."""
    with changing(report.ship_id, *WORKERS, actor=actor, today=today) as change:
        report = change.fresh(report)
        if report.sent_to_imo_on:
            raise Refusal(_("That was already done on %s.") % spell(report.sent_to_imo_on))
        if report.state != report.State.VERIFIED or report.recorded:
            raise Refusal(_("Only a report that this office verified is sent."), paragraph="27.9")
        report.sent_to_imo_on = today
        report.save()
        change.record("fuelreport.send", _("%s sent to IMO") % report, reason=note.strip())
    return report


def mark_all_sent(
    reports: Iterable[FuelReport], *, actor: Actor, today: date, note: str = ""
) -> Batch:
    require(actor, *WORKERS)
    return each_of(reports, today, lambda r: mark_sent(r, actor=actor, today=today, note=note))
