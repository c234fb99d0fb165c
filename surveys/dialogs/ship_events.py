from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from regulations.annex_i.special_area import CAVEAT, in_special_area
from ships.dialog import Note
from ships.fields import DayField, LongTextField
from ships.models import Flag, Ship
from ships.positions import parse_latitude, parse_longitude, spell_position
from ships.roles import REGISTRARS, WORKERS, Role
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.due.dossier import load_one
from surveys.due.status import status_on
from surveys.models import Incident
from surveys.services import ship_events


def ending_notes(ship: Ship) -> Iterator[Note]:
    for certificate in ship.certificates.filter(state=Certificate.State.ISSUED):
        yield Note(
            _("%(certificate)s ceases on that day.") % {"certificate": certificate}, "warning"
        )


class CoordinateField(forms.CharField):
    def __init__(self, parse: Callable[[str], float], *, label: Any, example: str) -> None:
        widget = forms.TextInput(
            {"placeholder": example.replace(", ", " or "), "autocomplete": "off"}
        )
        super().__init__(label=label, required=False, max_length=40, widget=widget)
        self.parse = parse

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return self.parse(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ReportIncident(ShipDialog):
    slug, title = "report-incident", _("Report a defect, accident or repair")
    roles = (*WORKERS, Role.COMPANY)

    kind = forms.ChoiceField(
        label=_("What happened"), choices=Incident.Kind.choices, initial="defect"
    )
    occurred_on = DayField(label=_("Date"))
    description = LongTextField(label=_("Description"))
    latitude = CoordinateField(parse_latitude, label=_("Latitude"), example="57.7467, 57°44.8′N")
    longitude = CoordinateField(parse_longitude, label=_("Longitude"), example="-6.4167, 6°25′W")
    partial = forms.BooleanField(label=_("A partial survey will do"), required=False, initial=True)

    def prepare(self) -> None:
        self.initial["occurred_on"] = self.today
        if not self.user.in_office:
            del self.fields["partial"]

    def consequences(self) -> Iterator[Note]:
        yield Note(_("This raises an additional survey. No date moves (regulation 5.1.5)."))
        # Not `typed`, which takes the equator and the prime meridian for empty.
        with suppress(ValueError):
            latitude = parse_latitude(self["latitude"].value() or "")
            longitude = parse_longitude(self["longitude"].value() or "")
            area = in_special_area(latitude, longitude, self.typed("occurred_on") or self.today)
            text = f"{spell_position(latitude, longitude)}: {area.reason.text} (Annex I). {CAVEAT}"
            yield Note(text, "warning" if area.applies else "info")

    def perform(self) -> str:
        ship_events.report_incident(self.ship, **self.answers)
        return str(_("The report is recorded, and an additional survey is requested."))


class EnterService(ShipDialog):
    slug, title, transition, roles = (
        "enter-service",
        _("Enter service"),
        "enter_service",
        REGISTRARS,
    )

    delivered_on = DayField(label=_("Delivered on"))

    def prepare(self) -> None:
        self.initial["delivered_on"] = min(self.ship.delivery_date or self.today, self.today)

    def consequences(self) -> Iterator[Note]:
        if status_on(load_one(self.ship), self.today).iapp.status not in ("valid", "not_required"):
            text = _("She has no valid IAPP certificate. The initial survey comes first (5.1.1).")
            yield Note(text, "danger")

    def perform(self) -> str:
        ship_events.enter_service(self.ship, **self.answers)
        return str(_("She is in service."))


class LayUp(ReasonDialog[Ship], ShipDialog):
    slug, title, transition, roles = "lay-up", _("Lay up"), "lay_up", REGISTRARS
    service, done = ship_events.lay_up, _("She is laid up.")
    effect = _("Lay-up stops no clock: her windows and her expiry stay as they are.")

    reason = LongTextField(label=_("Reason"), required=False)


class Reactivate(ReasonDialog[Ship], ShipDialog):
    slug, title, transition, roles = "reactivate", _("Return to service"), "reactivate", REGISTRARS
    service, done = ship_events.reactivate, _("She is in service again.")

    reason = LongTextField(label=_("Reason"), required=False)

    def consequences(self) -> Iterator[Note]:
        standing = status_on(load_one(self.ship), self.today).iapp
        if standing.status not in ("valid", "not_required"):
            yield Note(str(standing.reason), "danger")


class ChangeFlag(ShipDialog):
    slug, title, roles, tone = "change-flag", _("Change flag"), ship_events.ENDERS, "danger"

    flag = forms.ModelChoiceField(Flag.objects.all(), label=_("New flag"))
    on = DayField(label=_("From"))
    port_of_registry = forms.CharField(label=_("Port of registry"), required=False, max_length=100)
    official_number = forms.CharField(label=_("Official number"), required=False, max_length=40)
    call_sign = forms.CharField(label=_("Call sign"), required=False, max_length=20)

    def prepare(self) -> None:
        self.initial["on"] = self.today

    def consequences(self) -> Iterator[Note]:
        yield from ending_notes(self.ship)
        text = _(
            "The new flag issues only once satisfied that she complies, so an initial survey falls "
            "due. The old flag sends its certificates and reports if asked within three months "
            "(regulation 9.9.3)."
        )
        yield Note(text)

    def perform(self) -> str:
        ship_events.change_flag(self.ship, **self.answers)
        return str(_("Her flag is changed. She needs an initial survey for new certificates."))


class WithdrawFromService(ShipDialog):
    slug, title, transition = "withdraw-ship", _("Withdraw from service"), "withdraw"
    roles, tone = ship_events.ENDERS, "danger"

    on = DayField(label=_("From"))
    reason = LongTextField(label=_("Reason"))

    def prepare(self) -> None:
        self.initial["on"] = self.today

    def consequences(self) -> Iterator[Note]:
        yield from ending_notes(self.ship)
        yield Note(_("Her booked surveys are cancelled. This cannot be undone."), "warning")

    def perform(self) -> str:
        ship_events.withdraw_from_service(self.ship, **self.answers)
        return str(_("She is withdrawn from service. No further survey or certificate is needed."))
