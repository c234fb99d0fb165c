"""Preserving exported text that reading would tidy: doubled spaces, line ends, "N/A".

Its own cell holds it tidied, for people to read and edit. The row's `exact_text` keeps it
unchanged, and counts only while that cell is as it was exported.
"""

import json
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from common.reading.cells import Cell, as_text, clean, says_nothing
from exchange.importing import values
from exchange.importing.fields import Field

_TEXTS = (values.text, values.paragraphs, values.call_sign, values.regulation)
_NONE = values.Conventions()
# In a cell of several lines, the reader of CSV takes these for a fence or for the next ship's row.
_MISTAKEN = re.compile(r"^```|\b\d{7}\b", re.MULTILINE)
_NOT_CHARACTERS = re.compile("[\ufffe\uffff]")
_TIDIED_IN_JSON = re.compile(r"(?<= ) |_(?=x)")


def _parse(cell: Cell, conventions: values.Conventions) -> dict[str, str]:
    try:
        texts = dict(json.loads(as_text(cell)))
        # Neither database stores a null character or half of a surrogate pair.
        if not any(b"\0" in str.encode(text) for text in texts.values()):
            return texts
    except (ValueError, TypeError, RecursionError):
        pass
    raise ValueError("This is not as an export wrote it. Clear the cell.")


EXACT_TEXT = Field(
    "exact_text",
    _parse,
    "Written by an export where a cell's text had odd spaces or characters. Leave it as it is.",
)


def text_fields(fields: Iterable[Field]) -> dict[str, Field]:
    return {field.name: field for field in fields if field.parse in _TEXTS}


def set_aside(row: dict[str, Any], fields: Mapping[str, Field]) -> None:
    """Make each text of a row for export legible. `fields` are its `text_fields`."""
    exact = {}
    for name, text in row.items():
        if text and (field := fields.get(name)):
            row[name] = _legible(text, field)
            if field.parse(row[name], _NONE) != text:
                exact[name] = text
    if exact:
        row[EXACT_TEXT.name] = _spelled(exact)


def restore(row: dict[str, Any], fields: Iterable[Field]) -> None:
    """Undo `set_aside` in a row that was read."""
    if exact := row.pop(EXACT_TEXT.name, None):
        for name, field in text_fields(fields).items():
            if name in exact and row.get(name) == field.parse(_legible(exact[name], field), _NONE):
                row[name] = exact[name]


def tidy(text: str) -> str:
    """Clean a text repeatedly, until reading it again would not change it."""
    while (tidied := str(clean(text))) != text:
        text = tidied
    return text


def _legible(text: str, field: Field) -> str:
    text = tidy(text if text.isascii() else _NOT_CHARACTERS.sub("", text))
    if "\n" in text and _MISTAKEN.search(text):
        return " ".join(text.split())
    taken_as_empty = says_nothing(text) and not (field.required or field.name == "name")
    return f"“{text}”" if taken_as_empty or not text else text


def _spelled(exact: dict[str, str]) -> str:
    plain = json.dumps(exact, ensure_ascii=False)
    if not (plain.isprintable() and unicodedata.is_normalized("NFC", plain)):
        plain = json.dumps(exact)
    return _TIDIED_IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", plain)
