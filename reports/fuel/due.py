"""The list of the fuel reports that are still due."""

from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from reports.fuel.listing import Year
from reports.lists.due import DueList
from surveys.models import DueKind


class YearOfData(Year):
    def condition(self, value: int, today: date) -> Q:
        # An item's key ends with the last day of its period.
        return Q(key__contains=f":{value}-")


class FuelDueList(DueList):
    route, title = "fuel-due-list", _("Fuel reports due")

    year = YearOfData()
    kind = booked = unconfirmed = None  # type: ignore[assignment]
    shortcuts = [(_("Overdue"), {"state": "overdue"}), (_("Open"), {"state": "open"})]

    def everything(self) -> QuerySet[Any]:
        return super().everything().filter(kind__in=[DueKind.FUEL_REPORT, DueKind.FUEL_HANDOVER])
