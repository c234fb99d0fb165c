"""Form fields that take what people type."""

from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.spellings import parse_typed_date
from regulations.dates import spell


class DayInput(forms.TextInput):
    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        hints = {"placeholder": _("e.g. 15 Mar 2027"), "autocomplete": "off", "data-day": True}
        super().__init__({**hints, **(attrs or {})})

    def format_value(self, value: Any) -> str | None:
        return spell(value) if isinstance(value, date) else super().format_value(value)


class DayField(forms.DateField):
    """A date field that accepts every spelling that can mean only one day."""

    widget = DayInput
    hidden_widget = forms.HiddenInput

    def to_python(self, value: Any) -> date | None:
        if not isinstance(value, str):
            return super().to_python(value)
        if not value.strip():
            return None
        try:
            return parse_typed_date(value)
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class LongTextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 2})

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_length=5000, **kwargs)
