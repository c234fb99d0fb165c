"""The wording of the forms: one TOML file a language, which an office may override."""

import codecs
import re
import tomllib
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from certificates.pdf.errors import WordingError

SHIPPED = Path(__file__).parent / "wording"
# Regulation 8: every certificate is drawn up in at least one of these.
CONVENTION_LANGUAGES = ("en", "fr", "es")
MAX_BYTES = 500_000
# An office's own language, translated for release 0.1.0, lacks these and must go on working.
# Each has the older phrase that stands in for it, or none, and is then printed in English.
LATER_PHRASES = {
    "iapp.interim": "",
    "iapp.conditional": "",
    "iapp.inspected": "",
    "iee.attained_eedi_heading": "iee.attained_eedi",
}
# The same holds for every phrase of these forms, which that release did not have.
LATER_FORMS = ("statement.",)

_CODE = re.compile(r"[a-z]{2,3}")
_PLACEHOLDER = re.compile(r"\{(\w+)\}")


def available(folder: Path | None = None) -> list[str]:
    """List the codes of the languages that have a wording file."""
    return sorted(_files(SHIPPED) | _files(folder))


def own_files(folder: Path | None) -> list[str]:
    """List the names of the office's files that are taken as wording."""
    return [path.name for path in _files(folder).values()]


def wording(language: str, folder: Path | None = None) -> dict[str, str]:
    """Return every phrase of a language by its dotted key, the office's own taking precedence."""
    shipped = _shipped(language) if language in _files(SHIPPED) else {}
    path = _files(folder).get(language)
    if path is None:
        if not shipped:
            raise WordingError(f"There is no wording file {language}.toml for that language.")
        return shipped

    own = _read(path)
    if not own:
        raise WordingError(f"{path.name} holds no phrase. Fill it in, or remove it.")
    model = _shipped("en")
    for key, phrase in own.items():
        _check_phrase(path, key, phrase, model)
    stand_ins = {key: own.get(older, model[key]) for key, older in LATER_PHRASES.items()}
    stand_ins |= {key: phrase for key, phrase in model.items() if key.startswith(LATER_FORMS)}
    phrases = stand_ins | shipped | own
    if missing := [key for key in model if key not in phrases]:
        raise WordingError(
            f"{path.name} lacks {len(missing)} of the phrases, starting with "
            f"{', '.join(missing[:3])}. A new language needs all that en.toml has."
        )
    return phrases


def _files(folder: Path | None) -> dict[str, Path]:
    if folder is None or not folder.is_dir():
        return {}
    return {
        path.stem.lower(): path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() == ".toml" and _CODE.fullmatch(path.stem.lower())
    }


@cache
def _shipped(language: str) -> dict[str, str]:
    return _read(SHIPPED / f"{language}.toml")


def _read(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise WordingError(f"{path.name} is larger than {MAX_BYTES // 1000} kB.")
        raw = path.read_bytes()
        # Notepad's "Unicode" is UTF-16, and its UTF-8 may begin with a byte-order mark.
        utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = raw.decode("utf-16" if utf16 else "utf-8-sig")
        return dict(_flatten(tomllib.loads(re.sub(r"\r\n?", "\n", text))))
    except OSError as error:
        raise WordingError(f"{path.name} cannot be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise WordingError(f"{path.name} is not UTF-8 text. Save it again as UTF-8.") from error
    except tomllib.TOMLDecodeError as error:
        raise WordingError(f"{path.name} is not valid TOML: {error}.") from error
    except RecursionError as error:
        raise WordingError(f"{path.name} is nested too deeply.") from error


def _flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _check_phrase(path: Path, key: str, phrase: object, model: dict[str, str]) -> None:
    # A mistyped key would leave our sentence on the form in place of the approved one.
    if key not in model:
        hint = "".join(f" Did you mean {near}?" for near in get_close_matches(key, model, n=1))
        raise WordingError(f"{path.name} has a phrase {key} that no form uses.{hint}")
    if not isinstance(phrase, str) or not phrase.strip():
        raise WordingError(f"{key} in {path.name} must be text in quotes, and not empty.")
    expected = set(_PLACEHOLDER.findall(model[key]))
    if set(_PLACEHOLDER.findall(phrase)) != expected:
        names = ", ".join(f"{{{name}}}" for name in sorted(expected)) or "none"
        raise WordingError(f"{key} in {path.name} must have exactly these placeholders: {names}.")
