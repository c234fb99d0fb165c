"""Findings, from raising to closing or to the withdrawal of the certificate (5.3.3)."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.certificates.table import ANNEX_VI, TYPES
from regulations.certificates.takeover import check_past
from regulations.dates import add_years, spell
from regulations.reasons import Refusal, cited
from ships.changes import changing, required, validate
from ships.models import Ship
from ships.roles import WORKERS, Actor, Role
from surveys.models import DueKind, Finding, Survey
from surveys.services.certification import RECORDERS, withdraw
from surveys.services.duties import raise_task

JUDGES: tuple[Role, ...] = (Role.SURVEYOR, Role.CERTIFIER)
# Another body imposes and lifts a condition, so whoever keeps the records may enter its word.
CONDITION_KEEPERS: tuple[Role, ...] = (*RECORDERS, Role.SURVEYOR)


def raise_finding(
    survey: Survey,
    *,
    actor: Actor,
    today: date,
    severity: str,
    description: str,
    due_on: date,
    regulation: str = "",
) -> Finding:
    with changing(survey.ship_id, Role.SURVEYOR, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        if survey.state != Survey.State.IN_PROGRESS:
            raise Refusal(_("Findings are raised while a survey is in progress."))
        _check_severity(severity, Finding.OF_SURVEYS)
        if survey.is_annex_vi:
            required(regulation, "regulation")
        raised_on = survey.started_on or today
        check_due(due_on, raised_on, today)
        finding = Finding(
            ship=change.ship,
            survey=survey,
            certificate_kind=survey.certificate_kind,
            regulation=regulation.strip(),
            severity=severity,
            description=required(description, "description"),
            raised_on=raised_on,
            due_on=due_on,
        )
        validate(finding)
        finding.save()
        summary = _("%(severity)s finding under %(rule)s, due %(day)s") % {
            "severity": finding.get_severity_display(),
            "rule": cited(finding.citation),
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


def record_condition(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    description: str,
    due_on: date,
    certificate_kind: str = "CLASS",
    severity: str = Finding.Severity.CONDITION,
    raised_on: date | None = None,
    regulation: str = "",
) -> Finding:
    """Enter a condition or a memorandum. `regulation` is the issuer's own reference, if any."""
    with changing(ship.pk, *CONDITION_KEEPERS, actor=actor, today=today) as change:
        if change.ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service, so nothing is due."))
        finding = Finding(
            ship=change.ship,
            certificate_kind=certificate_kind,
            regulation=regulation.strip(),
            severity=severity,
            description=required(description, "description"),
            raised_on=raised_on or today,
            due_on=due_on,
        )
        check_condition(finding, today)
        finding.save()
        summary = _("%(severity)s on the %(title)s, due %(day)s") % {
            "severity": finding.get_severity_display(),
            "title": finding.certificate_type.title,
            "day": spell(due_on),
        }
        change.record("finding.record", summary, reason=finding.description)
    return finding


def check_condition(finding: Finding, today: date) -> None:
    """Check an unsaved condition or memorandum. It makes no query."""
    _check_severity(finding.severity, Finding.WITHOUT_SURVEY)
    if finding.certificate_kind in ANNEX_VI:
        text = _("Under Annex VI a finding is raised on a survey.")
        raise Refusal(text, field="certificate_kind")
    if finding.certificate_kind not in TYPES:
        text = _("“%(kind)s” is not a kind of certificate.")
        raise Refusal(text % {"kind": finding.certificate_kind[:40]}, field="certificate_kind")
    check_past(finding.raised_on, today, what=_("The date"), field="raised_on")
    check_due(finding.due_on, finding.raised_on, today)
    validate(finding)


def _check_severity(severity: str, allowed: tuple[str, ...]) -> None:
    if severity not in allowed:
        text = _("Severity: choose %(allowed)s.") % {"allowed": _(" or ").join(allowed)}
        raise Refusal(text, field="severity")


def judges_of(finding: Finding) -> tuple[Role, ...]:
    """Return the roles that may close, postpone, reopen or void it."""
    return JUDGES if finding.survey_id else CONDITION_KEEPERS


def notice_of(finding: Finding) -> str:
    """What the Administration is told of a major finding."""
    return _("Corrective action is required: %(finding)s") % {"finding": finding}


def report_rectified(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    """The company's word. The finding counts as open until a surveyor closes it."""
    summary, roles = _("Finding reported as rectified"), (*WORKERS, Role.COMPANY)
    return _move(finding, "report_rectified", summary, roles, actor, today, reason)


def reopen_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    return _move(
        finding, "reopen", _("Rectification not accepted"), judges_of(finding), actor, today, reason
    )


def close_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    summary = _("Finding closed")
    return _move(
        finding, "close", summary, judges_of(finding), actor, today, reason, closed_on=today
    )


def void_finding(finding: Finding, *, actor: Actor, today: date, reason: str) -> Finding:
    summary = _("Finding voided")
    return _move(
        finding, "void", summary, judges_of(finding), actor, today, reason, closed_on=today
    )


def postpone_finding(
    finding: Finding, *, actor: Actor, today: date, due_on: date, reason: str
) -> Finding:
    check_due(due_on, today, today)
    summary = _("Finding given a new date")
    return _move(
        finding, "postpone", summary, judges_of(finding), actor, today, reason, due_on=due_on
    )


def declare_not_corrected(
    finding: Finding, *, actor: Actor, today: date, reason: str, port_state: str = ""
) -> Finding:
    """Withdraw the survey's certificate. `port_state` is the Party where she lies, if any."""
    with changing(finding.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        finding, reason = change.fresh(finding), required(reason)
        if finding.survey is None:
            text = _("Its issuer decides what follows. If it withdraws the certificate, end that.")
            raise Refusal(text)
        if finding.survey.kind in Survey.EFFICIENCY:
            text = _(
                "A finding of an energy efficiency survey is no ground for withdrawing the IAPP "
                "certificate. Fail that survey, or end her IEE certificate for unapproved changes."
            )
            raise Refusal(text, paragraph="9.11")
        summary = _("Corrective action not taken: %(finding)s") % {"finding": finding}
        change.transition(finding, "declare_not_corrected", summary, reason=reason)
        certificate = ledger.latest(change.ship, finding.certificate_kind)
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
