"""Findings, from raising to closing or to the withdrawal of the certificate (5.3.3)."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.dates import add_years, spell
from regulations.reasons import Refusal
from ships.changes import changing, required, validate
from ships.roles import WORKERS, Actor, Role
from surveys.models import DueKind, Finding, Survey
from surveys.services.certification import withdraw
from surveys.services.duties import raise_task

JUDGES: tuple[Role, ...] = (Role.SURVEYOR, Role.CERTIFIER)


def raise_finding(
    survey: Survey,
    *,
    actor: Actor,
    today: date,
    regulation: str,
    severity: str,
    description: str,
    due_on: date,
) -> Finding:
    with changing(survey.ship_id, Role.SURVEYOR, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        if survey.state != Survey.State.IN_PROGRESS:
            raise Refusal(_("Findings are raised while a survey is in progress."))
        raised_on = survey.started_on or today
        check_due(due_on, raised_on, today)
        finding = Finding(
            ship=change.ship,
            survey=survey,
            regulation=regulation,
            severity=severity,
            description=required(description, "description"),
            raised_on=raised_on,
            due_on=due_on,
        )
        validate(finding)
        finding.save()
        summary = _("%(severity)s finding under regulation %(number)s, due %(day)s") % {
            "severity": finding.get_severity_display(),
            "number": regulation,
            "day": spell(due_on),
        }
        change.record("finding.raise", summary, reason=finding.description)
        if severity == Finding.Severity.MAJOR and survey.is_annex_vi:
            raise_task(
                change,
                kind=DueKind.TELL_ADMINISTRATION,
                regulation="5.3.3",
                reason=notice_of(finding),
                survey=survey,
            )
    return finding


def notice_of(finding: Finding) -> str:
    """What the Administration is told of a major finding."""
    return _("Corrective action is required: %(finding)s") % {"finding": finding}


def report_rectified(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    """The company's word. The finding counts as open until a surveyor closes it."""
    summary, roles = _("Finding reported as rectified"), (*WORKERS, Role.COMPANY)
    return _move(finding, "report_rectified", summary, roles, actor, today, reason)


def reopen_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    return _move(finding, "reopen", _("Rectification not accepted"), JUDGES, actor, today, reason)


def close_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    summary = _("Finding closed")
    return _move(finding, "close", summary, JUDGES, actor, today, reason, closed_on=today)


def void_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    summary = _("Finding voided")
    return _move(finding, "void", summary, JUDGES, actor, today, reason, closed_on=today)


def postpone_finding(
    finding: Finding, *, actor: Actor, today: date, due_on: date, reason: str
) -> Finding:
    check_due(due_on, today, today)
    summary = _("Finding given a new date")
    return _move(finding, "postpone", summary, JUDGES, actor, today, reason, due_on=due_on)


def declare_not_corrected(
    finding: Finding, *, actor: Actor, today: date, reason: str, port_state: str = ""
) -> Finding:
    """Withdraw the survey's certificate. `port_state` is the Party where she lies, if any."""
    with changing(finding.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        finding, reason = change.fresh(finding), required(reason)
        if finding.survey.kind in Survey.EFFICIENCY:
            text = _(
                "A finding of an energy efficiency survey is no ground for withdrawing the IAPP "
                "certificate. Fail that survey, or end her IEE certificate for unapproved changes."
            )
            raise Refusal(text, paragraph="9.11")
        summary = _("Corrective action not taken: %(finding)s") % {"finding": finding}
        change.transition(finding, "declare_not_corrected", summary, reason=reason)
        certificate = ledger.latest(change.ship, finding.survey.certificate_kind)
        if certificate and certificate.state == Certificate.State.ISSUED:
            withdraw(change, certificate, reason=reason, port_state=port_state)
    return finding


def check_due(due_on: date, earliest: date, today: date) -> None:
    latest = add_years(today, 5)
    if not earliest <= due_on <= latest:
        raise Refusal(
            _("Choose a day from %(earliest)s to %(latest)s.")
            % {"earliest": spell(earliest), "latest": spell(latest)},
            field="due_on",
        )


def _move(
    finding: Finding,
    name: str,
    summary: str,
    roles: tuple[Role, ...],
    actor: Actor,
    today: date,
    reason: str,
    **values: Any,
) -> Finding:
    with changing(finding.ship_id, *roles, actor=actor, today=today) as change:
        finding = change.fresh(finding)
        change.transition(finding, name, f"{summary}: {finding}", reason=required(reason), **values)
    return finding
