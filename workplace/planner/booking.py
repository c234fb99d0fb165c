"""The page that books the windows ticked in the planner."""

from collections import Counter
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from ships.models import User
from ships.models.users import with_role
from ships.roles import Role
from surveys import outlook
from surveys.models import DueItem, DueKind, Survey
from surveys.models.due import WINDOW_KINDS
from surveys.services.batch_booking import Booking, BookingsRefused, book_several
from surveys.services.booking import BOOKERS
from ui.dialogs import Note
from ui.fields import DayField
from ui.pages import for_roles, render_page, user_of
from workplace.planner.views import PAGE


class RowForm(forms.Form):
    kind = forms.ChoiceField(label=gettext_lazy("Survey"))
    scheduled_for = DayField(label=gettext_lazy("Date"))
    surveyor = forms.TypedChoiceField(label=gettext_lazy("Surveyor"), required=False, coerce=int)
    place = forms.CharField(label=gettext_lazy("Place"), required=False, max_length=100)

    def __init__(self, data: Any, item: DueItem, surveyors: dict[int, User], today: date) -> None:
        first_day = max(today, item.opens or today)
        super().__init__(data, prefix=str(item.pk), initial={"scheduled_for": first_day})
        self.item, self.surveyors, self.notes = item, surveyors, list[Note]()
        either = item.kind == DueKind.ANNUAL_OR_INTERMEDIATE
        kinds = ["annual", "intermediate"] if either else [item.kind]
        choices = {
            "kind": [(kind, Survey.Kind(kind).label) for kind in kinds],
            "surveyor": [("", _("Not yet assigned")), *surveyors.items()],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]

    @property
    def booking(self) -> Booking:
        surveyor = self.surveyors.get(self.cleaned_data["surveyor"])
        return Booking(ship=self.item.ship, **{**self.cleaned_data, "surveyor": surveyor})


@for_roles(*BOOKERS)
def book(request: HttpRequest) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    ids = [
        pk for pk in request.GET.getlist("item") if pk.isascii() and pk.isdigit() and len(pk) < 19
    ]
    items = DueItem.objects.visible_to(user).filter(pk__in=ids[:PAGE], kind__in=WINDOW_KINDS)
    surveyors, data = with_role(Role.SURVEYOR).in_bulk(), request.POST or None
    rows = [RowForm(data, i, surveyors, today) for i in items.select_related("ship").by_urgency()]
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
        notes = [*outlook.booking_notes(booking.ship, booking.kind, day)]
        notes += outlook.clash_notes(surveyor, day, booking.ship)
        if surveyor and ships[surveyor, day] > 1:
            text = _("%(surveyor)s has another ship on this page that day.")
            notes.append(Note(text % {"surveyor": surveyor}, "warning"))
        row.notes = [note for note in notes if note.tone != "info"]
    return " ".join(
        f"{row.prefix}:{row.booking.scheduled_for}:{len(row.notes)}" for row in rows if row.notes
    )
