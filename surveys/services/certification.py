"""The certifier's acts on an IAPP certificate, and recording those that others issued."""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate, Extension
from regulations.dates import spell
from regulations.iapp import extensions, terms
from regulations.iapp.record import Certificate as LawCertificate
from regulations.iapp.standing import Status, certificate_standing
from regulations.iapp.takeover import check_past, check_recorded
from regulations.reasons import Refusal
from ships.changes import Change, changing, required
from ships.models import Office, Ship
from ships.roles import REGISTRARS, Actor, Role
from surveys.due.dossier import load_one
from surveys.models import DueKind, SeempVerification, Survey
from surveys.services import iee
from surveys.services.booking import cancel
from surveys.services.completion import check_nothing_rests_on, major_findings
from surveys.services.efficiency_surveys import drop_unasked
from surveys.services.reissues import carry_surveys
from surveys.services.tasks import raise_task

RECORDERS = (*REGISTRARS, Role.CERTIFIER)
# What a reissue keeps of the paper that it replaces.
TERM = (
    "expires_on",
    "short_term",
    "surveyed_on",
    "full_survey_on",
    "longest_term",
    "term_paragraph",
    "term_reason",
    "on_behalf_of",
    "taken_over_on",
    "complete_history",
    "missed_through",
)


def longest_term(
    ship: Ship, kind: str, completed_on: date, *, special: bool = False
) -> terms.Limit:
    old = ledger.latest(ship) if kind == Survey.Kind.RENEWAL else None
    return terms.longest_term(
        completed_on=completed_on,
        old_expiry=old.in_law().expiry(date.max) if old else None,
        same_day=Office.current().same_day_expiry,
        special_circumstances=special,
    )


