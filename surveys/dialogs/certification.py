"""Dialogs to issue, extend, reissue, withdraw or void a certificate."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from certificates.drafts import Drafted
from certificates.models import Certificate, Extension
from certificates.models.certificate import TERMS
from regulations.certificates.extensions import grounds, grounds_of
from regulations.certificates.terms import Limit, TermKind
from regulations.certificates.types import Provision
from regulations.certificates.windows import renewal_window
from regulations.dates import DAY, add_years, spell
from regulations.reasons import Refusal, cited
from ships.models import Office, Ship
from ships.roles import Role
from surveys import drafting
from surveys.dialogs.common import CertificateDialog, ReasonDialog
from surveys.dialogs.findings import port_state_field
from surveys.due.records import load_one
from surveys.models import Survey
from surveys.services import certification
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField

CERTIFIERS: tuple[Role, ...] = (Role.CERTIFIER,)
LONGEST = _("Leave it empty for the longest that the law allows.")
THE_FULL_TERM_FOLLOWS = _("The full-term certificate follows on the same survey, by its expiry.")
WHAT_FOLLOWS = {
    TermKind.FULL: _("It is full-term, with its anniversaries counted back from this expiry."),
    TermKind.INTERIM: format_lazy("{} {}", _("It is an interim one."), THE_FULL_TERM_FOLLOWS),
    TermKind.CONDITIONAL: THE_FULL_TERM_FOLLOWS,
    TermKind.SHORT: _("This is a short-term certificate. It can be lengthened under 9.3."),
}
FOLLOWED_IN_TERM = _(
    "The term's windows go on. Its expiry calls for the next certificate, not for a renewal."
)


def term_field(empty: Any) -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Term"), required=False, choices=[("", empty), *TERMS.items()])


class IssueIapp(Drafted[Survey]):
    slug, title, model = "issue-iapp", _("Issue the IAPP certificate"), Survey
    roles, tone, shows_equipment = CERTIFIERS, "primary", True

    issued_on = DayField(label=_("Date of issue"))
    expires_on = DayField(label=_("Valid until"), required=False, help_text=LONGEST)
    term = term_field(_("As the expiry suggests"))
    carry_on = forms.BooleanField(
        label=_("Carry on the term of her former flag"),
        required=False,
        help_text=_("This survey was the new flag's inspection (regulation 9.9.3)."),
    )
    special_circumstances = LongTextField(
        label=_("Special circumstances"),
        required=False,
        help_text=_("The Administration's reason for counting from the survey (regulation 9.7)."),
    )
    place = forms.CharField(label=_("Place of issue"), required=False, max_length=100)
    on_behalf_of = forms.CharField(
        label=_("At the request of"),
        required=False,
        max_length=200,
        help_text=_("The flag's government, if another Party certifies for it (regulation 7.1)."),
    )

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        done = record.state == Survey.State.COMPLETED
        return done and record.kind in Survey.FULL and record.certificate_id is None

    def limit(self, *, special: bool = False) -> Limit:
        day = self.record.completed_on or self.today
        return drafting.limit_for(self.records, self.record.kind, day, special=special)

    def draft(self, **choices: Any) -> drafting.Draft:
        issued_on = self.typed("issued_on") or self.today
        return drafting.on_survey(self.records, self.record, issued_on=issued_on, **choices)

    def prepare(self) -> None:
        self.records, survey = load_one(self.ship), self.record
        limit = self.limit()
        self.initial.update(
            issued_on=self.today, expires_on=limit.latest, place=Office.current().place
        )
        if limit.reason.paragraph != "9.2.2":
            del self.fields["special_circumstances"]
        self.old = drafting.term_to_carry_on(self.records, survey)
        if self.old:
            # The default would otherwise have to change with the tick.
            del self.initial["expires_on"]
            self.initial["carry_on"] = bool(self.query.get("carry_on"))
        if not self.old or survey.kind == Survey.Kind.ADDITIONAL:
            del self.fields["carry_on"]

    def consequences(self) -> Iterator[Note]:
        ledger.check_may_issue(self.ship, Office.current())
        draft = self.draft(
            expires_on=self.typed("expires_on"),
            term=self.typed("term") or "",
            special_circumstances=self.typed("special_circumstances") or "",
            carry_on=bool(self.typed("carry_on")),
        )
        text = _("It may run to %(day)s. %(why)s")
        yield Note(text % {"day": spell(draft.limit.latest), "why": draft.limit.reason})
        if draft.follows:
            yield Note(_("It shows that term's endorsements, and her windows stay as they were."))
        elif self.old:
            text = _(
                "This begins a new term. Her former one, to %(day)s, may be carried on instead."
            )
            yield Note(text % {"day": spell(self.old[1].term_expiry(date.max))})
        if draft.fields["expires_on"] < draft.limit.latest:
            yield Note(FOLLOWED_IN_TERM if draft.follows else WHAT_FOLLOWS[draft.term])
        yield from self.draft_notes()

    def perform(self) -> str:
        certificate = certification.issue_iapp(self.record, **self.answers)
        self.goto = self.ship.get_absolute_url()
        return _("%(certificate)s is issued.") % {"certificate": certificate}


class CarryOnTerm(IssueIapp):
    """Issue an IAPP certificate on the additional survey that was the new flag's inspection."""

    slug, title, tone = "carry-on-term", _("Issue for the rest of her term"), ""

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        if (
            record.kind != Survey.Kind.ADDITIONAL
            or record.certificate_id
            or not record.completed_on
        ):
            return False
        # An inspection follows the change of flag closely, and this must not ask her certificates.
        since = record.ship.flag_since or date.max
        recent = since <= record.completed_on and today <= add_years(since, 1)
        return recent and record.state == Survey.State.COMPLETED


