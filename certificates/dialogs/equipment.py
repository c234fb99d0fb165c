"""Dialogs for what the IAPP supplement records."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from ships import equipment
from ships.models import EmissionRecord, Engine, Installation, Ship
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField

Kind = Installation.Kind


class EquipmentDialog(Dialog[Any]):
    roles, listed = equipment.KEEPERS, False

    def ask(self, item: Any, names: Sequence[str], *, every_one: bool = False) -> None:
        for name in names:
            field = item._meta.get_field(name)
            day = {"form_class": DayField} if isinstance(field, models.DateField) else {}
            self.fields[name] = field.formfield(**day)
            self.fields[name].required |= every_one
            self.initial[name] = getattr(item, name)

    def consequences(self) -> Iterator[Note]:
        held = ledger.latest(self.ship)
        if held and held.state == held.State.ISSUED and not held.recorded:
            yield Note(_("%s keeps its supplement as issued. Reissue it to show this.") % held)


class AddEngine(EquipmentDialog):
    slug, title, model, wide = "add-engine", _("Add an engine"), Ship, True

    def prepare(self) -> None:
        # Auxiliary engines come in sets, so start from the last one.
        engine = Engine.objects.filter(ship=self.ship).last() or Engine()
        engine.serial_number = engine.eiapp_number = ""
        engine.converted_on = engine.identical_installed_on = None
        self.ask(engine, equipment.editable(Engine))

    def perform(self) -> str:
        return _("%s is entered.") % equipment.add(self.ship, Engine, **self.answers)


class AddInstallation(EquipmentDialog):
    model = Ship
    kind: str

    def prepare(self) -> None:
        self.ask(Installation(), equipment.NEEDED[self.kind], every_one=True)

    def perform(self) -> str:
        item = equipment.add(self.ship, Installation, kind=self.kind, **self.answers)
        return _("%s is entered.") % item


class AddHcfcSystem(AddInstallation):
    slug, title, kind = "add-hcfc-system", _("Add an HCFC system"), Kind.HCFC


class AddOzoneSystem(AddInstallation):
    slug, title, kind = "add-ozone-system", _("Add a halon or CFC system"), Kind.OZONE


class AddIncinerator(AddInstallation):
    slug, title, kind = "add-incinerator", _("Add an incinerator"), Kind.INCINERATOR


class AddEquivalent(AddInstallation):
    slug, title, kind = "add-equivalent", _("Add an equivalent"), Kind.EQUIVALENT


class EditDialog(EquipmentDialog):
    title = _("Edit")

    def perform(self) -> str:
        return _("%s is saved.") % equipment.update(self.record, **self.answers)


class EditEngine(EditDialog):
    slug, model, wide = "edit-engine", Engine, True

    def prepare(self) -> None:
        self.ask(self.record, equipment.editable(Engine))


class EditInstallation(EditDialog):
    slug, model = "edit-installation", Installation

    def prepare(self) -> None:
        self.ask(self.record, equipment.NEEDED[self.record.kind], every_one=True)


class RemoveDialog(EquipmentDialog):
    title, tone = _("Remove"), "danger"

    reason = LongTextField(label=_("Reason"))

    def perform(self) -> str:
        equipment.remove(self.record, **self.answers)
        return _("%s is removed.") % self.record


class RemoveEngine(RemoveDialog):
    slug, model = "remove-engine", Engine


class RemoveInstallation(RemoveDialog):
    slug, model = "remove-installation", Installation


class RecordEmissions(EquipmentDialog):
    slug, title, model = "record-emissions", _("Confirm fuel and equipment"), Ship

    def prepare(self) -> None:
        record = EmissionRecord.objects.filter(ship=self.ship).first() or EmissionRecord()
        self.ask(record, equipment.editable(EmissionRecord))

    def clean(self) -> dict[str, Any]:
        ticked = [n for n in self.cleaned_data if n.startswith("equivalent") and self.typed(n)]
        if ticked and not self.ship.installations.filter(kind=Kind.EQUIVALENT).exists():
            raise forms.ValidationError(_("Add the equivalent first: the box refers to it."))
        return self.cleaned_data

    def consequences(self) -> Iterator[Note]:
        yield Note(_("This also confirms her lists: an empty one then prints as “None”."))
        yield from super().consequences()

    def perform(self) -> str:
        equipment.record_emissions(self.ship, **self.answers)
        return str(_("Her fuel and equipment are confirmed."))
