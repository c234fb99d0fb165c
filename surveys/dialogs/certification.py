"""Dialogs to issue, record, extend, reissue, withdraw or void a certificate."""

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
from regulations.certificates.extensions import GROUNDS
from regulations.certificates.terms import Limit, TermKind
from regulations.certificates.windows import renewal_window
from regulations.dates import DAY, add_years, spell
from regulations.reasons import Refusal
from ships.models import Office, Ship
from ships.roles import Role
from surveys import drafting
from surveys.dialogs.common import ReasonDialog, ShipDialog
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


class RecordCertificate(ShipDialog):
    slug, title = "record-certificate", _("Record a certificate issued by others")
    roles = certification.RECORDERS

    kind = forms.ChoiceField(label=_("Certificate"), choices=[("IAPP", "IAPP"), ("IEE", "IEE")])
    number = forms.CharField(label=_("Number"), max_length=60)
    issuer = forms.CharField(label=_("Issued by"), required=False, max_length=200)
    issued_on = DayField(label=_("Date of issue"))
    expires_on = DayField(
        label=_("Valid until"),
        required=False,
        help_text=_("Needed for an IAPP certificate. An IEE has none."),
    )
    surveyed_on = DayField(label=_("Survey completed on"), required=False)
    term = forms.ChoiceField(label=_("Term"), required=False, choices=TERMS)

    # Programs that post the released form send this instead.
    short_term = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def consequences(self) -> Iterator[Note]:
        if self.typed("kind") != Certificate.Kind.IEE:
            text = _(
                "Then record the surveys endorsed on it. A window that has closed since its issue "
                "leaves it unconfirmed until you do."
            )
            yield Note(text)

    def perform(self) -> str:
        certificate = certification.record_certificate(self.ship, **self.answers)
        return _("%(certificate)s is recorded.") % {"certificate": certificate}


class OnStandingIapp(Dialog[Certificate]):
    model, roles = Certificate, CERTIFIERS

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.kind == Certificate.Kind.IAPP and record.state == Certificate.State.ISSUED


class ExtendCertificate(OnStandingIapp, Drafted[Certificate]):
    slug, title = "extend-certificate", _("Extend")

    paragraph = forms.ChoiceField(label=_("Ground"))
    granted_on = DayField(label=_("Granted on"))
    until = DayField(label=_("Until"), required=False, help_text=LONGEST)
    port = forms.CharField(
        label=_("Port of survey"), required=False, max_length=100, help_text=_("For 9.5 only.")
    )
    reason = LongTextField(label=_("Reason"))

    def prepare(self) -> None:
        self.initial["granted_on"] = self.today
        day, limits = self.typed("granted_on") or self.today, {}
        for paragraph in GROUNDS if self.record.kind == Certificate.Kind.IAPP else ():
            with suppress(Refusal):
                limits[paragraph] = certification.longest_extension(self.record, paragraph, day)
        # With no lawful ground, all are listed, so that the refusal can say why.
        self.fields["paragraph"].choices = [  # type: ignore[attr-defined]
            (paragraph, f"{paragraph} · {ground}")
            for paragraph, ground in GROUNDS.items()
            if paragraph in limits or not limits or paragraph == self.data.get("paragraph")
        ]
        self.initial["paragraph"] = next(iter(limits), "9.5")
        if limits:
            self.initial["until"] = next(iter(limits.values())).latest

    def consequences(self) -> Iterator[Note]:
        paragraph, day = self.typed("paragraph"), self.typed("granted_on")
        if not (paragraph and day and self.record.kind == Certificate.Kind.IAPP):
            return
        limit = certification.longest_extension(self.record, paragraph, day)
        too_long = (self.typed("until") or limit.latest) > limit.latest
        text = _("It may run to %(day)s. %(why)s") % {
            "day": spell(limit.latest),
            "why": limit.reason,
        }
        yield Note(text, "danger" if too_long else "info")
        opens = renewal_window(self.record.in_law(), day).opens
        if paragraph != "9.3" and day < opens:
            early = _("Her renewal window does not open until %(day)s. Is an extension needed yet?")
            yield Note(early % {"day": spell(opens)}, "warning")
        if paragraph == "9.5":
            yield Note(_("She may not leave that port on the extension."), "warning")
        if paragraph != "9.3":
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


class ConfirmMiss(ReasonDialog[Certificate], OnStandingIapp):
    slug, title, listed = "confirm-miss", _("Confirm the miss"), False
    roles, tone = (Role.COORDINATOR, Role.CERTIFIER), "danger"
    service, done = (
        certification.confirm_miss,
        _("The miss is confirmed: the certificate has lapsed."),
    )

    def consequences(self) -> Iterator[Note]:
        owed = self.ship.due.outstanding(self.today).filter(unconfirmed=True).by_urgency().first()
        if owed and owed.opens and owed.closes:
            text = _(
                "The window %(opens)s to %(closes)s counts as missed, and the certificate as "
                "lapsed from %(lapse)s (regulation 9.9.1)."
            )
            days = {"opens": owed.opens, "closes": owed.closes, "lapse": owed.closes + DAY}
            yield Note(text % {name: spell(day) for name, day in days.items()}, "warning")


class WithdrawCertificate(ReasonDialog[Certificate], OnStandingIapp):
    slug, title, tone = "withdraw-certificate", _("Withdraw"), "danger"
    service, done = certification.withdraw_certificate, _("The certificate is withdrawn.")
    effect = _(
        "For corrective action not taken (regulation 5.3.3). It is invalid from today, and she "
        "will need an initial survey for a new one."
    )

    port_state = port_state_field()


class VoidCertificate(ReasonDialog[Certificate]):
    slug, title, model, transition = "void-certificate", _("Void"), Certificate, "void"
    roles, tone = CERTIFIERS, "danger"
    service, done = certification.void_certificate, _("The certificate is void.")
    effect = _(
        "For a certificate entered by mistake. It stays visible, its number is not used again, "
        "and the one before it stands again."
    )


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
