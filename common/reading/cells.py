"""Cleaning cells of what copying and saving add to them."""

# ruff: noqa: SIM905
import re
import unicodedata
from datetime import date
from functools import lru_cache

from common.plain_text import as_cell

# A workbook's numbers and dates keep their type, so no convention of spelling applies to them.
Cell = str | float | date

_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|_x000D_"
    r"|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
)
_NO_VALUE = frozenset(
    "-|--|–|—|?|n/a|n.a.|n.a|na|n/d|nan|null|none|nil|unknown|not known|not applicable|"
    "not available|tba|tbd|tbc|inconnu|sans objet|desconocido|no aplica|нет|нет данных|н/д|"
    "неизвестно|неизвестен|страна неизвестна|порт неизвестен".split("|")
)
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')


def clean(cell: Cell) -> Cell:
    """Normalise accents and spaces, and drop control characters. Line breaks stay."""
    if not isinstance(cell, str):
        return cell
    if cell.isascii() and cell.isprintable() and "  " not in cell and "_x" not in cell:
        return cell.strip()
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    return "\n".join(" ".join(line.split()) for line in text.splitlines()).strip()


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, date):
        return cell.isoformat()
    return f"{cell:.15g}"


def says_nothing(cell: Cell) -> bool:
    """Tell whether a cell is "N/A", "Not known" or the like."""
    return isinstance(cell, str) and cell.casefold() in _NO_VALUE


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split `text` into words without case, accents or punctuation, for looking names up."""
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    plain = "".join(c for c in decomposed if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", plain))


def unshield(text: str) -> str:
    """Undo `as_cell`, and the ="007" with which other programs keep leading zeros."""
    if text.startswith("'") and as_cell(text[1:]) == text:
        return text[1:]
    quoted = _QUOTED_FORMULA.fullmatch(text)
    return quoted[1] if quoted else text