class OnStandingIapp(Dialog[Certificate]):
    model, roles = Certificate, CERTIFIERS

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.kind == Certificate.Kind.IAPP and record.state == Certificate.State.ISSUED


class ExtendCertificate(CertificateDialog, Drafted[Certificate]):
    slug, title, roles = "extend-certificate", _("Extend"), CERTIFIERS

    paragraph = forms.ChoiceField(label=_("Ground"))
    granted_on = DayField(label=_("Granted on"))
    until = DayField(label=_("Until"), required=False, help_text=LONGEST)
    port = forms.CharField(label=_("Port of survey"), required=False, max_length=100)
    reason = LongTextField(label=_("Reason"))

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        standing = record.state == Certificate.State.ISSUED and record.expires_on
        return bool(standing and grounds_of(record.type, short_term=record.short_term))

    def prepare(self) -> None:
        self.initial["granted_on"] = self.today
        type, day, limits = self.record.type, self.typed("granted_on") or self.today, {}
        self.grounds = grounds(self.record.in_law()) if self.record.expires_on else {}
        for paragraph in self.grounds:
            with suppress(Refusal):
                limits[paragraph] = certification.longest_extension(self.record, paragraph, day)
        # With no lawful ground, all are listed, so that the refusal can say why.
        self.fields["paragraph"].choices = [  # type: ignore[attr-defined]
            (str(paragraph), f"{type.cite(paragraph)} · {ground}")
            for paragraph, ground in self.grounds.items()
            if paragraph in limits or not limits or paragraph == self.data.get("paragraph")
        ]
        usual = [Provision.VOYAGE] if Provision.VOYAGE in self.grounds else self.grounds
        self.initial["paragraph"] = str(next(iter(limits or usual), ""))
        if limits:
            self.initial["until"] = next(iter(limits.values())).latest
        if Provision.VOYAGE in self.grounds and Provision.VOYAGE not in type.extension_grounds:
            self.fields["port"].help_text = _("Only to reach the port of survey.")
        else:
            del self.fields["port"]

    def consequences(self) -> Iterator[Note]:
        paragraph, day = self.typed("paragraph"), self.typed("granted_on")
        if not self.grounds:
            yield Note(_("This certificate cannot be extended."), "danger")
        if not (paragraph and day):
            return
        limit = certification.longest_extension(self.record, paragraph, day)
        too_long = (self.typed("until") or limit.latest) > limit.latest
        text = _("It may run to %(day)s. %(why)s") % {
            "day": spell(limit.latest),
            "why": limit.reason,
        }
        yield Note(text, "danger" if too_long else "info")
        opens = renewal_window(self.record.in_law(), day).opens
        past_its_term = paragraph != Provision.LENGTHENING
        if past_its_term and day < opens:
            early = _("Her renewal window does not open until %(day)s. Is an extension needed yet?")
            yield Note(early % {"day": spell(opens)}, "warning")
        if paragraph == Provision.VOYAGE and "port" in self.fields:
            yield Note(_("She may not leave that port on the extension."), "warning")
        if past_its_term and self.record.type.is_surveyed:
            yield Note(_("The next certificate still counts from the original expiry."))
        if not self.record.recorded:
            yield from self.draft_notes()

    def perform(self) -> str:
        extension = certification.extend_certificate(self.record, **self.answers)
        return _("Extended to %(day)s.") % {"day": spell(extension.until)}


