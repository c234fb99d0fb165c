"""Dialogs to request, book, schedule or cancel a survey, and to cancel a visit."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from regulations.certificates.cycle import aim_on
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import Ship
from ships.models.users import with_role
from ships.roles import Role
from surveys import outlook
from surveys.dialogs.choices import Choice, default_choice, survey_choices
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.models import Survey, Visit
from surveys.models.due import WINDOW_KINDS
from surveys.services import booking, visits
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField


def lawful_kinds(ship: Ship, day: date) -> list[tuple[str, Any]]:
    """List the kinds of survey that could be completed on `day` or later, the next owed first."""
    kinds, latest = [], ledger.latest(ship)
    for kind in Survey.Kind:
        try:
            booking.check_kind(ship, kind, day)
            certificate = latest if kind in Survey.PERIODIC else None
            if certificate is None or kind in aim_on(certificate.in_law(), day).kinds:
                kinds.append((kind.value, kind.label))
        except Refusal:
            continue
    return kinds


class Booking(Dialog[Any]):
    roles, tone = booking.BOOKERS, "primary"

    scheduled_for = DayField(label=_("Date"))
    surveyor = forms.ModelChoiceField(
        with_role(Role.SURVEYOR),
        label=_("Surveyor"),
        required=False,
        empty_label=_("Not yet assigned"),
    )
    place = forms.CharField(label=_("Place"), required=False, max_length=100)

    @property
    def survey_kind(self) -> str | None:
        return self.choice.kind or None

    @property
    def choice(self) -> Choice:
        return Choice.read(self.typed("kind") or "")

    def consequences(self) -> Iterator[Note]:
        if (day := self.typed("scheduled_for")) and self.survey_kind:
            yield from outlook.booking_notes(self.ship, self.survey_kind, day, **self.choice.which)
            yield from outlook.clash_notes(self.typed("surveyor"), day, self.ship)
            if day < self.today:
                text = _("That day has passed. Use it only to enter a survey already held.")
                yield Note(text, "warning")

    def booked(self, survey: Survey) -> str:
        day = self.cleaned_data["scheduled_for"]
        self.warnings = outlook.booking_warnings(self.ship, survey.kind, day, **self.choice.which)
        return _("%(survey)s booked for %(day)s.") % {"survey": survey, "day": spell(day)}


class BookSurvey(Booking, ShipDialog):
    slug, title = "book-survey", _("Book a survey")
    field_order = ["kind"]

    kind = forms.ChoiceField(label=_("Survey"))

    def prepare(self) -> None:
        due = self.ship.due.outstanding(self.today).by_urgency()
        certificate = self.query.get("certificate", "")
        item = due.filter(key=self.query.get("item", "")).first()
        windows = due.filter(kind__in=WINDOW_KINDS, certificate_kind=certificate or "IAPP")
        item = item or windows.first()
        day = max(self.today, item.opens) if item and item.opens else self.today
        kinds = lawful_kinds(self.ship, self.typed("scheduled_for") or day)
        # The service explains why a kind does not suit the day, better than "invalid choice".
        kinds += [c for c in Survey.Kind.choices if c[0] == self.data.get("kind")]
        choices = survey_choices(self.ship, dict(kinds).items(), also=certificate)
        self.fields["kind"].choices = choices  # type: ignore[attr-defined]
        self.initial.update(kind=default_choice(choices, item, certificate), scheduled_for=day)

    def consequences(self) -> Iterator[Note]:
        # A request is taken up by the booking; any other unfinished survey stands in its way.
        rivals = list(outlook.rival_notes(self.ship, unless="requested", **self.choice._asdict()))
        yield from rivals or super().consequences()

    def perform(self) -> str:
        return self.booked(booking.book_survey(self.ship, **self.answers | self.choice._asdict()))


class ScheduleSurvey(Booking):
    slug, title, model = "schedule-survey", _("Set date and surveyor"), Survey

    @classmethod
    def offered(cls, record: Survey, today: date) -> bool:
        return record.unfinished

    @property
    def choice(self) -> Choice:
        return Choice.of(self.record)

    def consequences(self) -> Iterator[Note]:
        yield from super().consequences()
        if (visit := self.record.visit) and visit.state == Visit.State.BOOKED:
            text = _("It is part of a visit, %s. Another day or surveyor takes it out of that.")
            yield Note(text % visit.days)

    def prepare(self) -> None:
        survey = self.record
        self.initial.update(
            scheduled_for=survey.scheduled_for or self.today,
            surveyor=survey.surveyor_id,
            place=survey.place,
        )

    def perform(self) -> str:
        return self.booked(booking.schedule_survey(self.record, **self.answers))


class RequestSurvey(ShipDialog):
    slug, title = "request-survey", _("Request a survey")
    roles = (Role.COMPANY, Role.SURVEYOR, Role.CERTIFIER)

    kind = forms.ChoiceField(label=_("Survey"))
    note = LongTextField(label=_("Where and when she can be surveyed"), required=False)

    def prepare(self) -> None:
        certificate = self.query.get("certificate", "")
        choices = survey_choices(self.ship, lawful_kinds(self.ship, self.today), also=certificate)
        self.fields["kind"].choices = choices  # type: ignore[attr-defined]
        item = self.ship.due.filter(key=self.query.get("item", "")).first()
        self.initial["kind"] = default_choice(choices, item, certificate)

    def consequences(self) -> Iterator[Note]:
        yield from outlook.rival_notes(self.ship, **Choice.read(self.typed("kind") or "")._asdict())

    def perform(self) -> str:
        choice = Choice.read(self.cleaned_data["kind"])
        survey = booking.request_survey(self.ship, **self.answers | choice._asdict())
        return _("%(survey)s requested. The office will book it.") % {"survey": survey}


class CancelSurvey(ReasonDialog[Survey]):
    slug, title, model, transition = "cancel-survey", _("Cancel the survey"), Survey, "cancel"
    roles, tone = (*booking.BOOKERS, Role.CERTIFIER), "danger"
    service, done = booking.cancel_survey, _("The survey is cancelled.")
    effect = _("A window that it was booked for stays due. An additional survey is dropped.")


class CancelVisit(ReasonDialog[Visit]):
    slug, title, model, transition = "cancel-visit", _("Cancel the visit"), Visit, "cancel"
    roles, tone = (*booking.BOOKERS, Role.CERTIFIER), "danger"
    service, done = visits.cancel_visit, _("The visit is cancelled.")
    effect = _(
        "Its surveys are cancelled, and their windows stay due. One that was requested or begun "
        "stays open, without a day."
    )
