"""Dialogs to enter, verify, attach or void an EEDI or EEXI technical file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from regulations.efficiency.assessment import Assessment
from regulations.efficiency.checking import InvalidInput
from regulations.efficiency.factors import RORO_EXPONENTS
from regulations.efficiency.minimum_power import Outcome
from regulations.efficiency.terms import printed
from regulations.particulars import ShipType
from regulations.reasons import Refusal
from ships.roles import WORKERS
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.dialogs.design_form.fields import RowsField, design_from, in_words, mark_faults
from surveys.dialogs.design_form.groups import GROUPS, OVERRIDABLE_LIMIT, UNLIMITED_SPEED
from surveys.efficiency.obstacles import assessment_of
from surveys.models import TechnicalFile
from surveys.services import technical_files
from surveys.services.efficiency_surveys import efficiency_of
from ui.dialogs import Action, Dialog, Note
from ui.fields import DayField

TONES = {Outcome.FAILS: "danger", Outcome.CANNOT_TELL: "warning"}


def result_notes(assessment: Assessment) -> Iterator[Note]:
    text, value = f"{assessment.reason}.", assessment.attained.value
    if value and assessment.required.value is None:
        text = _("Attained: %(value)s.") % {"value": printed(value)} + f" {text}"
    yield Note(text, TONES.get(assessment.outcome, "info"))
    power = assessment.minimum_power
    if power and power.outcome == Outcome.FAILS:
        yield Note(f"{power.reason}.", "danger")
    for warning in assessment.warnings:
        yield Note(warning, "warning")


class EnterTechnicalFile(ShipDialog):
    index: ClassVar[str]
    roles, wide, listed = WORKERS, True, False

    number = forms.CharField(label=_("File number"), max_length=60)

    @classmethod
    def action(cls, pk: int | None = None, **query: Any) -> Action:
        # Too long for a modal.
        return replace(super().action(pk, **query), opens_dialog=False)

    def prepare(self) -> None:
        files = self.ship.technical_files.exclude(state=TechnicalFile.State.VOID)
        mine = files.filter(index=self.index).last()
        model = mine or files.last()
        # The other index's file lends its machinery, but not its own results.
        own = () if mine else ("declared", "entered_attained")
        design = {k: v for k, v in model.design.items() if k not in own} if model else {}
        self.initial["number"] = mine.number if mine else ""
        eedi = self.index == TechnicalFile.Index.EEDI
        unused = [OVERRIDABLE_LIMIT] if eedi else []
        if eedi or self.ship.particulars.ship_type not in RORO_EXPONENTS:
            unused.append(UNLIMITED_SPEED)
        for group in GROUPS:
            if group.name == "minimum_power" and not eedi:
                continue
            group = replace(group, inputs=tuple(i for i in group.inputs if i not in unused))
            if group.name == "cargo_plant" and self.ship.ship_type == ShipType.LNG_CARRIER:
                group = replace(group, always_open=True)
            self.fields[group.name] = RowsField(group)
            self.initial[group.name] = group.rows_of(design)

    def design(self) -> dict[str, Any]:
        typed = {name: self[name].value() for name in self.fields}
        design, faults = design_from(typed)
        if faults:
            raise InvalidInput(faults)
        return design

    def assessment(self) -> Assessment:
        file = TechnicalFile(index=self.index, design=self.design())
        return assessment_of(file, efficiency_of(self.ship, self.today))

    def clean(self) -> dict[str, Any] | None:
        try:
            self.assessment()
        except InvalidInput as invalid:
            mark_faults(self, invalid.faults)
        return super().clean()

    def consequences(self) -> Iterator[Note]:
        try:
            assessment = self.assessment()
        except InvalidInput as invalid:
            yield Note(in_words(dict(list(invalid.faults.items())[:3])), "warning")
            return
        if "main_engines" in assessment.attained.missing:
            required = assessment.required.value
            text = _("Her required value is %(value)s.") % {"value": printed(required or 0)}
            hint = _("The attained value appears here as you type.")
            yield Note(f"{text} {hint}" if required else hint)
        else:
            yield from result_notes(assessment)

    def perform(self) -> str:
        file = technical_files.enter_technical_file(
            self.ship,
            **self.who,
            index=self.index,
            number=self.cleaned_data["number"],
            design=self.design(),
        )
        self.goto = file.get_absolute_url()
        return _("%(file)s is saved. A surveyor can now verify it.") % {"file": file}


class EnterEediFile(EnterTechnicalFile):
    slug, title, index = "eedi-file", _("Enter the EEDI technical file"), "eedi"


class EnterEexiFile(EnterTechnicalFile):
    slug, title, index = "eexi-file", _("Enter the EEXI technical file"), "eexi"


class RecordIndex(ShipDialog):
    slug, title, listed = "record-index", _("Record an index verified by others"), False
    roles = technical_files.VERIFIERS

    index = forms.ChoiceField(label=_("Index"), choices=TechnicalFile.Index.choices)
    value = forms.FloatField(label=_("Attained value"), min_value=0.1, max_value=2000)
    number = forms.CharField(label=_("File number"), max_length=60)
    verified_by = forms.CharField(label=_("Verified by"), max_length=200)
    verified_on = DayField(label=_("Verified on"))

    def prepare(self) -> None:
        self.initial["index"] = self.query.get("index", "eexi")

    def consequences(self) -> Iterator[Note]:
        yield Note(_("Copy it from the supplement of her IEE certificate."))
        index, value = self.typed("index"), self.typed("value")
        if index and value:
            file = TechnicalFile(index=index, design=_entered(value, "-"))
            day = self.typed("verified_on") or self.today
            yield from result_notes(assessment_of(file, efficiency_of(self.ship, day)))

    def perform(self) -> str:
        given = self.cleaned_data
        if draft := efficiency_of(self.ship, self.today).draft(given["index"]):
            text = _("%(file)s is entered but not verified. Verify or void that first.")
            raise Refusal(text % {"file": draft})
        design = _entered(given["value"], given["verified_by"])
        file = technical_files.enter_technical_file(
            self.ship, **self.who, index=given["index"], number=given["number"], design=design
        )
        technical_files.verify_technical_file(
            file, **self.who, verified_on=given["verified_on"], verified_by=given["verified_by"]
        )
        return _("%(file)s is recorded.") % {"file": file}


def _entered(value: float, source: str) -> dict[str, Any]:
    return {"entered_attained": {"value": value, "source": source}}


class VerifyTechnicalFile(Dialog[TechnicalFile]):
    slug, title, model = "verify-technical-file", _("Verify the file"), TechnicalFile
    roles, transition, tone = technical_files.VERIFIERS, "verify", "primary"

    verified_on = DayField(label=_("Verified on"))

    def prepare(self) -> None:
        self.initial["verified_on"] = self.today

    def consequences(self) -> Iterator[Note]:
        efficiency = efficiency_of(self.ship, self.typed("verified_on") or self.today)
        technical_files.check_verifiable(self.record, efficiency, self.today)
        yield from result_notes(assessment_of(self.record, efficiency))
        yield Note(_("Its inputs and result are frozen. A later change needs a new revision."))

    def perform(self) -> str:
        file = technical_files.verify_technical_file(self.record, **self.answers)
        return _("%(file)s is verified.") % {"file": file}


class AttachTechnicalFile(Dialog[TechnicalFile]):
    slug, title, model = "attach-technical-file", _("Attach the document"), TechnicalFile
    roles, transition = WORKERS, "verify"

    file = forms.FileField(label=_("File"), help_text=_("The technical file itself, up to 25 MB."))

    def perform(self) -> str:
        technical_files.attach_document(self.record, **self.who, document=self.cleaned_data["file"])
        return str(_("The document is attached."))


class VoidTechnicalFile(ReasonDialog[TechnicalFile]):
    slug, title, model = "void-technical-file", _("Void the file"), TechnicalFile
    roles, transition, tone = WORKERS, "void", "danger"
    service, done = technical_files.void_technical_file, _("The technical file is void.")
    effect = _(
        "For a file entered by mistake. It stays visible, and the one before it stands again. "
        "Once verified, it takes a certifier."
    )
