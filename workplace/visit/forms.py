"""The forms of a visit: its days and place, and then a line for each survey."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from regulations.certificates.table import type_of
from regulations.dates import spell
from regulations.reasons import Reason, Refusal
from ships.models import Ship, User
from ships.models.users import with_role
from ships.roles import Role
from surveys import outlook
from surveys.due.records import load_one
from surveys.models import Survey, Visit
from surveys.proposals import Credit, Proposal, propose
from surveys.services import completion, visits
from surveys.services.visits import Outcome, Result, VisitSurvey
from ui.dialogs import Note
from ui.fields import DayField


class Line(forms.Form):
    """One proposal. Until it has been shown for the visit's days, it has its defaults."""

    kind = forms.ChoiceField(label=_("Held as"))

    def __init__(self, proposal: Proposal, parent: "VisitForm") -> None:
        booking = proposal.booking
        self.proposal, self.parent, self.notes = proposal, parent, list[Note]()
        self.in_visit = bool(parent.visit and booking and booking.visit_id == parent.visit.pk)
        self.open = self.in_visit or proposal.credit is not Credit.NO
        # What was chosen for it stands while the same days would do the same for it.
        self.mark = f"{proposal.key}:{proposal.credit}"
        self.seen = self.mark in parent.data.get("shown", "").split()
        super().__init__(parent.data if self.seen and self.open else None, prefix=proposal.key)
        self.fields["kind"].choices = [(k, Survey.Kind(k).label) for k in proposal.kinds]  # type: ignore[attr-defined]
        booked_as = booking.kind if booking else ""
        self.initial["kind"] = booked_as if booked_as in proposal.kinds else proposal.kind
        if len(proposal.kinds) == 1:
            del self.fields["kind"]
        if booking and booking.scheduled_for and not self.in_visit:
            text = _("Already booked for %s. Here, it would be part of this visit instead.")
            self.notes.append(Note(text % spell(booking.scheduled_for)))
        self.prepare()

    def prepare(self) -> None:
        """Fill in the defaults, and drop the fields that this survey does not need."""

    @property
    def naming(self) -> dict[str, Any]:
        proposal = self.proposal
        return {
            "certificate_kind": proposal.certificate_kind,
            "kind": self.cleaned_data.get("kind") or proposal.kind,
            "track": proposal.track,
            "booking": proposal.booking,
        }


class BookingLine(Line):
    wanted = forms.BooleanField(required=False)

    def prepare(self) -> None:
        booking = self.proposal.booking
        free = not (self.parent.visit or (booking and booking.scheduled_for))
        credited = self.proposal.credit is Credit.YES
        self.initial["wanted"] = self.in_visit or (credited and free)


class OutcomeLine(Line):
    result = forms.ChoiceField(label=_("Result"), choices=Result.choices)
    completed_on = DayField(label=_("Completed on"), required=False)
    new_anniversary = DayField(label=_("New anniversary"), required=False)
    reason = forms.CharField(label=_("Reason for failing"), required=False, max_length=5000)

    def prepare(self) -> None:
        proposal = self.proposal
        # An open window is no sign that its survey was held, so only a booking is presumed.
        self.initial["result"] = Result.PASSED if self.in_visit else Result.NOT_HELD
        self.fields["completed_on"].widget.attrs["placeholder"] = _("The last day")
        if proposal.days and proposal.days[1] < self.parent.days[1]:
            self.initial["completed_on"] = proposal.days[1]
        if self.parent.days[0] == self.parent.days[1]:
            del self.fields["completed_on"]
        if proposal.credit is not Credit.EARLY or proposal.kind not in Survey.PERIODIC:
            del self.fields["new_anniversary"]
        if proposal.credit is Credit.LATE:
            self.fields["reason"].label = _("Reason for revalidating, or for failing")
        if proposal.booking and self.in_visit and not self.parent.by_others:
            obstacles = completion.obstacles(proposal.booking, on=self.parent.today)
            self.notes += [Note(str(each), "warning") for each in obstacles]

    @property
    def outcome(self) -> Outcome:
        typed = self.cleaned_data
        # The field is hidden again when a failed survey is changed to passed.
        explained = typed["result"] == Result.FAILED or self.proposal.credit is Credit.LATE
        return Outcome(
            **self.naming,
            result=typed["result"],
            completed_on=typed.get("completed_on"),
            new_anniversary=typed.get("new_anniversary"),
            reason=typed["reason"] if explained else "",
        )


