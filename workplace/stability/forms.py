"""The forms for loading conditions, and for recording a stability check."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.reading import ReadingError
from regulations.annex_i.loading import read_loading
from regulations.annex_i.stability import PROCEDURES, assess
from regulations.efficiency.checking import InvalidInput
from surveys.services.stability import MOST_CONDITIONS
from workplace.stability.tables import LIMITS, read_conditions, read_number


class NumberField(forms.CharField):
    """A number typed with a decimal point or comma."""

    widget = forms.TextInput(attrs={"inputmode": "decimal"})

    def clean(self, value: Any) -> float | None:
        text = super().clean(value)
        try:
            return read_number(text.rstrip("°")) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ConditionForm(forms.Form):
    wide = True

    name = forms.CharField(label=_("Name"), max_length=200)
    at_sea = forms.TypedChoiceField(
        label=_("Where"),
        choices=[("sea", _("At sea")), ("port", _("In port"))],
        coerce=lambda place: place == "sea",
        initial="sea",
    )
    gm = NumberField(label=_("GM, corrected for free surfaces (m)"))
    flooding_angle = NumberField(label=_("Flooding angle, if any (°)"), required=False)
    gz = forms.CharField(
        label=_("GZ curve: heel (°) and GZ (m), a point a line. Not needed in port"),
        required=False,
        strip=False,
        max_length=LIMITS.size,
        widget=forms.Textarea(attrs={"rows": 5, "placeholder": _("Paste two columns here")}),
    )

    def clean_gz(self) -> Any:
        if not self.cleaned_data["gz"].strip():
            return None
        try:
            first, *others = read_conditions(self.cleaned_data["gz"])
        except ReadingError as error:
            raise forms.ValidationError(str(error)) from None
        if others or first.keys() - {"name", "gz"}:
            text = _("Paste one curve here, heel and GZ only. Load a fuller table as a file.")
            raise forms.ValidationError(text)
        return first["gz"]

    def clean(self) -> None:
        if self.errors or not self.has_changed():
            return
        try:
            assess(read_loading({"conditions": [self.cleaned_data]}))
        except InvalidInput as invalid:
            for path, fault in invalid.faults.items():
                field, *place = path.removeprefix("conditions[0].").replace("]", "").split("[")
                if place:
                    fault = f"point {int(place[0]) + 1}: {('heel', 'GZ')[int(place[1])]} {fault}"
                self.add_error(field, f"{fault[0].upper()}{fault[1:]}.")


Conditions = forms.formset_factory(
    ConditionForm, extra=0, max_num=MOST_CONDITIONS, absolute_max=MOST_CONDITIONS
)


def as_typed(condition: dict[str, Any]) -> dict[str, str]:
    """Turn a condition from a file into the values of a `ConditionForm`."""
    numbers = {key: condition.get(key) for key in ("gm", "flooding_angle")}
    return {
        "name": condition["name"],
        "at_sea": "sea" if condition.get("at_sea", True) else "port",
        "gz": "\n".join(f"{heel:.12g}\t{gz:.12g}" for heel, gz in condition["gz"] or ()),
        **{key: "" if value is None else f"{value:.12g}" for key, value in numbers.items()},
    }


def bound(typed: list[dict[str, str]]) -> Any:
    data = {f"form-{n}-{key}": text for n, row in enumerate(typed) for key, text in row.items()}
    data |= {"form-TOTAL_FORMS": str(len(typed)), "form-INITIAL_FORMS": "0"}
    return Conditions(data, form_kwargs={"label_suffix": ""})


class RecordForm(forms.Form):
    """The form that records a check. It repeats the conditions that were judged and shown."""

    loading = forms.CharField(widget=forms.HiddenInput)
    reference = forms.CharField(
        label=_("Source of the curves"),
        max_length=200,
        help_text=_("For example the stability booklet's number and revision."),
    )
    relies = forms.BooleanField(
        label=_("She relies on written procedures for liquid transfer (regulation 25A(3))"),
        required=False,
        help_text=_("All eight points must hold, and the conditions that they allow must pass."),
    )
    procedures = forms.MultipleChoiceField(
        label=_("The procedures (regulation 25A(4))"),
        choices=[(letter, f"({letter}) {text}") for letter, text in PROCEDURES.items()],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, data: Any = None, *, combination_carrier: bool, initial: Any = None) -> None:
        super().__init__(data, initial=initial, label_suffix="")
        if not combination_carrier:
            del self.fields["relies"], self.fields["procedures"]

    @property
    def confirmed(self) -> list[str] | None:
        ticked = self.cleaned_data.get("procedures")
        return ticked if ticked or self.cleaned_data.get("relies") else None