class ReissueCertificate(ReasonDialog[Certificate], Drafted[Certificate]):
    slug, title, model, transition = "reissue-certificate", _("Reissue"), Certificate, "supersede"
    roles = CERTIFIERS
    service, done = certification.reissue_certificate, _("The certificate is reissued.")
    effect = _(
        "A new number, with her particulars as they are now. The expiry and the endorsements "
        "carry over, and this one is superseded."
    )

    term = term_field(_("As it is"))
    expires_on = DayField(
        label=_("Valid until"),
        required=False,
        help_text=_("Only for one that ends before her term."),
    )

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.kind in Certificate.ANNEX_VI and super().offered(record, today)

    def prepare(self) -> None:
        if self.record.kind != Certificate.Kind.IAPP:
            del self.fields["term"], self.fields["expires_on"]
        elif self.query.get("term") in TERMS:
            self.initial["term"] = self.query["term"]

    def consequences(self) -> Iterator[Note]:
        term, expires_on = self.typed("term") or "", self.typed("expires_on")
        changed = {}
        if term or expires_on:
            changed = drafting.reissued_term(
                self.record, self.today, term=term, expires_on=expires_on
            )
        if not changed:
            yield from super().consequences()
        else:
            text = _("A new number, valid until %(day)s. The endorsements carry over.")
            yield Note(text % {"day": spell(changed["expires_on"])})
        if changed.get("short_term"):
            yield Note(FOLLOWED_IN_TERM)
        yield from self.draft_notes()


class ConfirmMiss(ReasonDialog[Certificate], CertificateDialog):
    slug, title, listed = "confirm-miss", _("Confirm the miss"), False
    roles, tone = (Role.COORDINATOR, Role.CERTIFIER), "danger"
    service, done = (
        certification.confirm_miss,
        _("The miss is confirmed: the certificate has lapsed."),
    )

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.state == Certificate.State.ISSUED and record.type.is_surveyed

    def consequences(self) -> Iterator[Note]:
        window, type = certification.unconfirmed_window(self.record, self.today), self.record.type
        text = _(
            "The window %(span)s counts as missed, and the certificate as lapsed from %(lapse)s "
            "(%(rule)s)."
        )
        rule = cited(type.cite(Provision.MISSED_SURVEY))
        words = {"span": window.span, "lapse": spell(window.closes + DAY), "rule": rule}
        yield Note(text % words, "warning")


class WithdrawCertificate(ReasonDialog[Certificate], OnStandingIapp):
    slug, title, tone = "withdraw-certificate", _("Withdraw"), "danger"
    service, done = certification.withdraw_certificate, _("The certificate is withdrawn.")
    effect = _(
        "For corrective action not taken (regulation 5.3.3). It is invalid from today, and she "
        "will need an initial survey for a new one."
    )

    port_state = port_state_field()


class VoidCertificate(ReasonDialog[Certificate], CertificateDialog):
    slug, title, transition = "void-certificate", _("Void"), "void"
    roles, tone = CERTIFIERS, "danger"
    service, done = certification.void_certificate, _("The certificate is void.")
    effect = _(
        "For a certificate entered by mistake. It stays visible, its number is not used again, "
        "and the one before it stands again."
    )

    def consequences(self) -> Iterator[Note]:
        yield from super().consequences()
        if self.record.company:
            text = _("This holds for every ship of %(company)s.")
            yield Note(text % {"company": self.record.company}, "warning")


class VoidExtension(ReasonDialog[Extension]):
    slug, title, model = "void-extension", _("Void the extension"), Extension
    roles, tone = CERTIFIERS, "danger"
    service, done = certification.void_extension, _("The extension is void.")
    effect = _("The certificate's last day returns to what it was before.")

    @classmethod
    def offered(cls, record: Extension, today: date) -> bool:
        return not record.voided_on and record.certificate.state == Certificate.State.ISSUED

    @property
    def ship(self) -> Ship:
        return self.record.certificate.ship
