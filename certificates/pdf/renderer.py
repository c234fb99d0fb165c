"""Typst templates to PDF/A. Users' text travels as JSON and never enters the source."""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import typst

from certificates.pdf import images, languages
from certificates.pdf.errors import DocumentError, MissingGlyph

TEMPLATES = Path(__file__).parent / "templates"
LIBRARIES = ("house.typ", "forms.typ")
FONT_SUFFIXES = {".ttf", ".otf", ".ttc", ".otc"}

# Controls have no glyph; a direction override would make a name read as another.
_BLANKS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_INVISIBLE = re.compile("[\r\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]")
_NO_GLYPH = "could not be displayed"


@dataclass(frozen=True, slots=True, kw_only=True)
class Style:
    """What an office puts on all its documents."""

    office: str = ""
    address: str = ""
    language: str = "en"
    second_language: str = ""
    # A PNG from `images.prepare_seal`.
    seal: bytes | None = None
    wording_folder: Path | None = None
    font_folder: Path | None = None


def render(
    template: str | Path,
    data: Mapping[str, Any],
    style: Style | None = None,
    *,
    draft: bool = False,
) -> bytes:
    """Render an unsigned PDF/A-2b, from one of our forms by name or a template by its path.

    `data` holds what JSON can, and dates. With `verification: {url, tracking_number}` in it the
    document carries a QR code. A draft is watermarked and has neither seal, signature nor code.
    """
    style = style or Style()
    source = template if isinstance(template, Path) else TEMPLATES / f"{template}.typ"
    plain = _plain(data)
    verification = None if draft else plain.get("verification")
    house: dict[str, Any] = _house(style) | {"draft": draft, "verification": verification}

    files = {name: (TEMPLATES / name).read_bytes() for name in LIBRARIES}
    files["main.typ"] = source.read_bytes()
    seal = images.framed_seal(style.seal) if style.seal else images.plain_seal(house["office"])
    files["seal.svg"] = seal.encode()
    if verification:
        files["qr.svg"] = images.qr_code(verification["url"]).encode()
    try:
        return _compile(files, style, house=json.dumps(house), data=json.dumps(plain))
    except typst.TypstError as error:
        if _NO_GLYPH in error.message:
            check_glyphs(data, style)
        raise DocumentError(f"The document could not be typeset: {error.message}.") from error


def check_glyphs(data: Mapping[str, Any], style: Style | None = None) -> None:
    """Raise MissingGlyph, naming the field, if the data or the wording cannot be printed."""
    style = style or Style()
    texts = [*_texts(_plain(data)), *_texts(_house(style))]
    texts = [(field, text) for field, text in texts if not text.isascii()]
    if not texts or _prints(" ".join(text for _, text in texts), style):
        return
    for field, text in texts:
        if not _prints(text, style):
            letters = (letter for letter in dict.fromkeys(text) if not _prints(letter, style))
            letter = next(letters, text[0])
            raise MissingGlyph(
                f"No font can print “{letter}” (U+{ord(letter):04X} "
                f"{unicodedata.name(letter, 'unnamed')}) in {field}: “{text[:60]}”. "
                "Correct the text, or put a font that covers its script in the font folder."
            )


def spell_out_missing(data: Mapping[str, Any], style: Style) -> dict[str, Any]:
    """Replace each character that no font has with its code, such as [U+6D77]."""
    text = json.dumps(_plain(data), ensure_ascii=False)
    missing = [c for c in set(text) if not c.isascii() and not _prints(c, style)]
    return dict(json.loads(text.translate({ord(c): f"[U+{ord(c):04X}]" for c in missing})))


def _house(style: Style) -> dict[str, Any]:
    codes = list(dict.fromkeys(filter(None, (style.language, style.second_language))))
    return _plain(
        {
            "office": style.office,
            "address": style.address,
            "languages": codes,
            "wording": {code: languages.wording(code, style.wording_folder) for code in codes},
        }
    )


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, bool | int | float):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return unicodedata.normalize("NFC", _BLANKS.sub(" ", _INVISIBLE.sub("", str(value))))


def _texts(value: Any, field: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield field.strip().replace("_", " "), value
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _texts(item, f"{field} {key}")
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _texts(item, f"{field} {number}")


def _prints(text: str, style: Style) -> bool:
    # Typst is asked, not the fonts' tables: shaping and fallback decide what it can print.
    try:
        _compile(b"#sys.inputs.text", style, text=text)
    except typst.TypstError:
        return False
    return True


def _compile(source: Any, style: Style, **inputs: str) -> bytes:
    folder = style.font_folder
    found = sorted(folder.rglob("*")) if folder else []
    stamp = tuple((p, p.stat().st_mtime) for p in found if p.suffix.lower() in FONT_SUFFIXES)
    return typst.compile(
        source,
        font_paths=_fonts(folder if stamp else None, stamp),
        sys_inputs=inputs,
        pdf_standards=["a-2b"],
        pdf_tags=False,
    )


@lru_cache(maxsize=4)
def _fonts(folder: Path | None, stamp: object) -> typst.Fonts:
    """Load the fonts. `stamp` only keys the cache, so that a new font works without a restart."""
    # Without the system's fonts, a document looks the same on every server.
    return typst.Fonts(include_system_fonts=False, font_paths=[str(folder)] if folder else [])
