"""Reads the JSON that the calculators and the API are given, and says what is wrong with it."""

import json
import sys
from collections import Counter
from pathlib import Path
from typing import Any

from common.plain_text import one_line
from common.reading import ReadingError
from common.reading.charsets import detect_encoding
from common.reading.limits import MEGABYTE, megabytes
from regulations.reasons import Refusal

MAX_BYTES = 20 * MEGABYTE
MAX_DEPTH = 20
TOO_DEEP = f"The JSON is nested more than {MAX_DEPTH} levels deep."


class UnreadableJson(Refusal):
    pass


def read_json_file(path: str) -> Any:
    """Read the JSON value in a file, or on standard input for "-"."""
    name = "standard input" if path == "-" else one_line(path)
    try:
        # One byte past the limit is enough to refuse, and a pipe has no size to ask for.
        if path == "-":
            return parse_json(sys.stdin.buffer.read(MAX_BYTES + 1))
        with Path(path).open("rb") as file:
            return parse_json(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise UnreadableJson(f"{name} cannot be read: {error.strerror}.") from None
    except UnreadableJson as error:
        raise UnreadableJson(f"{name}: {error}") from None


def parse_json(data: bytes) -> Any:
    """Parse JSON. NaN and Infinity pass, so that the check of the fields can say where they are."""
    if len(data) > MAX_BYTES:
        raise UnreadableJson(f"It is larger than the limit of {megabytes(MAX_BYTES)}.")
    text = _decode(data).rstrip("\x1a")
    if not text.strip():
        raise UnreadableJson("It is empty, where JSON was expected.")
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = one_line(text[max(error.pos - 20, 0) : error.pos + 20])
        raise UnreadableJson(
            f"This is not valid JSON at line {error.lineno}, column {error.colno}, near “{near}”: "
            f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}."
        ) from None
    except RecursionError:
        raise UnreadableJson(TOO_DEEP) from None
    except ValueError:
        raise UnreadableJson("It holds a number with too many digits.") from None
    _check(value, depth=1)
    return value


def _decode(data: bytes) -> str:
    try:
        try:
            text = data.decode(json.detect_encoding(data))
        except UnicodeDecodeError:
            text = data.decode(detect_encoding(data)[0])
    except (ReadingError, UnicodeDecodeError):
        raise UnreadableJson("Its encoding cannot be told. Save it as UTF-8 text.") from None
    return text.lstrip("\ufeff")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise UnreadableJson(f"The key “{one_line(key[:60])}” is given twice in one object.")
    return found


def _check(value: Any, depth: int) -> None:
    if isinstance(value, dict | list):
        if depth > MAX_DEPTH:
            raise UnreadableJson(TOO_DEEP)
        for inner in (*value, *value.values()) if isinstance(value, dict) else value:
            _check(inner, depth + 1)
    elif isinstance(value, str) and not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            # JSON can spell half a surrogate pair, which no database or terminal accepts.
            raise UnreadableJson(f"The text {value[:40]!a} holds half a character.") from None
