"""Issuing the IAPP certificate, and recording, extending and ending any certificate."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate, Extension
from regulations.certificates import extensions, terms
from regulations.certificates.standing import certificate_standing
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.takeover import check_past
from regulations.certificates.types import CertificateType, Provision
from regulations.certificates.windows import Window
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
        if old.kind not in Certificate.ANNEX_VI:
            raise Refusal(_("Sextant issues only Annex VI's certificates. Record the new one."))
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
    title: str = "",
    period_months: int | None = None,
    replaces: Certificate | None = None,
) -> Certificate:
    """Enter a certificate that somebody else issued. The flag's Party status is their concern.

    `term` is a `TermKind`, and says more than `short_term`. Where she may hold several of a kind,
    each has a `title`, may run for `period_months`, and may name the one that it `replaces`.
    """
    term = terms.known_term_kind(term or ("short_term" if short_term else "full"))
    with changing(ship.pk, *RECORDERS, actor=actor, today=today) as change:
        ship, records = change.ship, load_one(change.ship)
        certificate = Certificate(
            ship=ship,
            kind=kind,
            number=required(number, "number") if kind in Certificate.ANNEX_VI else number.strip(),
            title=title.strip() if type_of(kind).several else "",
            issued_on=issued_on,
            valid_from=issued_on,
            expires_on=expires_on,
            period_months=period_months,
            **Certificate.term_fields(term),
            surveyed_on=surveyed_on,
            issuer=issuer,
            particulars=ledger.snapshot(ship),
            recorded=True,
            taken_over_on=today,
            complete_history=complete_history,
        )
        recording.complete_certificate(certificate)
        check_recordable(certificate, today)
        certificate.series = recording.choose_series(
            certificate, records.other_certificates, replaces
        )
        series = records.series(kind, certificate.series)
        if (certificate.number, issued_on) in [
            (c.number, c.issued_on) for c in series.certificates
        ]:
            raise Refusal(_("That certificate is already on record."), field="number")
        links = recording.Links()
        if certificate.type.is_surveyed:
            added = [recording.HeldCertificate(certificate, certificate.as_written())]
            links = recording.link_surveys(series, recording.held_in(series), added)
        ledger.record(change, certificate)
        save_links(change, links)
        if kind == Certificate.Kind.IEE:
            for asked in ship.seemp_verifications.filter(regulation="5.4.4"):
                drop_unasked(change, asked, _("Her IEE certificate stands for it."))
        return change.fresh(certificate)


def ship_of(certificate: Certificate) -> Ship:
    """Return its ship or, if she has left the company that holds it, one that has not."""
    ship, company = certificate.ship, certificate.company
    if company is None or ship.company_id == company.pk:
        return ship
    return company.ships.order_by("pk").first() or ship


def grounds_for_ending(type: CertificateType) -> list[Certificate.Ground]:
    """List the grounds on which one of her other certificates is recorded as ended."""
    altered = [Certificate.Ground.UNAPPROVED_CHANGES] if type.has(Provision.ALTERATION) else []
    return [Certificate.Ground.NOT_NEEDED, Certificate.Ground.NO_CORRECTIVE_ACTION, *altered]


def end_certificate(
    certificate: Certificate, *, actor: Actor, today: date, on: date, ground: str, reason: str
) -> None:
    """Record that one of her other certificates was withdrawn, has ceased or is not needed."""
    with changing(ship_of(certificate).pk, *RECORDERS, actor=actor, today=today) as change:
        certificate = change.fresh(certificate)
        if certificate.kind in Certificate.ANNEX_VI or ground not in grounds_for_ending(
            certificate.type
        ):
            raise Refusal(_("This certificate does not end on that ground."), field="ground")
        check_past(on, today, what=_("The end on"), field="on")
        ledger.end(change, certificate, on=on, ground=ground, reason=required(reason))
        for survey in _surveys_of(change.ship, [certificate.kind]):
            cancel(
                change,
                survey,
                reason=_("%(certificate)s has ended.") % {"certificate": certificate},
            )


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
        certificate, granted_on = _standing(change, certificate), granted_on or today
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
        certificate = _standing(change, extension.certificate)
        if certificate.extensions.filter(voided_on=None).last() != extension:
            raise Refusal(_("Only the latest extension that stands can be voided."))
        ledger.strike_out(change, change.fresh(extension), reason=required(reason))


def unconfirmed_window(certificate: Certificate, today: date) -> Window:
    """Find the first window that has closed with no word on whether it was held."""
    owed = certificate_standing(certificate.in_law(), today).owed
    window = next((window for window in owed if window.unconfirmed), None)
    if window is None:
        raise Refusal(_("No window of this certificate is unconfirmed."))
    return window


def confirm_miss(certificate: Certificate, *, actor: Actor, today: date, reason: str) -> None:
    """The first unconfirmed window really was missed, so the certificate has lapsed."""
    roles = (Role.COORDINATOR, Role.CERTIFIER)
    with changing(certificate.ship_id, *roles, actor=actor, today=today) as change:
        certificate = _standing(change, certificate)
        window = unconfirmed_window(certificate, today)
        # The office's own certificate has the doubts of the one that it followed.
        certificate = (
            ledger.series_of(certificate).exclude(taken_over_on=None).last() or certificate
        )
        change.touch(certificate)
        certificate.missed_through = window.closes
        certificate.save()
        summary = _("Confirmed as missed: the window %(span)s") % {"span": window.span}
        change.record("certificate.confirm_miss", summary, reason=required(reason))


def withdraw_certificate(
    certificate: Certificate, *, actor: Actor, today: date, reason: str, port_state: str = ""
) -> None:
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = _standing(change, certificate)
        if certificate.kind != Certificate.Kind.IAPP:
            raise Refusal(_("That applies only to the IAPP certificate."))
        withdraw(change, certificate, reason=required(reason), port_state=port_state)


def withdraw(change: Change, certificate: Certificate, *, reason: str, port_state: str) -> None:
    ground, today = Certificate.Ground.NO_CORRECTIVE_ACTION, change.today
    ledger.end(change, certificate, on=today, ground=ground, reason=reason)
    for survey in _surveys_of(change.ship, [certificate.kind]):
        cancel(change, survey, reason=_("The certificate was withdrawn."))
    if certificate.kind != Certificate.Kind.IAPP:
        return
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
    """Find the unfinished surveys of the certificates that a change of flag ends."""
    ended = [kind for kind, each in TYPES.items() if each.has(Provision.CHANGE_OF_FLAG)]
    return _surveys_of(ship, ended)


def _surveys_of(ship: Ship, certificate_kinds: list[str]) -> QuerySet[Survey]:
    return ship.surveys.filter(
        certificate_kind__in=certificate_kinds,
        kind__in=(*Survey.PERIODIC, Survey.Kind.RENEWAL),
        state__in=Survey.UNFINISHED,
    )


def cancel_surveys_of_certificate(change: Change, reason: str) -> None:
    for survey in surveys_of_certificate(change.ship):
        cancel(change, survey, reason=reason)


def void_certificate(certificate: Certificate, *, actor: Actor, today: date, reason: str) -> None:
    """For one entered by mistake. Its number is not used again; its survey awaits a new one."""
    with changing(certificate.ship_id, Role.CERTIFIER, actor=actor, today=today) as change:
        certificate = change.fresh(certificate)
        check_nothing_rests_on(certificate)
        ledger.void(change, certificate, reason=required(reason))


def _standing(change: Change, certificate: Certificate) -> Certificate:
    """Read it afresh, and refuse it unless it stands and has an expiry."""
    certificate = change.fresh(certificate)
    if not certificate.expires_on:
        raise Refusal(_("That applies only to a certificate with an expiry."))
    change.check(certificate, "supersede")
    return certificate


def _renewed_on(certificate: Certificate) -> date | None:
    series = load_one(ship_of(certificate)).series(*certificate.series_key)
    survey = series.awaiting_certificate(date.max)
    return survey.completed_on if survey and survey.kind == Survey.Kind.RENEWAL else None
