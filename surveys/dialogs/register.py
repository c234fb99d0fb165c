"""Dialogs of the register."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from regulations import parties
from regulations.certificates.scope import longest_exemption
from regulations.dates import spell
from regulations.imo import without_prefix
from ships import labels, services
from ships.models import Company, Flag, Ship
from ships.parties import accept_suggestions, suggested_flags
from ships.roles import REGISTRARS, Role
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField


def particular_fields() -> dict[str, forms.Field]:
    def formfield(field: Any, **kwargs: Any) -> Any:
        if isinstance(field, models.DateField):
            kwargs["form_class"] = DayField
        elif isinstance(field, models.FloatField):
            kwargs["widget"] = PlainNumberInput
        elif field.choices:
            kwargs["choices"] = [("", _("Not known")), *field.choices]
        elif field.is_relation:
            kwargs["empty_label"] = _("Not known")
        return field.formfield(**kwargs)

    fields = forms.fields_for_model(Ship, services.PARTICULARS, formfield_callback=formfield)
    # Typed by name: a list of every company would be too long to send.
    fields["company"] = forms.CharField(
        label=_("Company"), required=False, max_length=200, widget=CompanyInput
    )
    fields["other_type"].choices = [("", _("No other")), *labels.SHIP_TYPES.items()]
    fields["imo"] = ImoField(label=_("IMO number"), required=False)
    return fields


class PlainNumberInput(forms.NumberInput):
    def format_value(self, value: Any) -> str | None:
        return f"{value:.10g}" if isinstance(value, float) else super().format_value(value)


class ImoField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return without_prefix(super().to_python(value) or "")


class CompanyInput(forms.TextInput):
    template_name = "ui/company_input.html"
    SUGGESTED = 2000

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, {**attrs, "list": "sx-companies"})
        context["companies"] = Company.objects.values_list("name", flat=True)[: self.SUGGESTED]
        return context


def company_named(name: str) -> Company | None:
    if not name:
        return None
    return Company.objects.filter(name__iexact=name).first() or Company.objects.create(name=name)


def new_company_note(name: str | None) -> Iterator[Note]:
    if name and not Company.objects.filter(name__iexact=name).exists():
        text = _("“%(name)s” is a new company. Give it a contact, or nobody there is reminded.")
        yield Note(text % {"name": name}, "warning")


class RegisterShip(Dialog[None]):
    slug, title, roles, tone, wide = (
        "register-ship",
        _("Register a ship"),
        REGISTRARS,
        "primary",
        True,
    )

    under_construction = forms.BooleanField(label=_("Under construction"), required=False)

    def prepare(self) -> None:
        self.fields = particular_fields() | self.fields
        del self.fields["company_since"]

    def consequences(self) -> Iterator[Note]:
        yield Note(_("A name and one identifier are enough. Leave empty what you do not know."))
        yield from new_company_note(self.typed("company"))

    def perform(self) -> str:
        self.cleaned_data["company"] = company_named(self.cleaned_data["company"])
        ship = services.register_ship(**self.answers)
        self.goto = ship.get_absolute_url()
        return _("%(ship)s is in the register.") % {"ship": ship}


class EditParticulars(Dialog[Ship]):
    slug, title, model, roles, wide = "edit-ship", _("Edit particulars"), Ship, REGISTRARS, True

    reason = LongTextField(label=_("Reason"), required=False)

    def prepare(self) -> None:
        particulars = particular_fields()
        for field in particulars.values():
            # Only what this person changed is saved, whatever others did meanwhile.
            field.show_hidden_initial = True
        self.fields = particulars | self.fields
        self.initial |= forms.model_to_dict(self.ship, services.PARTICULARS)  # type: ignore[operator]
        self.initial["company"] = self.ship.company.name if self.ship.company else ""
        for name in (*services.BUILDING_DATES, "company_since"):
            self.fields[name].hidden_widget = HiddenDay

    def consequences(self) -> Iterator[Note]:
        yield from new_company_note(self.typed("company"))
        yield from self._change_of_company_notes()

    def _change_of_company_notes(self) -> Iterator[Note]:
        ship, name, since = self.ship, self.typed("company"), self.typed("company_since")
        typed = {"company_since": since} if since != ship.company_since else {}
        if name:
            typed["company"] = Company.objects.filter(name__iexact=name).first() or Company(pk=0)
        since = services.date_change_of_company(ship, typed, self.today).get("company_since")
        standing = ship.certificates.filter(state=Certificate.State.ISSUED).order_by("pk")
        ended = [
            str(each) for each in standing if since and each.ends_with_change_of_company(since)
        ]
        if since and ended:
            text = _("A change of company on %(day)s ends: %(certificates)s.")
            yield Note(text % {"day": spell(since), "certificates": "; ".join(ended)}, "danger")
        if ship.company and (name or "").casefold() != ship.company.name.casefold():
            for left in ship.company.certificates.filter(state=Certificate.State.ISSUED):
                text = _("%(certificate)s stays with %(company)s, and no longer counts for her.")
                yield Note(text % {"certificate": left, "company": ship.company}, "warning")

    def perform(self) -> str:
        changed = {k: self.cleaned_data[k] for k in self.changed_data if k in services.PARTICULARS}
        if "company" in changed:
            changed["company"] = company_named(changed["company"])
        reason = self.cleaned_data["reason"]
        services.update_particulars(self.ship, reason=reason, **self.who, **changed)
        return str(_("The particulars are saved."))


class HiddenDay(forms.HiddenInput):
    def format_value(self, value: Any) -> str | None:
        return value.isoformat() if isinstance(value, date) else super().format_value(value)


class ExemptBarge(Dialog[Ship]):
    slug, title, model, roles = "exempt-barge", _("Exempt the barge"), Ship, (Role.CERTIFIER,)

    granted_on = DayField(label=_("Granted on"))
    until = DayField(label=_("Until"))
    reason = LongTextField(label=_("The Administration's decision"))

    @classmethod
    def offered(cls, record: Ship, today: date) -> bool:
        return record.propulsion == "none" and record.state != Ship.State.WITHDRAWN

    def prepare(self) -> None:
        self.initial.update(granted_on=self.today, until=longest_exemption(self.today))

    def consequences(self) -> Iterator[Note]:
        yield Note(_("An unmanned barge without propulsion needs no survey while exempted (3.4)."))

    def perform(self) -> str:
        services.exempt_barge(self.ship, **self.answers)
        return str(_("The exemption is recorded."))


class AcceptSuggestedParties(Dialog[None]):
    slug, title, roles = "accept-parties", _("Accept the suggestions"), (Role.ADMINISTRATOR,)

    which = forms.ChoiceField(
        label=_("Mark as Parties"),
        choices={
            "flown": _("The listed flags that ships in the register fly"),
            "all": _("Every listed flag"),
        },
    )

    def prepare(self) -> None:
        self.initial["which"] = "flown" if suggested_flags(only_flown=True).exists() else "all"

    def consequences(self) -> Iterator[Note]:
        if names := ", ".join(flag.name for flag in self._chosen()):
            text = _("Certificates can then be issued under: %(flags)s (regulation 7.4).")
            yield Note(text % {"flags": names})
        else:
            yield Note(_("None of those is waiting for a mark."))
        text = _(
            "The suggestions come from %(source)s, which is not IMO's own. A flag that you have "
            "marked stays as it is, and one that is not listed stays unmarked."
        )
        yield Note(text % {"source": parties.SOURCE}, "warning")

    def perform(self) -> str:
        marked = accept_suggestions(self._chosen(), user=self.user)
        self.goto = reverse("admin:ships_flag_changelist")
        return _("Flags marked as Parties: %(count)d.") % {"count": len(marked)}

    def _chosen(self) -> models.QuerySet[Flag]:
        return suggested_flags(only_flown=self.typed("which") != "all")
