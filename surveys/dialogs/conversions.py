"""Dialogs for major conversions and waivers of the EEDI."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from ships.models import Ship
from ships.roles import Role
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.models import Conversion, Waiver
from surveys.services import conversions, waivers
from surveys.services.efficiency_surveys import efficiency_of
from ui.dialogs import Note
from ui.fields import DayField, LongTextField

TREATMENTS = {
    "converted": _("A major conversion"),
    "rebuilt": _("Newly built, with a survey"),
    "unsurveyed": _("Newly built, no survey needed"),
}


class RecordConversion(ShipDialog):
    slug, title = "record-conversion", _("Record a major conversion")
    roles, wide = conversions.RECORDERS, True

    description = LongTextField(
        label=_("What changes"),
        help_text=_(
            "Major: a substantial change of dimensions, capacity or engine power, a change of "
            "type, a much longer life, or one that could take her over her required index. "
            "Give her particulars below as they are afterwards."
        ),
    )
    contract_date = DayField(label=_("Conversion contract, if any"), required=False)
    started_on = DayField(label=_("Work started on"))
    partial = forms.BooleanField(label=_("A partial survey is enough"), required=False)
    treatment = forms.ChoiceField(
        label=_("The Administration treats it as"), choices=list(TREATMENTS.items())
    )
    decision = LongTextField(
        label=_("The Administration's decision"),
        required=False,
        help_text=_("Its reference and reasons, if she is treated as newly built (5.4.3)."),
    )
    part_ii_unaffected = forms.BooleanField(
        label=_("SEEMP Part II is not affected"),
        required=False,
        help_text=_("If she is treated as newly built, it is otherwise to be revised."),
    )

    @classmethod
    def offered(cls, record: Ship, today: date) -> bool:
        return record.state in (Ship.State.IN_SERVICE, Ship.State.LAID_UP)

    def prepare(self) -> None:
        self.fields |= forms.fields_for_model(Ship, Conversion.CHANGEABLE)
        self.order_fields(["description", "contract_date", "started_on", "treatment"])
        self.order_fields([*list(self.fields)[:4], *Conversion.CHANGEABLE])
        for name in Conversion.CHANGEABLE:
            value = getattr(self.ship, name)
            self.initial[name] = f"{value:.10g}" if isinstance(value, float) else value
        self.initial.update(started_on=self.today, treatment="converted")

    def decisions(self) -> dict[str, Any]:
        treatment = self.typed("treatment") or "converted"
        return {"newly_built": treatment != "converted", "survey_needed": treatment != "unsurveyed"}

    def consequences(self) -> Iterator[Note]:
        efficiency = efficiency_of(self.ship, self.today)
        started_on = self.typed("started_on") or self.today
        conversions.check_conversion(efficiency, started_on, self.typed("contract_date"))
        after: dict[str, Any] = {
            name: self.typed(name) or self.fields[name].to_python("")
            for name in Conversion.CHANGEABLE
        }
        follows = conversions.consequence_of(efficiency, after, **self.decisions())
        yield Note(f"{follows.reason}.")
        if follows.survey:
            yield Note(_("That survey is raised now, and a new IEE certificate follows it."))
        if efficiency.waiver:
            yield Note(_("A conversion from 2017 ends her waiver (regulation 19.5)."), "warning")

    def perform(self) -> str:
        answers = self.answers
        del answers["treatment"]
        conversion = conversions.record_conversion(self.ship, **answers, **self.decisions())
        return _("The conversion is recorded. %(next)s.") % {"next": conversion.consequence}


class VoidConversion(ReasonDialog[Conversion]):
    slug, title, model = "void-conversion", _("Void the conversion"), Conversion
    roles, tone = (Role.CERTIFIER,), "danger"
    service, done = conversions.void_conversion, _("The conversion is void.")
    effect = _(
        "For one entered by mistake. Her earlier particulars return, its survey is cancelled, "
        "and the technical files entered since are voided."
    )

    @classmethod
    def offered(cls, record: Conversion, today: date) -> bool:
        return not record.voided_on


class MarkPartIiUnaffected(ReasonDialog[Conversion]):
    slug, title, model = "conversion-part-ii", _("Its effect on Part II"), Conversion
    roles, field_order = (Role.CERTIFIER,), ["part_ii_unaffected"]
    service, done = conversions.mark_part_ii_unaffected, _("Its effect on Part II is recorded.")
    effect = _(
        "If the conversion changes how her fuel data are collected or reported, Part II of her "
        "SEEMP is to be revised and confirmed again (regulation 5.4.3)."
    )

    part_ii_unaffected = forms.BooleanField(
        label=_("SEEMP Part II is not affected"), required=False
    )

    @classmethod
    def offered(cls, record: Conversion, today: date) -> bool:
        return record.newly_built and not record.voided_on

    def prepare(self) -> None:
        self.initial["part_ii_unaffected"] = self.record.part_ii_unaffected


class RecordWaiver(ShipDialog):
    slug, title, listed = "record-waiver", _("Record a waiver of the EEDI"), False
    roles = (Role.CERTIFIER,)

    granted_on = DayField(label=_("Granted on"))
    reason = LongTextField(label=_("The Administration's reason and reference"))

    def prepare(self) -> None:
        self.initial["granted_on"] = self.today

    def consequences(self) -> Iterator[Note]:
        waivers.check_waivable(efficiency_of(self.ship, self.today))
        yield Note(_("Her EEXI and SEEMP are not waived. IMO must be told at once (19.6)."))

    def perform(self) -> str:
        waivers.record_waiver(self.ship, **self.answers)
        return str(_("The waiver is recorded. Telling IMO is now due."))


class WithdrawWaiver(ReasonDialog[Waiver]):
    slug, title, model = "withdraw-waiver", _("Withdraw the waiver"), Waiver
    roles, tone = (Role.CERTIFIER,), "danger"
    service, done = waivers.withdraw_waiver, _("The waiver has ended. Telling IMO is now due.")
    effect = _("The EEDI applies to her again from today, and IMO must be told (regulation 19.6).")

    @classmethod
    def offered(cls, record: Waiver, today: date) -> bool:
        return not record.ended_on


class SuspendWaiver(WithdrawWaiver):
    slug, title = "suspend-waiver", _("Suspend the waiver")
    service, done = waivers.suspend_waiver, _("The waiver is suspended. Telling IMO is now due.")
    effect = _(
        "The EEDI applies to her again from today, and IMO must be told (regulation 19.6). "
        "When the suspension ends, record the waiver again."
    )


class DeclineWaiver(ShipDialog):
    slug, title, listed = "decline-waiver", _("Decline a waiver"), False
    roles = (Role.CERTIFIER,)

    declined_on = DayField(label=_("Declined on"))
    reason = LongTextField(label=_("The Administration's reason and reference"))

    def prepare(self) -> None:
        self.initial["declined_on"] = self.today

    def consequences(self) -> Iterator[Note]:
        waivers.check_declinable(efficiency_of(self.ship, self.today))
        yield Note(_("The EEDI still applies to her. IMO must be told at once (19.6)."))

    def perform(self) -> str:
        waivers.decline_waiver(self.ship, **self.answers)
        return str(_("The decision is recorded. Telling IMO is now due."))