class VisitForm(forms.Form):
    title: ClassVar[Any]
    line_class: ClassVar[type[Line]]
    offers_all_passed = False
    # For ui/fields.html, which then leaves out “optional”.
    wide = True

    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"), required=False)
    place = forms.CharField(label=_("Port"), required=False, max_length=100)
    surveyor = forms.ModelChoiceField(
        with_role(Role.SURVEYOR),
        label=_("Surveyor"),
        required=False,
        empty_label=_("Not yet assigned"),
    )
    society = forms.CharField(label=_("Or an outside society"), required=False, max_length=100)
    docks = forms.BooleanField(label=_("She docks"), required=False)
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0)

    def __init__(
        self,
        data: Any,
        record: Ship | Visit,
        *,
        user: User,
        today: date,
        initial: Mapping[str, Any] | None = None,
    ) -> None:
        self.visit = record if isinstance(record, Visit) else None
        self.ship = record.ship if isinstance(record, Visit) else record
        self.user, self.today = user, today
        booked = {name: getattr(self.visit, name, None) for name in self.base_fields}
        initial = {**booked, **(initial or {}), "revision": self.ship.revision}
        super().__init__(data, initial=initial, label_suffix="")
        self.prepare()
        first_day = self.typed("first_day")
        self.days = (first_day, self.typed("last_day") or first_day)
        self.by_others = bool(self.typed("society"))
        self.lines: list[Any] = [self.line_class(each, self) for each in self._proposals()]
        # The lines that were passed to the service, in their order.
        self.sent: list[Any] = []

    def prepare(self) -> None:
        """Drop or change the fields that this form does not share."""

    def typed(self, name: str) -> Any:
        """Return a field's value so far, or the visit's if it is not asked for. None if invalid."""
        if name not in self.fields:
            return self.initial.get(name)
        with suppress(forms.ValidationError):
            return self.fields[name].clean(self[name].value())
        return None

    def clean(self) -> None:
        if first_day := self.cleaned_data.get("first_day"):
            try:
                visits.check_days(first_day, self.days[1], self.today)
            except Refusal as refusal:
                self.add_error(refusal.field, str(refusal))

    def _proposals(self) -> list[Proposal]:
        if not self.days[0]:
            return []
        try:
            visits.check_days(*self.days, self.today)
        except Refusal:
            return []
        docks, records = bool(self.typed("docks")), load_one(self.ship)
        found = propose(
            records, *self.days, today=self.today, docks=docks, by_others=self.by_others
        )
        booked = self.visit.surveys.filter(state__in=Survey.UNFINISHED) if self.visit else []
        listed = [each.booking for each in found]
        return found + [_as_booked(survey) for survey in booked if survey not in listed]

    @property
    def shown(self) -> str:
        return " ".join(line.mark for line in self.lines)

    @property
    def groups(self) -> tuple[list[Line], list[Line]]:
        """Split the lines into those that the visit has or can credit, and the others."""
        main = [n for n in self.lines if n.in_visit or n.proposal.credit is Credit.YES]
        return main, [line for line in self.lines if line not in main]

    @property
    def notes(self) -> Iterator[Note]:
        return iter(())

    def is_ready(self) -> bool:
        """Say whether all is valid, and the user has seen every line as it now stands."""
        if not self.is_valid():
            return False
        if not all(line.seen for line in self.lines):
            text = _(
                "These days change the surveys. Nothing is saved yet: check them, and confirm."
            )
            self.add_error(None, text)
            return False
        return all([line.is_valid() for line in self.lines if line.open])  # noqa: C419, all show errors

    @property
    def answers(self) -> dict[str, Any]:
        typed = {k: v for k, v in self.cleaned_data.items() if k != "revision"}
        return typed | {"actor": self.user, "today": self.today}

    def perform(self) -> tuple[Visit, str]:
        """Call the service, and say what was done."""
        raise NotImplementedError


