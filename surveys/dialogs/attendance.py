"""Dialogs to start, complete, fail, void or record a survey, and to attach a file."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from regulations.certificates.cycle import aims_on
from regulations.certificates.placing import Timing, latest_new_anniversary, moves_anniversary
from regulations.certificates.types import Kind
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.roles import WORKERS, Role
from surveys import outlook
from surveys.dialogs.choices import Choice, default_choice, survey_choices
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.efficiency.notes import efficiency_notes
from surveys.models import Survey
from surveys.services import attendance, completion
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField

NEW_ANNIVERSARY_HELP = _("Only for a survey completed before its window.")
REVALIDATION_HELP = _("Only for a survey completed after its window. Takes a certifier.")


class StartSurvey(Dialog[Survey]):
    slug, title, model, transition = "start-survey", _("Start the survey"), Survey, "start"
    roles, tone = (Role.SURVEYOR,), "primary"

    started_on = DayField(label=_("First visit on"))

    def prepare(self) -> None:
        self.initial["started_on"] = min(self.record.scheduled_for or self.today, self.today)

    def perform(self) -> str:
        self.goto = attendance.start_survey(self.record, **self.answers).get_absolute_url()
        if not self.record.is_annex_vi:
            return str(_("The survey is in progress."))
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

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        # Without a checklist, there is nothing to start it for.
        booked = record.state == Survey.State.SCHEDULED and not record.is_annex_vi
        return booked or super().offered(record, today)

    def prepare(self) -> None:
        survey = self.record
        self.initial.update(completed_on=self.today, kind=survey.kind)
        periodic = survey.kind in Survey.PERIODIC
        certificate = ledger.latest(self.ship, survey.certificate_kind) if periodic else None
        if not self.user.has_role(Role.CERTIFIER) or not (periodic or survey.kind == Kind.BOTTOM):
            del self.fields["revalidation_reason"]
        if certificate is None:
            del self.fields["kind"], self.fields["new_anniversary"]
            return
        tracks = [each for each in certificate.type.tracks if survey.track in ("", each.name)]
        kinds = list(dict.fromkeys(kind for track in tracks for kind in track.kinds))
        day = self.typed("completed_on") or self.today
        with suppress(Refusal):
            aims = aims_on(certificate.in_law(), day, kind=Kind(survey.kind), track=survey.track)
            posted = self.data.get("kind")
            kinds = [kind for kind in kinds if kind in aims[0].kinds or kind == posted]
            moves = any(a.timing is Timing.EARLY and moves_anniversary(a.window) for a in aims)
            if moves:
                self.initial["new_anniversary"] = latest_new_anniversary(day)
            late = any(aim.timing is Timing.LATE for aim in aims)
            # Asked for only where the day calls for them; another day's refusal brings them back.
            for name, needed in (("new_anniversary", moves), ("revalidation_reason", late)):
                if not needed and not self.data.get(name):
                    self.fields.pop(name, None)
        self.fields["kind"].choices = [(kind.value, Survey.Kind(kind).label) for kind in kinds]  # type: ignore[attr-defined]
        if survey.kind not in kinds:
            self.initial["kind"] = kinds[0].value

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
            if self.record.is_annex_vi:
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
        if survey.kind in Survey.FULL and not survey.is_annex_vi:
            return f"{done} " + _("Record the new certificate when it is issued.")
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

    kind = forms.ChoiceField(label=_("Survey"))
    completed_on = DayField(label=_("Completed on"))
    place = forms.CharField(label=_("Place"), required=False, max_length=100)
    new_anniversary = DayField(
        label=_("New anniversary"), required=False, help_text=NEW_ANNIVERSARY_HELP
    )
    revalidation_reason = LongTextField(
        label=_("Reason for revalidating"), required=False, help_text=REVALIDATION_HELP
    )

    def prepare(self) -> None:
        kinds = (*Survey.PERIODIC, *Survey.FULL, Survey.Kind.ADDITIONAL, *Survey.EFFICIENCY)
        annex_vi = [(kind.value, kind.label) for kind in kinds if kind != Survey.Kind.PERIODICAL]
        certificate = self.query.get("certificate", "")
        choices = survey_choices(self.ship, annex_vi, also=certificate, past=True)
        self.fields["kind"].choices = choices  # type: ignore[attr-defined]
        due = self.ship.due.by_urgency()
        item = due.filter(key=self.query.get("item", "")).first()
        self.initial["kind"] = default_choice(choices, item, certificate)

    def consequences(self) -> Iterator[Note]:
        choice = Choice.read(self.typed("kind") or "")
        due = self.ship.due.outstanding(self.today).filter(unconfirmed=True).by_urgency()
        for item in due.filter(certificate_kind=choice.certificate_kind):
            text = _("Nothing is on record for the window %(opens)s to %(closes)s.")
            if item.opens and item.closes:
                yield Note(text % {"opens": spell(item.opens), "closes": spell(item.closes)})

        if choice.kind and (day := self.typed("completed_on")):
            moved = self.typed("new_anniversary")
            yield from outlook.recording_notes(
                self.ship, choice.kind, day, moved, self.today, **choice.which
            )

    def perform(self) -> str:
        choice = Choice.read(self.cleaned_data["kind"])
        survey = completion.record_survey(self.ship, **self.answers | choice._asdict())
        return _("%(survey)s recorded.") % {"survey": survey}
