"""Dialogs to end one of a ship's other certificates, to say that she needs one, and for scans."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.types import Provision
from regulations.dates import spell
from regulations.reasons import cited
from ships.models import Attachment, Ship
from surveys.dialogs.common import (
    CertificateDialog,
    OnOtherCertificate,
    ReasonDialog,
    ShipDialog,
    kind_choices,
    scan_field,
)
from surveys.due.other_certificates import status_of
from surveys.due.records import load_one
from surveys.services import certification, following, printed_ranges, scans
from ui.dialogs import Note
from ui.fields import DayField, LongTextField

Ground = Certificate.Ground
GROUNDS = {
    Ground.NOT_NEEDED: _("She no longer needs it"),
    Ground.NO_CORRECTIVE_ACTION: _("Its issuer withdrew it"),
    Ground.UNAPPROVED_CHANGES: _("It ceased on an alteration"),
}
MARKS = {"yes": True, "no": False, "rule": None}


class EndCertificate(ReasonDialog[Certificate], OnOtherCertificate):
    slug, title, tone = "end-certificate", _("End"), "danger"
    roles, field_order = certification.RECORDERS, ["ground", "on"]
    service, done = certification.end_certificate, _("The certificate has ended.")

    ground = forms.ChoiceField(label=_("Why"))
    on = DayField(label=_("From"))

    def prepare(self) -> None:
        grounds = certification.grounds_for_ending(self.record.type)
        choices = [(ground.value, text) for ground, text in GROUNDS.items() if ground in grounds]
        self.fields["ground"].choices = choices  # type: ignore[attr-defined]
        self.initial.update(ground=self.query.get("ground", choices[0][0]), on=self.today)

    def consequences(self) -> Iterator[Note]:
        type, ground, records = self.record.type, self.typed("ground"), load_one(self.ship)
        status = status_of(records, records.series(*self.record.series_key), self.today)
        if ground == Ground.NOT_NEEDED:
            yield Note(_("Nothing more falls due for it. It stays in her history."))
            if status.followed:
                text = _(
                    "The office follows this type. If the rule asks it of her, it shows as missing "
                    "until you mark her as not needing it."
                )
                yield Note(text, "warning")
        else:
            altered = ground == Ground.UNAPPROVED_CHANGES
            rule = type.cite(Provision.ALTERATION if altered else Provision.WITHDRAWAL)
            text = _("It is not valid from that day (%(rule)s), and she needs a new one.")
            yield Note(text % {"rule": cited(rule)}, "warning")
            if status.decisive:
                yield Note(_("She may not trade without it."), "danger")
        if self.record.company:
            text = _("This holds for every ship of %(company)s.")
            yield Note(text % {"company": self.record.company}, "warning")
        dependent = [each.short_title for each in TYPES.values() if each.depends_on == type.kind]
        if dependent:
            text = _("No %(titles)s is valid without it.")
            yield Note(text % {"titles": ", ".join(dependent)}, "danger")


class AttachScan(CertificateDialog):
    slug, title, roles = "attach-scan", _("Attach a scan"), scans.ATTACHERS

    file = scan_field(required=True)
    description = forms.CharField(label=_("Description"), required=False, max_length=200)

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.state != Certificate.State.VOID

    def consequences(self) -> Iterator[Note]:
        if company := self.record.company or self.ship.company:
            text = _("The office and the users of %(company)s can download it.")
            yield Note(text % {"company": company})

    def perform(self) -> str:
        return _("%(name)s is attached.") % {"name": scans.attach_scan(self.record, **self.answers)}


class RemoveScan(ReasonDialog[Certificate], CertificateDialog):
    slug, title, tone, listed = "remove-scan", _("Remove a scan"), "danger", False
    roles, field_order = scans.ATTACHERS, ["scan"]
    service, done = scans.remove_scan, _("The scan is taken off the certificate.")
    effect = _("For a scan attached by mistake. Like every attachment, its file is kept.")

    scan = forms.ModelChoiceField(Attachment.objects.none(), label=_("Scan"), empty_label=None)

    def prepare(self) -> None:
        self.fields["scan"].queryset = self.record.scans.order_by("pk")  # type: ignore[attr-defined]
        self.initial["scan"] = self.query.get("scan")


class EnterPrintedRange(CertificateDialog):
    slug, title, roles = "printed-range", _("Enter a printed range"), certification.RECORDERS

    item = forms.ChoiceField(label=_("Window"), widget=forms.Select({"data-query": "item"}))
    opens = DayField(label=_("Printed first day"), required=False)
    closes = DayField(
        label=_("Printed last day"),
        required=False,
        help_text=_("As on the issuer's status report. Empty both days to remove the range."),
    )

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        standing = record.state == Certificate.State.ISSUED
        return standing and record.type.is_surveyed and not record.issued_by_office

    def prepare(self) -> None:
        self.windows = {
            key: item
            for key, item in printed_ranges.windows_of(load_one(self.ship), self.today).items()
            if (item.certificate_kind, item.series) == self.record.series_key
        }
        self.fields["item"].choices = [  # type: ignore[attr-defined]
            (key, f"{item} · {spell(item.closes or date.max)}")
            for key, item in self.windows.items()
        ]
        first = next(iter(self.windows.values()), None)
        if item := self.windows.get(self.query.get("item", ""), first):
            self.initial.update(item=item.key, opens=item.printed_opens, closes=item.printed_closes)

    def consequences(self) -> Iterator[Note]:
        item, closes = self.windows.get(self.typed("item")), self.typed("closes")
        if not (item and item.closes):
            yield Note(_("This certificate has no window to come."), "warning")
            return
        first = f"{spell(item.opens)} to" if item.opens else "up to"
        text = _("The rule gives %(span)s (%(rule)s). Her status always follows the rule.")
        yield Note(text % {"span": f"{first} {spell(item.closes)}", "rule": cited(item.regulation)})
        if not closes:
            return
        printed_ranges.check_range(item, self.typed("opens"), closes)
        item.printed_opens, item.printed_closes = self.typed("opens"), closes
        if item.printed_differs:
            text = _("The printed range differs. Reminders follow the earlier last day, %(day)s.")
            yield Note(text % {"day": spell(item.remind_by or closes)}, "warning")

    def perform(self) -> str:
        printed_ranges.enter_printed_range(self.ship, **self.answers)
        entered = self.cleaned_data["closes"]
        return str(_("The printed range is saved.") if entered else _("It has no printed range."))


class MarkNeeded(ReasonDialog[Ship], ShipDialog):
    slug, title, listed = "mark-needed", _("Say whether she needs it"), False
    roles, field_order = certification.RECORDERS, ["kind", "needed"]
    done = _("The mark is saved.")

    kind = forms.ChoiceField(
        label=_("Certificate"), widget=forms.Select({"data-query": "certificate"})
    )
    needed = forms.ChoiceField(
        label=_("Does she need it?"),
        choices={"no": _("No"), "yes": _("Yes"), "rule": _("Let the rule decide")},
    )
    reason = LongTextField(label=_("Reason"))

    def prepare(self) -> None:
        self.records, kinds = load_one(self.ship), following.followable_kinds()
        self.fields["kind"].choices = kind_choices(kinds, self.records)  # type: ignore[attr-defined]
        asked = self.query.get("certificate")
        kind = next(k for k in (asked, *self.records.followed, *kinds) if k in kinds)
        by_rule = type_of(kind).needed(self.ship.particulars, self.today).applies
        marked = kind in self.ship.certificates_needed
        self.initial.update(
            kind=kind, needed="rule" if marked else "yes" if by_rule is False else "no"
        )

    def consequences(self) -> Iterator[Note]:
        if not (kind := self.typed("kind")):
            return
        verdict = type_of(kind).needed(self.ship.particulars, self.today)
        answers: dict[bool | None, Any] = {
            True: _("By the rule she needs it."),
            False: _("By the rule she does not need it."),
            None: "",
        }
        yield Note(f"{answers[verdict.applies]} {verdict.reason}".strip())
        if kind not in self.records.followed:
            yield Note(_("The mark counts once the office follows this type."), "warning")
        held = self.records.series(kind).on(self.today)
        if held and held[0].state == Certificate.State.ISSUED and self.typed("needed") == "no":
            text = _("She holds %(certificate)s. It counts, and falls due, until you end it.")
            yield Note(text % {"certificate": held[0]}, "warning")

    def perform(self) -> str:
        self.cleaned_data["needed"] = MARKS[self.cleaned_data["needed"]]
        following.mark_needed(self.ship, **self.answers)
        return str(self.done)
