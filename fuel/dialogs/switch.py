"""The dialog that turns fuel reports on or off."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from fuel.records import first_year
from fuel.services.switch import follow_fuel
from regulations.dates import spell
from regulations.fuel.deadlines import report_due, statement_due
from ships.models import Office
from ships.roles import Role
from ui.dialogs import Dialog, Note


class FollowFuel(Dialog[None]):
    slug, title, roles = "follow-fuel", _("Turn fuel reports on or off"), (Role.ADMINISTRATOR,)

    on = forms.BooleanField(
        label=_("Follow fuel reports, the CII and the Statement of Compliance"), required=False
    )

    def prepare(self) -> None:
        self.since = Office.current().fuel_since
        self.initial["on"] = True

    def consequences(self) -> Iterator[Note]:
        if not self.typed("on"):
            yield Note(_("Nobody is reminded of reports. The records stay."), "warning")
            return
        year = first_year(self.since or self.today)
        text = _(
            "Each ship of 5,000 GT or over reports %(year)d by %(report)s, and may not trade "
            "without its Statement after %(statement)s. Earlier years may be entered, and are "
            "never overdue."
        )
        days = {"report": spell(report_due(year)), "statement": spell(statement_due(year))}
        yield Note(text % {"year": year, **days})

    def perform(self) -> str:
        follow_fuel(self.cleaned_data["on"], **self.who)
        return str(
            _("Fuel reports are on.") if self.cleaned_data["on"] else _("Fuel reports are off.")
        )
