"""Dialogs for findings and tasks."""

from collections.abc import Iterator
from datetime import date
from typing import ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from regulations.dates import spell
from ships.roles import WORKERS, Role
from surveys.dialogs.common import ReasonDialog
from surveys.models import Finding, Survey, Task
from surveys.services import duties, findings
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField


def port_state_field() -> forms.CharField:
    return forms.CharField(
        label=_("Port State"),
        required=False,
        max_length=100,
        help_text=_("If she lies in another Party's port, that State is told at once."),
    )


class RaiseFinding(Dialog[Survey]):
    slug, title, model, roles = "raise-finding", _("Raise a finding"), Survey, (Role.SURVEYOR,)

    regulation = forms.ChoiceField(label=_("Regulation"))
    severity = forms.ChoiceField(
        label=_("Severity"), choices=[(s.value, s.label) for s in Finding.OF_SURVEYS]
    )
    description = LongTextField(label=_("What was found"))
    due_on = DayField(label=_("To be corrected by"), help_text=_("The law sets no number of days."))

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        return bool(record.state == Survey.State.IN_PROGRESS)

    def prepare(self) -> None:
        if not self.record.is_annex_vi:
            self.fields["regulation"] = forms.CharField(
                label=_("Rule or reference"), required=False, max_length=60
            )
            self.initial["severity"] = "minor"
            return
        items = list(self.record.checklist.all())
        choices = [(item.regulation, f"{item.regulation} · {item.title}") for item in items]
        self.fields["regulation"].choices = choices  # type: ignore[attr-defined]
        deficient = next((item.regulation for item in items if item.result == "deficient"), None)
        self.initial.update(regulation=self.query.get("regulation", deficient), severity="minor")

    def consequences(self) -> Iterator[Note]:
        major = self.typed("severity") == Finding.Severity.MAJOR
        if major and not self.record.is_annex_vi:
            text = _("No survey of this certificate can be completed while it is open.")
            yield Note(text, "warning")
        elif major:
            text = _(
                "No Annex VI survey can be completed while a major finding is open, and the "
                "Administration must be told (regulation 5.3.3)."
            )
            yield Note(text, "warning")
        else:
            yield Note(_("A minor finding may stay open when the survey is completed."))

    def perform(self) -> str:
        findings.raise_finding(self.record, **self.answers)
        return str(_("The finding is raised."))


class FindingDialog(ReasonDialog[Finding]):
    model = Finding
    roles = findings.JUDGES
    # Whether it is for a survey's findings or for conditions. None for both.
    on_survey: ClassVar[bool | None] = True

    @classmethod
    def offered(cls, record: Finding, today: date) -> bool:
        return cls.on_survey in (None, bool(record.survey_id)) and super().offered(record, today)


class CloseFinding(FindingDialog):
    slug, title, transition, tone = "close-finding", _("Close the finding"), "close", "primary"
    service, done = findings.close_finding, _("The finding is closed.")

    reason = LongTextField(label=_("How the correction was verified"))


class ReportRectified(FindingDialog):
    slug, title, transition = "report-rectified", _("Report as rectified"), "report_rectified"
    roles, on_survey = (Role.COMPANY, Role.COORDINATOR), None
    service, done = findings.report_rectified, _("A surveyor will verify the correction.")
    effect = _("The finding stays due until a surveyor closes it.")

    reason = LongTextField(label=_("What was done"))


class ReopenFinding(FindingDialog):
    slug, title, transition = "reopen-finding", _("Reject the correction"), "reopen"
    service, done = findings.reopen_finding, _("The finding is open again.")
    on_survey = None


class PostponeFinding(FindingDialog):
    slug, title, transition = "postpone-finding", _("Give a new date"), "postpone"
    service, done = findings.postpone_finding, _("The finding has its new date.")
    field_order = ["due_on"]

    due_on = DayField(label=_("To be corrected by"))

    def consequences(self) -> Iterator[Note]:
        yield Note(_("It is now due on %(day)s.") % {"day": spell(self.record.due_on)})


class DeclareNotCorrected(FindingDialog):
    slug, title = "not-corrected", _("Withdraw: not corrected")
    transition, roles, tone = "declare_not_corrected", (Role.CERTIFIER,), "danger"
    service, done = findings.declare_not_corrected, _("The certificate is withdrawn.")
    effect = _(
        "Her IAPP certificate is withdrawn from today, and the Administration must be told "
        "(regulation 5.3.3). She will need an initial survey for a new one."
    )

    port_state = port_state_field()

    @classmethod
    def offered(cls, record: Finding, today: date) -> bool:
        survey = record.survey if super().offered(record, today) else None
        return survey is not None and survey.kind not in Survey.EFFICIENCY

    def prepare(self) -> None:
        if not self.record.is_annex_vi:
            del self.fields["port_state"]

    def consequences(self) -> Iterator[Note]:
        if self.record.is_annex_vi:
            yield from super().consequences()
        else:
            text = _("Her %(title)s is withdrawn from today. She will need a new one.")
            yield Note(text % {"title": self.record.certificate_type.title}, "warning")


class VoidFinding(FindingDialog):
    slug, title, transition, tone = "void-finding", _("Void the finding"), "void", "danger"
    service, done = findings.void_finding, _("The finding is void.")
    effect = _("For a finding entered by mistake. It stays visible, struck out.")


class FinishTask(Dialog[Task]):
    slug, title, model, roles, tone = "finish-task", _("Mark as done"), Task, WORKERS, "primary"

    note = LongTextField(label=_("What was done, and its reference"))

    @classmethod
    def offered(cls, record: Task, today: date) -> bool:
        return record.done_on is None

    def perform(self) -> str:
        duties.finish_task(self.record, **self.answers)
        return str(_("Done."))
