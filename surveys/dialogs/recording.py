"""Dialogs to record a certificate of any type that somebody else issued."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from certificates.models.certificate import TERMS
from regulations.certificates.table import ANNEX_VI, TYPES, type_of
from regulations.certificates.types import Expiry, Provision
from regulations.dates import spell
from ships.models import Ship
from surveys import drafting, recording
from surveys.dialogs.common import OnOtherCertificate, ShipDialog, kind_choices, scan_field
from surveys.due.records import load_one
from surveys.due.series import Series
from surveys.services import certification, scans
from ui.dialogs import Dialog, M, Note
from ui.fields import DayField


class RecordingDialog(Dialog[M]):
    """A form with only the fields that the chosen type of certificate has."""

    roles = certification.RECORDERS

    kind = forms.ChoiceField(
        label=_("Certificate"), widget=forms.Select({"data-query": "certificate"})
    )
    # Not `title`, which is the dialog's own.
    own_title = forms.CharField(label=_("Title"), required=False, max_length=200)
    replaces = forms.TypedChoiceField(
        label=_("Replaces"), required=False, coerce=int, empty_value=None
    )
    number = forms.CharField(label=_("Number"), max_length=60)
    issuer = forms.CharField(label=_("Issued by"), required=False, max_length=200)
    issued_on = DayField(label=_("Date of issue"))
    expires_on = DayField(label=_("Valid until"), required=False)
    period_months = forms.IntegerField(
        label=_("Or renewed every (months)"), required=False, min_value=1, max_value=600
    )
    surveyed_on = DayField(label=_("Survey completed on"), required=False)
    term = forms.ChoiceField(label=_("Term"), required=False, choices=TERMS)
    file = scan_field(required=False)

    def wanted(self) -> tuple[str, str]:
        """Return the kind and the number of the series that the dialog was opened for."""
        return self.query.get("certificate", ""), self.query.get("series", "")

    def prepare(self) -> None:
        self.records = load_one(self.ship)
        asked, number = self.wanted()
        kind = self.data.get("kind") or asked
        self.type = type_of(kind if kind in TYPES else ANNEX_VI[0]).for_ship(self.ship.ship_type)
        self.initial["kind"] = self.type.kind
        fields: dict[str, Any] = self.fields
        fields["kind"].choices = kind_choices(TYPES, self.records, first=ANNEX_VI)
        held = [s for s in self.records.other_series if s.kind == self.type.kind]
        self.latest = {s.certificates[-1].pk: s.certificates[-1] for s in held if s.certificates}
        fields["replaces"].choices = [
            ("", _("None: she holds it beside the others")),
            *((pk, _described(each)) for pk, each in self.latest.items()),
        ]
        for each in self.latest.values():
            if not self.type.several or (kind, str(each.series)) == (asked, number):
                self.initial.update(replaces=each.pk, own_title=each.title, issuer=each.issuer)
                self.initial["period_months"] = each.period_months
        self._keep_fields_of_type()

    def _keep_fields_of_type(self) -> None:
        type = self.type
        has = {
            "own_title": type.several,
            "replaces": type.several and self.latest,
            "expires_on": type.expiry is not Expiry.NEVER,
            "period_months": type.expiry is Expiry.OPTIONAL,
            "surveyed_on": type.is_surveyed or type.kind in ANNEX_VI,
            "term": type.is_surveyed,
        }
        for name, kept in has.items():
            # One that was filled in for another type stays, so that it is refused and not lost.
            refused = name in ("expires_on", "period_months") and self.data.get(name)
            if not (kept or refused):
                del self.fields[name]
        self.fields["number"].required = type.kind in ANNEX_VI
        if type.expiry is Expiry.ALWAYS:
            self.fields["expires_on"].required = True
        if type.kind == "OTHER":
            self.fields["own_title"].required = True

    def consequences(self) -> Iterator[Note]:
        type, replaces = self.type, self.latest.get(self.typed("replaces"))
        certificate = Certificate(
            ship=self.ship,
            kind=type.kind,
            title=self.typed("own_title") or "",
            number=self.typed("number") or "",
            issued_on=self.typed("issued_on"),
            expires_on=self.typed("expires_on"),
            period_months=self.typed("period_months"),
            surveyed_on=self.typed("surveyed_on"),
            **Certificate.term_fields(self.typed("term") or "full"),
        )
        number = recording.choose_series(certificate, self.records.other_certificates, replaces)
        series = self.records.series(type.kind, number)
        yield from self._succession_notes(certificate, series)
        needed = [self.typed(name) for name, field in self.fields.items() if field.required]
        if all(needed):
            recording.complete_certificate(certificate)
            recording.check_recordable(certificate, self.today)
            yield from self._term_notes(certificate, series)
        if type.tracks:
            text = _(
                "Then record the surveys endorsed on it. A window that has closed since its issue "
                "leaves it unconfirmed until you do."
            )
            yield Note(text)
        if type.kind not in (*ANNEX_VI, *self.records.followed) and type.statutory:
            text = _(
                "It is tracked and reminded of. The office does not follow this type, so it does "
                "not decide whether she may trade."
            )
            if not any(type.kind in type_of(kind).alternatives for kind in self.records.followed):
                yield Note(text)

    def _succession_notes(self, certificate: Certificate, series: Series) -> Iterator[Note]:
        if self.type.of_company and self.ship.company:
            text = _("It belongs to %(company)s, and counts for each of its ships.")
            yield Note(text % {"company": self.ship.company})
        elif self.type.of_company:
            yield Note(_("It is a company's, and she has no company. Enter hers first."), "danger")
        last = series.certificates[-1] if series.certificates else None
        if last and certificate.issued_on and certificate.issued_on < last.valid_from:
            text = _("It is older than %(certificate)s, so it goes into her history only.")
            yield Note(text % {"certificate": last}, "warning")
        elif last and last.state == Certificate.State.ISSUED:
            yield Note(_("It supersedes %(certificate)s.") % {"certificate": _described(last)})
        elif not last and self.latest:
            yield Note(_("It replaces none. Her others of this kind stay due as they are."))

    def _term_notes(self, certificate: Certificate, series: Series) -> Iterator[Note]:
        issued_on, expires_on = certificate.issued_on, certificate.expires_on
        if not expires_on:
            yield Note(_("It has no expiry, so nobody is reminded of it."))
            return
        if expires_on < self.today:
            yield Note(_("It expired on %(day)s.") % {"day": spell(expires_on)}, "warning")
        elif not self.type.is_surveyed:
            yield Note(_("A new one falls due by %(day)s.") % {"day": spell(expires_on)})
        survey = series.awaiting_certificate(issued_on) or series.awaiting_full_term(issued_on)
        if not (survey and survey.completed_on and self.type.has(Provision.TERM)):
            return
        if survey.kind == "renewal" and not series.on(survey.completed_on):
            # Its term counts from an expiry that is not on record.
            return
        # Issuers differ on the last day, so the later of the two is no cause for a warning.
        limit = drafting.series_limit(series, survey.kind, survey.completed_on, same_day=True)
        if expires_on > limit.latest:
            text = _(
                "The survey on record allows it to run only to %(day)s. %(why)s Check the expiry "
                "with its issuer: it is recorded as you give it."
            )
            yield Note(text % {"day": spell(limit.latest), "why": limit.reason}, "warning")

    def perform(self) -> str:
        answers = self.answers
        file, replaces = answers.pop("file"), self.latest.get(answers.pop("replaces", 0))
        answers["title"] = answers.pop("own_title", "")
        certificate = certification.record_certificate(self.ship, replaces=replaces, **answers)
        if file:
            scans.attach_scan(certificate, file=file, **self.who)
        return _("%(certificate)s is recorded.") % {"certificate": certificate}


class RecordCertificate(RecordingDialog[Ship], ShipDialog):
    slug, title = "record-certificate", _("Record a certificate issued by others")

    # Programs that post the released form send this instead of `term`.
    short_term = forms.BooleanField(required=False, widget=forms.HiddenInput)


class RecordNextCertificate(RecordingDialog[Certificate], OnOtherCertificate):
    slug, title = "record-next-certificate", _("Record the next")

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return super().offered(record, today) and record.type.known

    def wanted(self) -> tuple[str, str]:
        return self.record.kind, str(self.record.series)

    def prepare(self) -> None:
        super().prepare()
        self.fields["kind"].widget = forms.HiddenInput()
        self.fields["kind"].choices = [(self.record.kind, "")]  # type: ignore[attr-defined]


def _described(certificate: Certificate) -> str:
    if not certificate.expires_on:
        return str(certificate)
    names = {"certificate": certificate, "day": spell(certificate.expires_on)}
    return _("%(certificate)s, to %(day)s") % names
