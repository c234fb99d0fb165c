"""The fleet's windows on one time axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from django import forms
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from regulations.certificates.table import TYPES
from regulations.dates import DAY, MONTHS, add_months
from reports.lists.fleet import FleetFilter
from surveys.models import DueItem, DueKind
from surveys.models.due import WINDOW_KINDS

BOOKINGS = {"": _("Any"), "no": _("Not booked"), "yes": _("Booked")}
HORIZONS = {
    "3": _("Three months"),
    "": _("Six months"),
    "12": _("Twelve months"),
    "24": _("Two years"),
}
DEFAULT_MONTHS = 6
# That of the intermediate survey of class, with a month to spare.
LONGEST_WINDOW_MONTHS = 19


class PlannerFilter(FleetFilter):
    months = forms.ChoiceField(label=_("Ahead"), choices=HORIZONS, required=False)
    booked = forms.ChoiceField(label=_("Booking"), choices=BOOKINGS, required=False)

    @property
    def axis(self) -> "Axis":
        months = int(self.chosen.get("months", DEFAULT_MONTHS))
        this_month = self.today.replace(day=1)
        return Axis(add_months(this_month, -1), add_months(this_month, months + 1) - DAY)

    def windows(self) -> QuerySet[DueItem]:
        """Find one window for each ship and closing day. `closing_with` finds the others."""
        items = self.every_window()
        earlier = items.filter(
            ship=OuterRef("ship"), closes=OuterRef("closes"), pk__lt=OuterRef("pk")
        )
        first = self.narrow(items).filter(~Exists(earlier))
        return first.select_related("ship", "survey__surveyor", "survey__visit").order_by(
            "closes", "pk"
        )

    def every_window(self) -> QuerySet[DueItem]:
        end = self.axis.last_day
        # A bottom inspection has no first day. The bound on `closes` only serves the index.
        in_view = Q(opens__lte=end) | Q(kind=DueKind.BOTTOM, closes__lte=end)
        items = on_board_windows(self.today).filter(
            in_view, closes__lte=add_months(end, LONGEST_WINDOW_MONTHS)
        )
        if booked := self.chosen.get("booked"):
            items = items.filter(booked_for__isnull=booked == "no")
        return items


def on_board_windows(today: date) -> QuerySet[DueItem]:
    ashore = [kind for kind, type in TYPES.items() if type.of_company or not type.is_surveyed]
    items = DueItem.objects.outstanding(today).filter(kind__in=WINDOW_KINDS, unconfirmed=False)
    return items.exclude(certificate_kind__in=ashore)


def closing_with(first: Sequence[DueItem], among: QuerySet[DueItem]) -> list[list[DueItem]]:
    """Give each item those of her others that close on the same day, in one query."""
    groups = {(item.ship_id, item.closes): [item] for item in first}
    others = among.filter(ship__in={item.ship_id for item in first})
    for item in others.select_related("survey__surveyor", "survey__visit").order_by("pk"):
        group = groups.get((item.ship_id, item.closes), [item])
        if item not in group:
            group.append(item)
    return list(groups.values())


@dataclass(frozen=True)
class Axis:
    first_day: date
    last_day: date

    def at(self, day: date) -> float:
        """Return where the day begins, in per cent of the axis."""
        days = (self.last_day - self.first_day).days + 1
        return round(min(max((day - self.first_day).days / days, 0), 1) * 100, 2)

    def mark(self, day: date | None) -> str:
        return f"left:{self.at(day)}%" if day and self.first_day <= day <= self.last_day else ""

    def bar(self, first_day: date, last_day: date) -> str:
        left, right = self.at(first_day), self.at(last_day + DAY)
        return f"left:{left}%;width:{right - left:.2f}%" if right > left else ""

    @property
    def months(self) -> list[tuple[str, str]]:
        starts = [d for n in range(27) if (d := add_months(self.first_day, n)) <= self.last_day]
        shown = [day for day in starts if len(starts) < 10 or day.month % 3 == 1]
        return [(str(d.year) if d.month == 1 else MONTHS[d.month - 1], self.mark(d)) for d in shown]
