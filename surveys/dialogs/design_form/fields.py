"""One form field for each group of inputs, which keeps its rows as they were typed."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from regulations.efficiency.design import MOST_ENTRIES
from surveys.dialogs.design_form.groups import GROUPS, Group, Input

Rows = list[dict[str, Any]]


class RowsWidget(forms.Widget):
    template_name = "surveys/design_rows.html"

    def __init__(self, group: Group) -> None:
        super().__init__()
        self.group = group
        # By row and key, for marking the inputs at fault.
        self.faults: dict[tuple[int, str], str] = {}

    def __deepcopy__(self, memo: dict[int, Any]) -> "RowsWidget":
        return RowsWidget(self.group)

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Rows:
        # One more than is allowed, so that too many are refused and not dropped.
        rows = (
            {
                i.key: text
                for i in self.group.inputs
                if (text := data.get(f"{name}-{n}-{i.key}", "").strip())
            }
            for n in range(MOST_ENTRIES + 1)
        )
        return [row for row in rows if row]

    def get_context(self, name: str, value: Rows | None, attrs: Any) -> dict[str, Any]:
        rows = [self._row(name, number, row) for number, row in enumerate(value or [{}])]
        is_open = bool(value or self.group.always_open or (attrs or {}).get("aria-invalid"))
        return {"group": self.group, "rows": rows, "open": is_open, "most": MOST_ENTRIES}

    def _row(self, name: str, number: int, row: Mapping[str, Any]) -> list[dict[str, Any]]:
        parts = []
        for fold, inputs in groupby(self.group.inputs, key=lambda each: each.fold):
            cells = [
                {
                    "input": each,
                    "name": f"{name}-{number}-{each.key}",
                    "value": as_typed(row.get(each.key, "")),
                    "invalid": (number, each.key) in self.faults,
                }
                for each in inputs
            ]
            used = any(cell["value"] or cell["invalid"] for cell in cells)
            used = used or fold in self.group.open_folds
            parts.append({"fold": fold, "cells": cells, "used": used})
        return parts


class RowsField(forms.Field):
    widget: RowsWidget

    def __init__(self, group: Group) -> None:
        super().__init__(label=group.label, required=False, widget=RowsWidget(group))


def as_typed(value: Any) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def design_from(
    typed: Mapping[str, Rows], groups: Sequence[Group] = GROUPS
) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the design that the rows describe, and the fault of each bad number by its path."""
    design: dict[str, Any] = {}
    faults = {}
    for group in groups:
        inputs = {each.key: each for each in group.inputs}
        objects: Rows = []
        for number, row in enumerate(typed.get(group.name) or []):
            one: dict[str, Any] = {}
            objects.append(one)
            for key, text in row.items():
                *parents, last = key.split(".")
                holder = one.setdefault(parents[0], {}) if parents else one
                try:
                    holder[last] = _value(inputs[key], text)
                except ValueError as error:
                    faults[group.path(number, key)] = str(error)
        if objects:
            held = objects if group.add else objects[0]
            design |= {group.key: held} if group.key else objects[0]
    return design, faults


def locate(path: str, groups: Sequence[Group] = GROUPS) -> tuple[Group | None, int, Input | None]:
    """Find the group, row and input that a fault's path names, as far as the form has them."""
    match = re.fullmatch(r"(\w+)(?:\[(\d+)\])?\.?(.*)", path)
    first, row, rest = match.groups() if match else ("", None, "")
    for group in groups:
        key = rest if group.key == first else "" if group.key else first
        found = next((i for i in group.inputs if key and f"{i.key}.".startswith(f"{key}.")), None)
        if found or group.key == first:
            return group, int(row or 0), found
    return None, 0, None


def mark_faults(
    form: forms.Form, faults: Mapping[str, str], groups: Sequence[Group] = GROUPS
) -> None:
    """Add each fault to the form as an error of its group, and mark its input."""
    for path, fault in faults.items():
        group, row, spec = locate(path, groups)
        field = form.fields.get(group.name if group else "")
        if isinstance(field, RowsField) and spec:
            field.widget.faults[row, spec.key] = fault
        form.add_error(group.name if group and field else None, in_words({path: fault}, groups))


def in_words(faults: Mapping[str, str], groups: Sequence[Group] = GROUPS) -> str:
    sentences = []
    for path, fault in faults.items():
        group, row, spec = locate(path, groups)
        where = f"{group.label}{f', row {row + 1}' if row else ''}" if group else path
        # A fault of a whole fold, such as the consumers of a fuel, is not its first input's.
        label = spec and (spec.label if path.endswith(spec.key) else spec.fold or spec.label)
        sentences.append(f"{where}: {label} {fault}." if spec else f"{where}: {fault}.")
    return " ".join(sentences)


def _value(spec: Input, text: Any) -> Any:
    if not isinstance(text, str) or spec.choices or spec.kind == "text":
        return text
    if spec.kind == "flag":
        return True
    digits = "".join(text.split())
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        readings = {"whole": digits.replace(",", ""), "part": digits.replace(",", ".")}
        raise ValueError(_("can be read two ways: write %(whole)s or %(part)s") % readings)
    grouped = re.fullmatch(r"\d{1,3}(,\d{3})+\.\d+|\d{1,3}(,\d{3}){2,}", digits)
    try:
        return float(digits.replace(",", "" if grouped else "."))
    except ValueError:
        raise ValueError(_("must be a number, without its unit")) from None
