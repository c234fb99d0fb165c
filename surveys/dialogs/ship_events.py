"""Dialogs for a ship's incidents, entry into service, lay-up, change of flag and withdrawal."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from certificates.models import Certificate
from common.positions import parse_latitude, parse_longitude, spell_position
from regulations.annex_i.special_area import CAVEAT, in_special_area
from regulations.certificates.scope import check_party
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import Flag, Office, Ship
from ships.roles import REGISTRARS, WORKERS, Role
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.due.records import load_one
from surveys.due.status import status_on
from surveys.models import Incident, Survey
from surveys.services import flag_changes, ship_events
from surveys.services.certification import surveys_of_certificate
from ui.dialogs import Note
from ui.fields import DayField, LongTextField


def ending_notes(
    ship: Ship, surveys: Iterable[Survey] = (), ground: str = "out_of_service"
) -> Iterator[Note]:
    """Name each certificate that ceases, and each of `surveys`, which are cancelled."""
    if ending := ledger.ended_by(ship, ground):
        text = _("This ends her certificates on that day: %(certificates)s.")
        yield Note(text % {"certificates": _listed(map(_certificate_name, ending))}, "danger")
    yield from _cancelling_notes(surveys)


def _cancelling_notes(surveys: Iterable[Survey]) -> Iterator[Note]:
    if names := _listed(map(_survey_name, surveys)):
        yield Note(_("This cancels: %(surveys)s.") % {"surveys": names}, "warning")


def _certificate_name(certificate: Certificate) -> str:
    return f"{certificate.title or certificate.get_kind_display()} {certificate.number}".strip()


def _survey_name(survey: Survey) -> str:
    if survey.started_on:
        text, day = _("%(survey)s, begun on %(day)s"), survey.started_on
    elif survey.scheduled_for:
        text, day = _("%(survey)s, booked for %(day)s"), survey.scheduled_for
    else:
        text, day = _("%(survey)s, requested on %(day)s"), survey.requested_on
    return text % {"survey": survey, "day": spell(day)}


def _listed(names: Iterable[str]) -> str:
    return "; ".join(names)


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
    reason = LongTextField(label=_("Reason"))

    def prepare(self) -> None:
        self.initial["on"] = self.today

    def consequences(self) -> Iterator[Note]:
        yield from ending_notes(self.ship, surveys_of_certificate(self.ship), "change_of_flag")
        if (flag := self.typed("flag")) and Office.current().kind != Office.Kind.MANAGER:
            try:
                check_party(flag.name, flag.is_party, flag.code)
            except Refusal as refusal:
                yield Note(str(refusal), "warning")
        text = _(
            "The new flag issues only once satisfied that she complies. The old flag sends its "
            "certificates and reports if asked within three months (regulation 9.9.3). "
            "Only a certifier can void this change."
        )
        yield Note(text)

    def perform(self) -> str:
        ship_events.change_flag(self.ship, **self.answers)
        return str(_("Her flag is changed. She needs new certificates from her new flag."))


class VoidFlagChange(ShipDialog):
    slug, title = "void-flag-change", _("Void the change of flag")
    roles, tone = (Role.CERTIFIER,), "danger"

    # Names the change that was shown, so that confirming twice cannot void the one before it.
    on = forms.DateField(widget=forms.HiddenInput, required=False)
    reason = LongTextField(label=_("Reason"))

    @classmethod
    def offered(cls, record: Ship, today: date) -> bool:
        return record.flag_since is not None and super().offered(record, today)

    def prepare(self) -> None:
        self.initial["on"] = self.ship.flag_since and self.ship.flag_since.isoformat()

    def consequences(self) -> Iterator[Note]:
        voiding = flag_changes.plan_voiding(self.ship, self.typed("on"))
        restored = [
            f"{label}: {now or '—'} → {then or '—'}"
            for label, (now, then) in voiding.particulars.items()
        ]
        text = _("%(change)s: this voids it, and both acts stay in her history.")
        yield Note(text % {"change": voiding.flag_change})
        if restored:
            yield Note(_("This puts back: %(particulars)s.") % {"particulars": _listed(restored)})
        if names := _listed(map(_certificate_name, voiding.certificates)):
            text = _(
                "These stand again as if they had never ceased, with the same PDFs and QR codes: "
                "%(certificates)s."
            )
            yield Note(text % {"certificates": names})
        standing = voiding.iapp_standing(self.today)
        if standing.status not in ("valid", "not_required"):
            text = _("She will still have no valid IAPP certificate. %(why)s")
            yield Note(text % {"why": standing.reason}, "danger")
        yield from _cancelling_notes(voiding.needless_surveys)
        yield from (Note(text, "warning") for text in self._not_restored(voiding))
        yield Note(_("Mail and copies that have been sent are not recalled."), "warning")

    def perform(self) -> str:
        self.warnings += self._not_restored(flag_changes.plan_voiding(self.ship, self.typed("on")))
        flag_changes.void_flag_change(self.ship, **self.answers)
        return str(_("The change of flag is void, and what it ended stands again."))

    def _not_restored(self, voiding: flag_changes.Voiding) -> Iterator[str]:
        if names := _listed(map(_survey_name, voiding.flag_change.cancelled_surveys.all())):
            yield _("Not restored, so book again: %(surveys)s.") % {"surveys": names}


class WithdrawFromService(ShipDialog):
    slug, title, transition = "withdraw-ship", _("Withdraw from service"), "withdraw"
    roles, tone = ship_events.ENDERS, "danger"

    on = DayField(label=_("From"))
    reason = LongTextField(label=_("Reason"))

    def prepare(self) -> None:
        self.initial["on"] = self.today

    def consequences(self) -> Iterator[Note]:
        yield from ending_notes(
            self.ship, self.ship.surveys.filter(state__in=Survey.UNFINISHED, company=None)
        )
        yield Note(_("This cannot be undone."), "warning")

    def perform(self) -> str:
        ship_events.withdraw_from_service(self.ship, **self.answers)
        return str(_("She is withdrawn from service. No further survey or certificate is needed."))