def _as_booked(survey: Survey) -> Proposal:
    """Keep a line for a survey of the visit that is no longer among her next ones."""
    text = _("It is booked for this visit, but is not the survey that she owes on these days.")
    return Proposal(
        certificate_kind=survey.certificate_kind,
        kinds=(survey.kind,),
        track=survey.track,
        credit=Credit.NO,
        reason=Reason(type_of(survey.certificate_kind).instrument, str(text)),
        booking=survey,
    )


class BookVisit(VisitForm):
    title, line_class = _("Book the visit"), BookingLine

    @property
    def notes(self) -> Iterator[Note]:
        if self.lines:
            first_day, last_day = self.days
            yield from outlook.clash_notes(self.typed("surveyor"), first_day, self.ship, last_day)
            if last_day < self.today:
                text = _("Those days have passed. Use them only to enter a visit already held.")
                yield Note(text, "warning")

    def chosen(self) -> list[VisitSurvey]:
        self.sent = [line for line in self.lines if line.open and line.cleaned_data["wanted"]]
        return [VisitSurvey(**line.naming) for line in self.sent]

    def perform(self) -> tuple[Visit, str]:
        visit = visits.book_visit(self.ship, **self.answers, surveys=self.chosen())
        return visit, self.booked()

    def booked(self) -> str:
        count = len(self.sent)
        return ngettext("%d survey is booked.", "%d surveys are booked.", count) % count


class MoveVisit(BookVisit):
    title = _("Move or change the visit")

    def perform(self) -> tuple[Visit, str]:
        assert self.visit
        return visits.move_visit(self.visit, **self.answers, surveys=self.chosen()), self.booked()


class CompleteVisit(VisitForm):
    title, line_class = _("Complete the visit"), OutcomeLine

    def prepare(self) -> None:
        for name in ("place", "surveyor", "society", "docks"):
            del self.fields[name]
        self.fields["last_day"].required = True
        for name in ("first_day", "last_day"):
            self.initial[name] = min(self.initial[name], self.today)

    @property
    def notes(self) -> Iterator[Note]:
        if self.visit and self.visit.first_day > self.today:
            text = _("It is booked for %s, which is still to come. Check the days.")
            yield Note(text % self.visit.days, "warning")

    def outcomes(self) -> list[Outcome]:
        lines = (line for line in self.lines if line.open)
        self.sent = [n for n in lines if n.in_visit or n.outcome.result != Result.NOT_HELD]
        return [line.outcome for line in self.sent]

    def perform(self) -> tuple[Visit, str]:
        assert self.visit
        visit = visits.complete_visit(self.visit, **self.answers, outcomes=self.outcomes())
        return visit, self.tally()

    def tally(self) -> str:
        results = [line.outcome.result for line in self.sent]
        counts = (f"{results.count(r)} {r.label.lower()}" for r in Result if r in results)
        return _("The visit is on record: %s.") % ", ".join(counts)


class RecordVisit(CompleteVisit):
    title, offers_all_passed = _("Record the visit"), True

    def prepare(self) -> None:
        del self.fields["surveyor"]
        society = self.fields["society"]
        society.label, society.required = _("Held by"), True

    def _proposals(self) -> list[Proposal]:
        self.by_others = True
        return super()._proposals()

    def perform(self) -> tuple[Visit, str]:
        visit = visits.record_visit(self.ship, **self.answers, outcomes=self.outcomes())
        return visit, self.tally()
