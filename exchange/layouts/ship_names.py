"""A ship as a title or a heading names her: "Vessel: ALDER BAY", "M/V ALDER BAY (3400005)"."""

# ruff: noqa: SIM905
import re
from functools import lru_cache

from common.reading import Cell
from common.reading.cells import says_nothing, words
from common.reading.dates import is_date
from exchange.importing.register import PREFIX, Register
from exchange.layouts.rows import kind_named
from regulations.certificates.names import without_numbering

Ship = dict[str, Cell]

_SHIP = frozenset("ship ships vessel vessels vsl mv navire buque судно судна".split())
_NAME = frozenset("name nom nombre название наименование".split())
_IMO = frozenset("imo omi имо".split())
_FILLERS = frozenset("s of the du del and number no nr n lr numero номер id".split())
_NUMBER = re.compile(
    r"(?P<label>\b(?:imo|omi|имо)\W*(?:(?:number|no|nr|n)\W*)?)?(?<![\d.-])(?P<imo>\d{7})(?![\w-])"
    r"|\bimo-(?P<dashed>\d{7})\b",
    re.IGNORECASE,
)
# Companies have IMO numbers too, and a ship has former names.
_NOT_HERS = re.compile(r"compan|owner|manager|operator|previous|former|sister", re.IGNORECASE)
_LIST_WORDS = (
    r"(?:certificates?|certs?|status|list|tracker|surveys?|report|statutory|class|trading|ship'?s?|"
    r"vessel|register|summary|record|index|of|for|and|&)"
)
_AROUND = re.compile(rf"^(?:{_LIST_WORDS}[\s:]+)+|(?:[\s:]+{_LIST_WORDS})+$", re.IGNORECASE)
_PIECES = re.compile(r"\s[-–—/]\s|[,;|\n()]|\s{2,}")


def split_ship(text: str) -> Ship:
    """Part a name from the IMO number that may stand beside it."""
    found = _NUMBER.search(text)
    if not found:
        return {"name": text}
    name = text[: found.start()].strip(" \n,;/-–([") or text[found.end() :].strip(" \n,;/-–)]")
    return {"imo": found["imo"] or found["dashed"], **({"name": name} if name else {})}


def is_label(text: str) -> bool:
    return bool(_label(text))


def labelled_ship(texts: list[str], above: list[str], register: Register) -> Ship:
    """Read "Ship" and "IMO" labels, with the value in the same cell, the next, or the one below."""
    ship: Ship = {}
    pairs = [(label, value) for label, value in zip(above, texts, strict=False) if value]
    filled = [
        piece.strip() for text in texts for piece in re.split(r"[\n|]", text) if piece.strip()
    ]
    filled = [text for text in filled if text != ":"]
    for at, text in enumerate(filled):
        label, _colon, value = text.partition(":")
        pairs.append((label, value.strip() or "".join(filled[at + 1 : at + 2])))
    for label, value in pairs:
        role = _label(label)
        if not role or not value or is_label(value) or says_nothing(value) or is_date(value):
            continue
        found = split_ship(value)
        if role == "imo":
            found = {"imo": found.get("imo", value)} if re.search(r"\d{5}", value) else {}
        elif role == "any name" and not register.knows(found):
            continue
        ship = found | ship
    if "imo" not in ship and not _NOT_HERS.search(" ".join(filled)):
        numbers = (found for text in filled for found in _NUMBER.finditer(text))
        ship |= next(({"imo": n["imo"] or n["dashed"]} for n in numbers if n["label"]), {})
    return ship


def known_ship(text: str, register: Register) -> Ship:
    """Find a ship of the register, or one marked "M/V", in a title with no label."""
    if not text or len(text) > 200 or kind_named(text):
        return {}
    for piece in (text, without_numbering(text), *_PIECES.split(text)):
        for form in (piece.strip(), _AROUND.sub("", piece.strip())):
            if form and register.knows(ship := split_ship(form)) and not _NOT_HERS.search(text):
                return ship if register.knows({"name": ship.get("name")}) else {"imo": ship["imo"]}
    bare = _AROUND.sub("", _PIECES.split(text)[0].strip())
    return split_ship(bare) if PREFIX.match(bare) else {}


@lru_cache(maxsize=4096)
def _label(text: str) -> str:
    kept = set(words(without_numbering(text[:80]))) - _FILLERS
    if not kept or not kept <= _SHIP | _NAME | _IMO:
        return ""
    if kept & _IMO:
        return "name" if kept & _NAME or "/" in text else "imo"
    if {"number", "no", "nr", "id"}.intersection(words(text)):
        return ""
    return "name" if kept & _SHIP else "any name"
