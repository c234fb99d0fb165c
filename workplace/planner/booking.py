"""The page that books the windows ticked in the planner."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from regulations.certificates.table import type_of
from regulations.reasons import Refusal
from ships.models import User
from ships.models.users import with_role
from ships.roles import Role
from surveys import outlook
from surveys.due.records import load_one
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS
from surveys.proposals import Proposal, propose
from surveys.services.batch_booking import Booking, VisitBooking, book_several
from surveys.services.booking import BOOKERS, BookingsRefused, check_day
from surveys.services.visits import VisitSurvey
from ui.dialogs import Note
from ui.fields import DayField
from ui.pages import for_roles, render_page, user_of
from workplace.planner.views import PAGE
from workplace.planner.windows import closing_with, on_board_windows


class RowForm(forms.Form):
    kind = forms.ChoiceField(label=gettext_lazy("Survey"))
    scheduled_for = DayField(label=gettext_lazy("Date"))
    surveyor = forms.TypedChoiceField(label=gettext_lazy("Surveyor"), required=False, coerce=int)
    place = forms.CharField(label=gettext_lazy("Place"), required=False, max_length=100)

    def __init__(
        self,
        data: Any,
        item: DueItem,
        surveyors: dict[int, User],
        today: date,
        others: Sequence[DueItem] = (),
    ) -> None:
        items = [item, *others]
        first_day = max(today, *(each.opens or today for each in items))
        super().__init__(data, prefix=str(item.pk), initial={"scheduled_for": first_day})
        self.item, self.items, self.today = item, items, today
        self.surveyors, self.notes = surveyors, list[Note]()
        choices = {
            "kind": [(kind, Survey.Kind(kind).label) for kind in _kinds_of(item)],
            "surveyor": [("", _("Not yet assigned")), *surveyors.items()],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]
        if len(items) > 1:
            del self.fields["kind"]

    def clean_scheduled_for(self) -> date:
        day: date = self.cleaned_data["scheduled_for"]
        try:
            check_day(day, self.today, "scheduled_for")
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        return day

    @cached_property
    def booking(self) -> Booking | VisitBooking:
        typed = {**self.cleaned_data, "surveyor": self.surveyors.get(self.cleaned_data["surveyor"])}
        item = self.item
        if len(self.items) == 1:
            which: dict[str, Any] = {"certificate_kind": item.certificate_kind, "track": item.track}
            return Booking(ship=item.ship, **typed, **which)
        day = typed["scheduled_for"]
        proposals = propose(load_one(item.ship), day, day, today=self.today)
        surveys = dict.fromkeys(_survey_for(each, proposals) for each in self.items)
        return VisitBooking(ship=item.ship, surveys=list(surveys), **typed)


def _kinds_of(item: DueItem) -> Sequence[str]:
    if item.kind != DueKind.ANNUAL_OR_INTERMEDIATE:
        return [item.kind]
    return next(t.kinds for t in type_of(item.certificate_kind).tracks if t.name == item.track)


def _survey_for(item: DueItem, proposals: list[Proposal]) -> VisitSurvey:
    """Name the item's survey as it would be held on the day, which may answer two of them."""
    kinds, which = _kinds_of(item), (item.certificate_kind, item.track)
    own = (p for p in proposals if (p.certificate_kind, p.track) == which)
    kind = next((p.kind for p in own if not set(kinds).isdisjoint(p.kinds)), kinds[0])
    return VisitSurvey(certificate_kind=item.certificate_kind, kind=kind, track=item.track)


@for_roles(*BOOKERS)
def book(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    ids = [
        pk for pk in request.GET.getlist("item") if pk.isascii() and pk.isdigit() and len(pk) < 19
    ]
    items = DueItem.objects.visible_to(user).filter(pk__in=ids[:PAGE], kind__in=WINDOW_KINDS)
    surveyors, data = with_role(Role.SURVEYOR).in_bulk(), request.POST or None
    unbooked = on_board_windows(today).filter(booked_for=None)
    groups = closing_with(list(items.select_related("ship").by_urgency()), unbooked)
    rows = [RowForm(data, first, surveyors, today, others) for first, *others in groups]
    if not rows:
        messages.warning(request, _("Tick the windows that you want to book."))
        return redirect("planner")
    warned = ""
    if data and all([row.is_valid() for row in rows]):  # noqa: C419, every row shows its errors
        warned = _warn(rows)
        # Warnings are shown once before anything is booked, and again if they change.
        if data.get("warned", "") == warned or not warned:
            try:
                booked = book_several([row.booking for row in rows], actor=user, today=today)
            except BookingsRefused as refused:
                for index, refusal in refused.refusals.items():
                    rows[index].add_error(None, str(refusal))
            else:
                done = ngettext("%d survey is booked.", "%d surveys are booked.", len(booked))
                messages.success(request, done % len(booked))
                return redirect("planner")
    faulty = any(row.errors for row in rows)
    context = {"title": _("Book surveys"), "rows": rows, "warned": warned, "refused": faulty}
    return render_page(request, "workplace/planner/book.html", context)


def _warn(rows: list[RowForm]) -> str:
    """Give each row its warnings, and return a mark that stands for all of them."""
    bookings = [row.booking for row in rows]
    ships = Counter(
        (s, day) for s, day, _ship in {(b.surveyor, b.scheduled_for, b.ship) for b in bookings}
    )
    for row, booking in zip(rows, bookings, strict=True):
        day, surveyor = booking.scheduled_for, booking.surveyor
        notes = []
        for each in booking.surveys if isinstance(booking, VisitBooking) else [booking]:
            own = outlook.booking_notes(
                booking.ship, each.kind, day, each.certificate_kind, each.track
            )
            notes += own if each is booking else [Note(f"{each}: {n.text}", n.tone) for n in own]
        notes += outlook.clash_notes(surveyor, day, booking.ship)
        if surveyor and ships[surveyor, day] > 1:
            text = _("%(surveyor)s has another ship on this page that day.")
            notes.append(Note(text % {"surveyor": surveyor}, "warning"))
        row.notes = [note for note in notes if note.tone != "info"]
    return " ".join(
        f"{row.prefix}:{row.booking.scheduled_for}:{len(row.notes)}" for row in rows if row.notes
    )
