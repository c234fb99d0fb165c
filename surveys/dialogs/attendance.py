"""Dialogs to start, complete, fail, void or record a survey, and to attach a file."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from regulations.certificates.cycle import aim_on
from regulations.certificates.placing import Timing, latest_new_anniversary
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.roles import WORKERS, Role
from surveys import outlook
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.efficiency.notes import efficiency_notes
from surveys.models import Survey
from surveys.services import attendance, completion
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField

NEW_ANNIVERSARY_HELP = _("Only for a survey completed before its window (regulation 9.8).")
REVALIDATION_HELP = _("Only for a survey completed after its window. Takes a certifier.")


class StartSurvey(Dialog[Survey]):
    slug, title, model, transition = "start-survey", _("Start the survey"), Survey, "start"
    roles, tone = (Role.SURVEYOR,), "primary"

    started_on = DayField(label=_("First visit on"))

    def prepare(self) -> None:
        self.initial["started_on"] = min(self.record.scheduled_for or self.today, self.today)

    def perform(self) -> str:
        self.goto = attendance.start_survey(self.record, **self.answers).get_absolute_url()
        return str(_("The survey is in progress. Work through the checklist."))


class CompleteSurvey(Dialog[Survey]):
    slug, title, model, transition = "complete-survey", _("Complete the survey"), Survey, "complete"
    roles, tone = (Role.SURVEYOR, Role.CERTIFIER), "primary"

    completed_on = DayField(label=_("Last visit on"))
    kind = forms.ChoiceField(label=_("Held as"))
    new_anniversary = DayField(
        label=_("New anniversary"), required=False, help_text=NEW_ANNIVERSARY_HELP
    )
    revalidation_reason = LongTextField(
        label=_("Reason for revalidating"), required=False, help_text=REVALIDATION_HELP
    )
    remarks = LongTextField(label=_("Remarks"), required=False)

    def prepare(self) -> None:
        survey = self.record
        self.initial.update(completed_on=self.today, kind=survey.kind)
        certificate = ledger.latest(self.ship) if survey.kind in Survey.PERIODIC else None
        if certificate is None:
            for name in ("kind", "new_anniversary", "revalidation_reason"):
                del self.fields[name]
            return
        kinds = [Survey.Kind.ANNUAL, Survey.Kind.INTERMEDIATE]
        day = self.typed("completed_on") or self.today
        with suppress(Refusal):
            aim = aim_on(certificate.in_law(), day)
            posted = self.data.get("kind")
            kinds = [kind for kind in kinds if kind in aim.kinds or kind == posted]
            if aim.timing is Timing.EARLY:
                self.initial["new_anniversary"] = latest_new_anniversary(day)
            # Asked for only where the day calls for them; another day's refusal brings them back.
            for name, timing in (
                ("new_anniversary", Timing.EARLY),
                ("revalidation_reason", Timing.LATE),
            ):
                if aim.timing is not timing and not self.data.get(name):
                    del self.fields[name]
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in kinds]  # type: ignore[attr-defined]
        if survey.kind not in kinds:
            self.initial["kind"] = kinds[0].value
        if not self.user.has_role(Role.CERTIFIER):
            self.fields.pop("revalidation_reason", None)

    def consequences(self) -> Iterator[Note]:
        for obstacle in completion.obstacles(
            self.record, on=self.typed("completed_on") or self.today
        ):
            yield Note(str(obstacle), "danger")
        if day := self.typed("completed_on"):
            kind = self.typed("kind") or self.record.kind
            yield from outlook.completion_notes(
                self.record, kind, day, self.typed("new_anniversary")
            )
            yield from efficiency_notes(self.record, kind, day)
            if warning := completion.early_start_warning(self.record, day):
                yield Note(warning, "warning")

    def perform(self) -> str:
        warning = completion.early_start_warning(self.record, self.cleaned_data["completed_on"])
        survey = completion.complete_survey(self.record, **self.answers)
        self.warnings = [warning] if warning else []
        self.goto = self.ship.get_absolute_url()
        done = _("%(survey)s completed.") % {"survey": survey}
        if survey.kind in Survey.PERIODIC:
            return f"{done} " + _("%(certificate)s is endorsed.") % {
                "certificate": survey.certificate
            }
        if survey.kind in (*Survey.FULL, *Survey.EFFICIENCY):
            return f"{done} " + _("A certifier can now issue the certificate.")
        return done


class AttachFile(Dialog[Survey]):
    slug, title, model, roles = "attach-file", _("Attach a file"), Survey, WORKERS

    file = forms.FileField(label=_("File"), help_text=_("A document or a photograph, up to 25 MB."))
    description = forms.CharField(label=_("Description"), required=False, max_length=200)

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        return record.state not in (Survey.State.CANCELLED, Survey.State.VOID)

    def perform(self) -> str:
        attachment = attendance.attach_to_survey(self.record, **self.answers)
        return _("%(name)s is attached.") % {"name": attachment}


class FailSurvey(ReasonDialog[Survey]):
    slug, title, model, transition = "fail-survey", _("Fail the survey"), Survey, "fail"
    roles, tone = (Role.SURVEYOR,), "danger"
    service, done = attendance.fail_survey, _("The survey has failed, and is still due.")
    effect = _("Nothing is endorsed. Her findings stay open, and a new survey must be booked.")


class VoidSurvey(ReasonDialog[Survey]):
    slug, title, model, transition = "void-survey", _("Void the survey"), Survey, "void"
    roles, tone = (Role.CERTIFIER,), "danger"
    service, done = completion.void_survey, _("The survey is void, and her dates are recomputed.")
    effect = _(
        "For a survey entered by mistake. Its endorsement or certificate is voided with it, and "
        "its window is owed again."
    )

    def consequences(self) -> Iterator[Note]:
        yield from super().consequences()
        yield from outlook.voiding_notes(self.record, self.today)


class RecordSurvey(ShipDialog):
    slug, title, roles = "record-survey", _("Record a survey held by others"), WORKERS

    kind = forms.ChoiceField(
        label=_("Survey"),
        choices=[
            (k.value, k.label)
            for k in (*Survey.PERIODIC, *Survey.FULL, Survey.Kind.ADDITIONAL, *Survey.EFFICIENCY)
            if k != Survey.Kind.PERIODICAL
        ],
    )
    completed_on = DayField(label=_("Completed on"))
    place = forms.CharField(label=_("Place"), required=False, max_length=100)
    new_anniversary = DayField(
        label=_("New anniversary"), required=False, help_text=NEW_ANNIVERSARY_HELP
    )
    revalidation_reason = LongTextField(
        label=_("Reason for revalidating"), required=False, help_text=REVALIDATION_HELP
    )

    def consequences(self) -> Iterator[Note]:
        due = self.ship.due.outstanding(self.today).filter(unconfirmed=True).by_urgency()
        for item in due:
            text = _("Nothing is on record for the window %(opens)s to %(closes)s.")
            if item.opens and item.closes:
                yield Note(text % {"opens": spell(item.opens), "closes": spell(item.closes)})

        if (kind := self.typed("kind")) and (day := self.typed("completed_on")):
            moved = self.typed("new_anniversary")
            yield from outlook.recording_notes(self.ship, kind, day, moved, self.today)

    def perform(self) -> str:
        survey = completion.record_survey(self.ship, **self.answers)
        return _("%(survey)s recorded.") % {"survey": survey}
