"""Submitting, returning, verifying, correcting and voiding fuel reports."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from fuel.checking import check_report, period_for, placed, results, review_again, review_of
from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services.batches import Batch, each_of
from fuel.services.switch import check_on
from regulations.fuel.assessment import Outcome
from regulations.reasons import Refusal
from ships.changes import Change, changing, required, validate
from ships.models import Office, Ship
from ships.roles import WORKERS, Actor, Role, require

REPORTERS = (*WORKERS, Role.COMPANY, Role.ADMINISTRATOR)
VERIFIERS = (Role.SURVEYOR, Role.CERTIFIER)
_ENTERED = ("kind", "start", "flag_id", "company_id", "figures", "in_law", *FuelReport.RESULTS)


def submit_report(
    ship: Ship, *, actor: Actor, today: date, data: Mapping[str, Any], reason: str = ""
) -> FuelReport:
    """Hand in a period's figures, as `check_report` takes them.

    They replace a report that is not yet verified. With a `reason`, they correct one that is.
    """
    with changing(ship.pk, *REPORTERS, actor=actor, today=today) as change:
        check_on()
        report = _submit(change, data, reason)
        _review_open(change, report.year)
    return change.fresh(report)


def return_report(report: FuelReport, *, actor: Actor, today: date, reason: str) -> FuelReport:
    with changing(report.ship_id, *VERIFIERS, actor=actor, today=today) as change:
        report, reason = change.fresh(report), required(reason)
        summary = _("%s returned") % report
        change.transition(report, "send_back", summary, returned_on=today, return_reason=reason)
    return report


def verify_report(report: FuelReport, *, actor: Actor, today: date, note: str = "") -> FuelReport:
    """Check a report again and freeze it. One with warnings needs a note on why it passes."""
    with changing(report.ship_id, *VERIFIERS, actor=actor, today=today) as change:
        if check_on().kind == Office.Kind.MANAGER:
            text = _("A ship manager does not verify reports. Record the Statement she was given.")
            raise Refusal(text, paragraph="6.6")
        report, records = change.fresh(report), load_one(change.ship)
        change.check(report, "verify")
        for part in records.latest():
            if part.year == report.year and part.end < report.end and part.state in part.OPEN:
                text = _("The rating covers the whole year. Verify her report for %s first.")
                raise Refusal(text % part.covers, paragraph="28.3")
        # A change of flag or company may have been recorded, or voided, since it came.
        duty, _known = period_for(records, report.period)
        for name, value in (placed(duty) | results(review_of(records, report))).items():
            setattr(report, name, value)
        if report.warnings and not note.strip():
            text = _("It raises warnings, so say why it passes: %s") % report.warnings[0][1]
            if report.outcome == Outcome.NO_MILES:
                text = _("She sailed no miles, so the year has no rating. Say what you decided.")
            raise Refusal(text, field="note")
        if corrected := records.verified(report.end):
            change.transition(corrected, "supersede", _("%s superseded") % corrected)
        summary = _("%s verified") % report
        summary += _(": rated %s") % report.rating if report.rating else ""
        values: dict[str, Any] = {
            "verified_on": today,
            "verified_by": str(actor),
            "note": note.strip(),
        }
        change.transition(report, "verify", summary, **values)
        _rate_year_again(change, report)
    return report


def verify_reports(reports: Iterable[FuelReport], *, actor: Actor, today: date) -> Batch:
    """Verify each that raises no warning. The others stay submitted, each with the reason."""
    require(actor, *VERIFIERS)
    return each_of(reports, today, lambda report: verify_report(report, actor=actor, today=today))


def void_report(report: FuelReport, *, actor: Actor, today: date, reason: str) -> FuelReport:
    """Void a report that was entered by mistake, and its Statement. The period is due again."""
    with changing(report.ship_id, *VERIFIERS, actor=actor, today=today) as change:
        report, reason = change.fresh(report), required(reason)
        verified = report.state == report.State.VERIFIED
        if verified:
            require(actor, Role.CERTIFIER)
        change.transition(report, "void", _("%s voided") % report, reason=reason)
        if verified:
            void_statements(change, report.end, reason)
            _rate_year_again(change, report)
        _review_open(change, report.year)
    return report


def void_statements(change: Change, end: date, reason: str) -> None:
    """Void the Statements of the period that ends on this day, the latest first."""
    of_period = change.ship.certificates.filter(fuel_reports__end=end).exclude(state="void")
    for statement in of_period.distinct().order_by("-pk"):
        ledger.void(change, change.fresh(statement), reason=reason)


def _submit(change: Change, data: Mapping[str, Any], reason: str) -> FuelReport:
    records = load_one(change.ship)
    entered = check_report(records, data, change.today)
    report = records.open(entered.end) or entered
    for name in _ENTERED:
        setattr(report, name, getattr(entered, name))
    report.corrects, report.reported_by = entered.corrects, str(change.actor)
    report.correction_reason = reason.strip() or report.correction_reason
    if report.corrects and not report.correction_reason:
        text = _("Her report for %s is verified. Give the reason for correcting it.")
        raise Refusal(text % report.corrects.covers, field="reason")
    validate(report)
    summary = (_("%s: correction submitted") if report.corrects else _("%s submitted")) % report
    if report.pk:
        change.transition(report, "submit", summary, reason=reason.strip())
    else:
        report.save()
        change.record("fuelreport.submit", summary, reason=reason.strip())
    return report


def _review_open(change: Change, year: int) -> None:
    """Bring up to date the results of her unverified reports, which depend on the other parts."""
    records = load_one(change.ship)
    for report in records.reports:
        if report.year == year and report.state in report.OPEN:
            review_again(records, report)
            report.save()


def _rate_year_again(change: Change, part: FuelReport) -> None:
    """Submit a correction of her verified year, if a change to this part of it moves her CII."""
    records = load_one(change.ship)
    for last in records.latest():
        later = last.year == part.year and last.end > part.end and last.outcome
        frozen = later and last.state == last.State.VERIFIED and not last.recorded
        if frozen and results(review_of(records, last))["attained"] != last.attained:
            _submit(change, last.figures, _("Her report for %s changed.") % part.covers)
