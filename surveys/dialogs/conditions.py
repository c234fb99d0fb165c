"""Dialogs for conditions of class and memoranda, which are findings without a survey."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from regulations.certificates.table import ANNEX_VI, TYPES
from ships.models import Ship
from surveys.dialogs.common import OnOtherCertificate, ShipDialog, kind_choices
from surveys.dialogs.findings import CloseFinding, FindingDialog, PostponeFinding, VoidFinding
from surveys.due.records import load_one
from surveys.models import Finding
from surveys.services import findings
from ui.dialogs import Dialog, M, Note
from ui.fields import DayField, LongTextField


class ConditionForm(Dialog[M]):
    roles = findings.CONDITION_KEEPERS

    certificate_kind = forms.ChoiceField(label=_("Certificate"))
    severity = forms.ChoiceField(
        label=_("Kind"), choices=[(each.value, each.label) for each in Finding.WITHOUT_SURVEY]
    )
    description = LongTextField(label=_("What is asked"))
    regulation = forms.CharField(label=_("Issuer's reference"), required=False, max_length=60)
    raised_on = DayField(label=_("Imposed on"))
    due_on = DayField(label=_("Last day"))

    def prepare(self) -> None:
        kinds = [kind for kind in TYPES if kind not in ANNEX_VI]
        choices = kind_choices(kinds, load_one(self.ship), first=["CLASS"])
        self.fields["certificate_kind"].choices = choices  # type: ignore[attr-defined]
        kind = self.query.get("certificate", "CLASS")
        self.initial.update(certificate_kind=kind, raised_on=self.today)

    def consequences(self) -> Iterator[Note]:
        text = _(
            "It falls due on its last day, and her company is reminded. It holds up no survey "
            "and changes no certificate's status."
        )
        yield Note(text)

    def perform(self) -> str:
        finding = findings.record_condition(self.ship, **self.answers)
        return _("%(kind)s recorded.") % {"kind": finding.get_severity_display()}


class RecordCondition(ConditionForm[Ship], ShipDialog):
    slug, title, listed = "record-condition", _("Add a condition or memorandum"), False


class AddCondition(ConditionForm[Certificate], OnOtherCertificate):
    slug, title = "add-condition", _("Add a condition")

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return super().offered(record, today) and record.type.is_surveyed

    def prepare(self) -> None:
        super().prepare()
        self.initial["certificate_kind"] = self.record.kind
        self.fields["certificate_kind"].widget = forms.HiddenInput()


class ConditionDialog(FindingDialog):
    roles, on_survey = findings.CONDITION_KEEPERS, False


class CloseCondition(ConditionDialog, CloseFinding):
    slug, title, done = "close-condition", _("Close"), _("It is closed.")

    reason = LongTextField(label=_("Who lifted it, and their reference"))


class PostponeCondition(ConditionDialog, PostponeFinding):
    slug, title, done = "postpone-condition", _("Postpone"), _("It has its new last day.")

    due_on = DayField(label=_("New last day"))


class VoidCondition(ConditionDialog, VoidFinding):
    slug, title, done = "void-condition", _("Void"), _("It is void.")
    effect = _("For one entered by mistake. It stays visible, struck out.")
