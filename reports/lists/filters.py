"""Form fields that also say which rows they keep, for the pages and the API alike."""

from collections.abc import Callable, Mapping
from datetime import date
from functools import reduce
from operator import or_
from typing import Any

from django import forms
from django.db.models import Case, F, Q, Value, When
from django.forms.utils import flatatt
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from ui.fields import DayField

YES_NO = {"yes": _("Yes"), "no": _("No")}
# The largest id that both databases can compare.
LARGEST_ID = 2**63 - 1


class Filter(forms.Field):
    # A secondary filter is folded away until it is used.
    secondary = False

    def condition(self, value: Any, today: date) -> Q:
        raise NotImplementedError

    def option(self, today: date) -> F | Case:
        """Return an expression for the value of this filter that selects a row, to group by."""
        raise NotImplementedError


class Menu(forms.Widget):
    """A select that can show several values as one entry, as a link may ask for.

    Django's own renders a template for each option, which would be most of a page's time.
    """

    options: Mapping[str, Any] = {}

    def value_from_datadict(self, data: Any, files: Any, name: str) -> str:
        return ",".join(data.getlist(name)) if hasattr(data, "getlist") else data.get(name, "")

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        options = {"": _("Any"), **self.options}
        if value not in options:
            options[value] = ", ".join(str(options.get(v, v)) for v in value.split(","))
        entries = format_html_join(
            "",
            '<option value="{}"{}>{}</option>',
            ((key, " selected" if key == value else "", text) for key, text in options.items()),
        )
        return format_html('<select name="{}"{}>{}</select>', name, flatatt(attrs or {}), entries)


class Choice(Filter):
    """One or more of `options`. `test` is a field's path, or gives each option's condition."""

    widget = Menu

    def __init__(
        self,
        label: Any,
        options: Any,
        test: str | Callable[[str, date], Q],
        *,
        groups: Mapping[str, tuple[Any, tuple[str, ...]]] | None = None,
        secondary: bool = False,
    ) -> None:
        super().__init__(label=label, required=False)
        self.test, self.groups, self.secondary = test, groups or {}, secondary
        self.offer({name: title for name, (title, _all) in self.groups.items()} | dict(options))

    def offer(self, options: Mapping[str, Any]) -> None:
        self.widget.options = options

    def to_python(self, value: Any) -> list[str]:
        chosen = list(dict.fromkeys(filter(None, (value or "").split(","))))
        for one in chosen:
            if one not in self.widget.options:
                text = _("“%(value)s” is not one of the choices.")
                raise forms.ValidationError(text, params={"value": one[:40]})
        return chosen

    def condition(self, value: list[str], today: date) -> Q:
        chosen = [
            v for one in value for v in (self.groups[one][1] if one in self.groups else [one])
        ]
        if isinstance(self.test, str):
            return Q(**{f"{self.test}__in": chosen})
        return reduce(or_, (self.test(one, today) for one in chosen))

    def option(self, today: date) -> F | Case:
        if isinstance(self.test, str):
            return F(self.test)
        return Case(*(When(self.test(one, today), Value(one)) for one in self.widget.options))


def yes_or_no(label: Any, yes: Callable[[date], Q], *, secondary: bool = False) -> Choice:
    def test(answer: str, today: date) -> Q:
        return yes(today) if answer == "yes" else ~yes(today)

    return Choice(label, YES_NO, test, secondary=secondary)


class Text(Filter, forms.CharField):
    secondary = True

    def __init__(self, label: Any, path: str, lookup: str = "exact") -> None:
        super().__init__(label=label, required=False, max_length=200)
        self.path, self.lookup = path, lookup

    def condition(self, value: str, today: date) -> Q:
        return Q(**{f"{self.path}__{self.lookup}": value})

    def option(self, today: date) -> F:
        return F(self.path)


class Day(Filter, DayField):
    """One end of a span of days. `among` limits it to the rows that have such a day."""

    secondary = True

    def __init__(
        self, label: Any, path: str, lookup: str, among: Callable[[date], Q] | None
    ) -> None:
        super().__init__(label=label, required=False)
        self.path, self.lookup, self.among = path, lookup, among

    def condition(self, value: date, today: date) -> Q:
        return Q(**{f"{self.path}__{self.lookup}": value}) & (
            self.among(today) if self.among else Q()
        )

    def option(self, today: date) -> F:
        return F(self.path)


def span(label: Any, path: str, among: Callable[[date], Q] | None = None) -> tuple[Day, Day]:
    """Make the filters for the first and the last day of a span, both included."""
    return (
        Day(format_lazy(_("{what} from"), what=label), path, "gte", among),
        Day(format_lazy(_("{what} to"), what=label), path, "lte", among),
    )