def issue_iapp(
    survey: Survey,
    *,
    actor: Actor,
    today: date,
    expires_on: date | None = None,
    issued_on: date | None = None,
    special_circumstances: str = "",
    place: str = "",
    on_behalf_of: str = "",
) -> Certificate:
    """Issue on a completed initial or renewal survey; by default today, for the longest term."""
    with changing(survey.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        ship, survey, issued_on = change.ship, change.fresh(survey), issued_on or today
        completed_on = survey.completed_on
        if completed_on is None or load_one(ship).awaiting_certificate(date.max) != survey:
            raise Refusal(
                _(
                    "A certificate is issued once, on her latest completed initial or renewal "
                    "survey. This survey is not awaiting one."
                ),
                paragraph="6.1",
            )
        if problems := major_findings(ship):
            raise problems[0]
        if not completed_on <= issued_on <= today:
            raise Refusal(
                _("The date of issue is from the survey on %(survey)s to today, %(today)s.")
                % {"survey": spell(completed_on), "today": spell(today)},
                paragraph="6.1",
                field="issued_on",
            )
        special = special_circumstances.strip()
        limit = longest_term(ship, survey.kind, completed_on, special=bool(special))
        expires_on = expires_on or limit.latest
        terms.check_term(limit, issued_on=issued_on, expires_on=expires_on)
        # 9.2 makes a renewal valid from its survey, but it must still follow the paper it replaces.
        old = ledger.latest(ship)
        starts = completed_on if survey.kind == Survey.Kind.RENEWAL else issued_on
        certificate = ledger.issue(
            change,
            kind=Certificate.Kind.IAPP,
            reason=f"{limit.reason} {special}".strip(),
            issued_on=issued_on,
            valid_from=max(starts, old.valid_from) if old else starts,
            expires_on=expires_on,
            short_term=terms.is_short_term(limit, completed_on=completed_on, expires_on=expires_on),
            surveyed_on=completed_on,
            full_survey_on=completed_on,
            longest_term=limit.latest,
            term_paragraph=limit.reason.paragraph,
            term_reason=f"{limit.reason.text} {special}".strip(),
            place=place,
            on_behalf_of=on_behalf_of,
        )
        survey.certificate = certificate
        survey.save()
    return certificate


def reissue_certificate(
    certificate: Certificate, *, actor: Actor, today: date, reason: str
) -> Certificate:
    """A new paper with today's particulars, for the same term and with the same endorsements."""
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        old = change.fresh(certificate)
        change.check(old, "supersede")
        if old.kind == Certificate.Kind.IEE:
            # Its supplement is derived afresh, so that it cannot carry an old value forward.
            return iee.issue(
                change, issued_on=today, reason=required(reason), on_behalf_of=old.on_behalf_of
            )
        if old.kind == Certificate.Kind.IAPP:
            standing = certificate_standing(old.in_law(), today)
            if standing.status is not Status.VALID:
                raise Refusal(
                    _("Only a valid certificate is reissued. %(why)s")
                    % {"why": standing.reason.text},
                    paragraph=standing.reason.paragraph,
                )
        return ledger.issue(
            change,
            kind=old.kind,
            reason=required(reason),
            carry_from=old,
            particulars=old.particulars,
            issued_on=today,
            valid_from=today,
            first_issued_on=old.first_issued_on or old.issued_on,
            **{name: getattr(old, name) for name in TERM},
        )


def record_certificate(
    ship: Ship,
    *,
    actor: Actor,
    today: date,
    number: str,
    issued_on: date,
    expires_on: date | None = None,
    kind: str = Certificate.Kind.IAPP,
    issuer: str = "",
    surveyed_on: date | None = None,
    short_term: bool = False,
    complete_history: bool = False,
) -> Certificate:
    """Enter a certificate that somebody else issued. The flag's Party status is their concern."""
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        ship, number = change.ship, required(number, "number")
        certificate = Certificate(
            ship=ship,
            kind=kind,
            number=number,
            issued_on=issued_on,
            valid_from=issued_on,
            expires_on=expires_on,
            short_term=short_term,
            surveyed_on=surveyed_on,
            issuer=issuer,
            particulars=ledger.snapshot(ship),
            recorded=True,
            taken_over_on=today,
            complete_history=complete_history,
        )
        check_recordable(certificate, today)
        if ledger.standing_records(ship, kind).filter(number=number, issued_on=issued_on):
            raise Refusal(_("That certificate is already on record."), field="number")
        survey = load_one(ship).awaiting_certificate(issued_on) if kind == "IAPP" else None
        if survey:
            certificate.full_survey_on = survey.completed_on
            certificate.surveyed_on = surveyed_on or survey.completed_on
        certificate = ledger.record(change, certificate)
        if kind == Certificate.Kind.IAPP:
            carry_surveys(change, certificate)
        if kind == Certificate.Kind.IEE:
            for asked in ship.seemp_verifications.filter(regulation="5.4.4"):
                drop_unasked(change, asked, _("Her IEE certificate stands for it."))
        if survey:
            survey.certificate = certificate
            survey.save()
    return certificate


def check_recordable(certificate: Certificate, today: date) -> None:
    """For an unsaved certificate of others. No query, so that an import can afford it."""
    ship, issued_on, expires_on = certificate.ship, certificate.issued_on, certificate.expires_on
    if certificate.kind in SeempVerification.CONFIRMATIONS.values():
        text = _("A confirmation of compliance is recorded with its plan: use “Verify SEEMP”.")
        raise Refusal(text, field="kind")
    check_past(issued_on, today, what=_("The date of issue"), field="issued_on")
    if certificate.surveyed_on and certificate.surveyed_on > issued_on:
        raise Refusal(_("The survey cannot follow the date of issue."), field="surveyed_on")
    if certificate.state == Certificate.State.ISSUED:
        if ship.state == Ship.State.WITHDRAWN:
            raise Refusal(_("She has been withdrawn from service, so no certificate is in force."))
        if ship.flag_since and issued_on < ship.flag_since:
            raise Refusal(
                _("She changed flag on %(day)s, which ended any certificate issued before then.")
                % {"day": spell(ship.flag_since)},
                paragraph="9.9.3",
                field="issued_on",
            )
    if certificate.kind == Certificate.Kind.IAPP:
        if expires_on is None:
            raise Refusal(
                _("An IAPP certificate has an expiry date."), paragraph="9.1", field="expires_on"
            )
        check_recorded(LawCertificate(issued_on=issued_on, expires_on=expires_on), today)
    elif expires_on:
        raise Refusal(_("An IEE certificate has no expiry."), paragraph="9.10", field="expires_on")


def extend_certificate(
    certificate: Certificate,
    *,
    actor: Actor,
    today: date,
    paragraph: str,
    reason: str,
    until: date | None = None,
    granted_on: date | None = None,
    port: str = "",
) -> Extension:
    """Extend under 9.3 to 9.6; by default today, for as long as the paragraph allows."""
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate, granted_on = _standing_iapp(change, certificate), granted_on or today
        check_past(granted_on, today, what=_("The grant on"), field="granted_on")
        extension = Extension(
            certificate=certificate,
            paragraph=paragraph,
            granted_on=granted_on,
            until=until or longest_extension(certificate, paragraph, granted_on).latest,
            port=port.strip(),
            reason=required(reason),
            place=Office.current().place,
            signed_by=str(actor),
        )
        extensions.extend(
            certificate.in_law(),
            extension.in_law(),
            port=port,
            renewed_on=_renewed_on(certificate),
            same_day=Office.current().same_day_expiry,
        )
        ledger.extend(change, extension)
    return extension


def longest_extension(certificate: Certificate, paragraph: str, on: date) -> terms.Limit:
    return extensions.longest_extension(
        certificate.in_law(),
        paragraph,
        on,
        renewed_on=_renewed_on(certificate),
        same_day=Office.current().same_day_expiry,
    )


def void_extension(extension: Extension, *, actor: Actor, today: date, reason: str) -> None:
    ship_id = extension.certificate.ship_id
    with changing(ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = _standing_iapp(change, extension.certificate)
        if certificate.extensions.filter(voided_on=None).last() != extension:
            raise Refusal(_("Only the latest extension that stands can be voided."))
        ledger.strike_out(change, change.fresh(extension), reason=required(reason))


def confirm_miss(certificate: Certificate, *, actor: Actor, today: date, reason: str) -> None:
    """The first unconfirmed window really was missed, so the certificate has lapsed."""
    roles = (Role.COORDINATOR, Role.CERTIFIER)
    with changing(certificate.ship_id, *roles, actor=actor, today=today) as change:
        certificate = _standing_iapp(change, certificate)
        owed = certificate_standing(certificate.in_law(), today).owed
        window = next((window for window in owed if window.unconfirmed), None)
        if window is None:
            raise Refusal(_("No window of this certificate is unconfirmed."))
        certificate.missed_through = window.closes
        certificate.save()
        summary = _("Confirmed as missed: the window %(span)s") % {"span": window.span}
        change.record("certificate.confirm_miss", summary, reason=required(reason))


def withdraw_certificate(
    certificate: Certificate, *, actor: Actor, today: date, reason: str, port_state: str = ""
) -> None:
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = _standing_iapp(change, certificate)
        withdraw(change, certificate, reason=required(reason), port_state=port_state)


def withdraw(change: Change, certificate: Certificate, *, reason: str, port_state: str) -> None:
    ground, today = Certificate.Ground.NO_CORRECTIVE_ACTION, change.today
    ledger.end(change, certificate, on=today, ground=ground, reason=reason)
    cancel_surveys_of_certificate(change, _("The certificate was withdrawn."))
    text = _("%(certificate)s was withdrawn on %(day)s.") % {
        "certificate": certificate,
        "day": spell(today),
    }
    notices = {DueKind.TELL_ADMINISTRATION: text}
    if port := port_state.strip():
        lying = _("She lies in a port of %(state)s, which is told at once.") % {"state": port}
        notices[DueKind.TELL_PORT_STATE] = f"{text} {lying}"
    for kind, why in notices.items():
        due_on = today if kind == DueKind.TELL_PORT_STATE else None
        raise_task(change, kind=kind, regulation="5.3.3", reason=why, due_on=due_on)


def surveys_of_certificate(ship: Ship) -> QuerySet[Survey]:
    """Find the unfinished surveys that would endorse or renew her certificate."""
    kinds = (*Survey.PERIODIC, Survey.Kind.RENEWAL)
    return ship.surveys.filter(kind__in=kinds, state__in=Survey.UNFINISHED)


def cancel_surveys_of_certificate(change: Change, reason: str) -> None:
    for survey in surveys_of_certificate(change.ship):
        cancel(change, survey, reason=reason)


def void_certificate(certificate: Certificate, *, actor: Actor, today: date, reason: str) -> None:
    """For one entered by mistake. Its number is not used again; its survey awaits a new one."""
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = change.fresh(certificate)
        check_nothing_rests_on(certificate)
        ledger.void(change, certificate, reason=required(reason))


def _standing_iapp(change: Change, certificate: Certificate) -> Certificate:
    certificate = change.fresh(certificate)
    if certificate.kind != Certificate.Kind.IAPP:
        raise Refusal(_("That applies only to the IAPP certificate."))
    change.check(certificate, "supersede")
    return certificate


def _renewed_on(certificate: Certificate) -> date | None:
    survey = load_one(certificate.ship).awaiting_certificate(date.max)
    return survey.completed_on if survey and survey.kind == Survey.Kind.RENEWAL else None
