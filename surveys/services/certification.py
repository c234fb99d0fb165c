"""The certifier's acts on an IAPP certificate, and recording those that others issued."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate, Extension
from regulations.certificates import extensions, terms
from regulations.certificates.standing import certificate_standing
from regulations.certificates.takeover import check_past
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import Change, changing, required
from ships.models import Office, Ship
from ships.roles import REGISTRARS, Actor, Role
from surveys import drafting, recording
from surveys.due.records import load_one
from surveys.models import DueKind, Survey
from surveys.recording import check_recordable
from surveys.services import iee
from surveys.services.booking import cancel
from surveys.services.completion import check_nothing_rests_on, major_findings
from surveys.services.duties import raise_copies_to_flag, raise_task
from surveys.services.efficiency_surveys import drop_unasked
from surveys.services.reissues import save_links

RECORDERS = (*REGISTRARS, Role.CERTIFIER)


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
    term: str = "",
    carry_on: bool = False,
) -> Certificate:
    """Issue on a completed initial or renewal survey; by default today, for the longest term.

    `term` is a `TermKind`, by default the one that the expiry suggests. After a change of flag,
    `carry_on` or the old expiry keeps her term, and an additional survey serves as the inspection.
    """
    with changing(survey.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        survey, issued_on = change.fresh(survey), issued_on or today
        draft = drafting.on_survey(
            load_one(change.ship),
            survey,
            issued_on=issued_on,
            expires_on=expires_on,
            term=term,
            special_circumstances=special_circumstances,
            carry_on=carry_on,
        )
        if problems := major_findings(change.ship):
            raise problems[0]
        check_past(issued_on, today, what=_("The date of issue"), field="issued_on")
        fields: dict[str, Any] = draft.fields | {"place": place, "on_behalf_of": on_behalf_of}
        certificate = ledger.issue(
            change,
            kind=Certificate.Kind.IAPP,
            reason=draft.reason,
            carry_from=draft.follows,
            **fields,
        )
        # It stays with the interim certificate, where one was issued on it.
        if survey.certificate is None or survey.certificate.state == Certificate.State.VOID:
            survey.certificate = certificate
            survey.save()
        raise_copies_to_flag(change, certificate, survey=survey)
    return certificate


def reissue_certificate(
    certificate: Certificate,
    *,
    actor: Actor,
    today: date,
    reason: str,
    term: str = "",
    expires_on: date | None = None,
) -> Certificate:
    """Issue a new certificate for the same term, with today's particulars and its endorsements.

    With a `term` other than "full", and `expires_on`, an IAPP certificate ends before its term.
    With "full" it runs to the end of the term again.
    """
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        old = change.fresh(certificate)
        change.check(old, "supersede")
        fields = drafting.kept_by_reissue(old, today)
        if old.kind == Certificate.Kind.IAPP:
            fields |= drafting.reissued_term(old, today, term=term, expires_on=expires_on)
        elif term or expires_on:
            raise Refusal(_("That applies only to the IAPP certificate."), field="term")
        if old.kind == Certificate.Kind.IEE:
            # Its supplement is derived afresh, so that it cannot carry an old value forward.
            return iee.issue(
                change, issued_on=today, reason=required(reason), on_behalf_of=old.on_behalf_of
            )
        new = ledger.issue(
            change,
            kind=old.kind,
            reason=required(reason),
            carry_from=old,
            particulars=old.particulars,
            **fields,
        )
        if old.kind == Certificate.Kind.IAPP:
            raise_copies_to_flag(change, new)
        return new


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
    term: str = "",
) -> Certificate:
    """Enter a certificate that somebody else issued. The flag's Party status is their concern.

    `term` is a `TermKind`, and says more than `short_term`.
    """
    term = terms.known_term_kind(term or ("short_term" if short_term else "full"))
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        ship, number = change.ship, required(number, "number")
        certificate = Certificate(
            ship=ship,
            kind=kind,
            number=number,
            issued_on=issued_on,
            valid_from=issued_on,
            expires_on=expires_on,
            **Certificate.term_fields(term),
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
        links = recording.Links()
        if kind == Certificate.Kind.IAPP:
            records, added = (
                load_one(ship),
                [recording.HeldCertificate(certificate, certificate.as_written())],
            )
            links = recording.link_surveys(records, recording.held_by(records), added)
        ledger.record(change, certificate)
        save_links(change, links)
        if kind == Certificate.Kind.IEE:
            for asked in ship.seemp_verifications.filter(regulation="5.4.4"):
                drop_unasked(change, asked, _("Her IEE certificate stands for it."))
        return change.fresh(certificate)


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
        # The office's own certificate has the doubts of the one that it followed.
        taken_over = ledger.standing_records(change.ship, certificate.kind)
        certificate = taken_over.exclude(taken_over_on=None).last() or certificate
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
