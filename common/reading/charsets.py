"""Detecting a text file's encoding. A code page is accepted only if its words make sense."""

import codecs
import re

import chardet

from common.reading.errors import ReadingError

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CHUNK = 1 << 20
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_SIGNS = "\xa0«»°±²³µ·ºª¿¡©®™€£§½¼¾×–—‘’“”„…•№´"
_RUSSIAN = "А-яЁёІіЇїЄєҐґЎў"
_WESTERN = "À-ÏÑ-ÖØ-Üß-ïñ-öø-üÿŒœ"
# Chinese in Windows-1252 gives long runs of accented letters and signs.
_SCRAMBLED = re.compile(f"(?=[{_SIGNS}]{{0,5}}[{_WESTERN}])[{_WESTERN}{_SIGNS}]{{6}}")
# Greek, Hebrew and the older Russian code pages also look like words in Windows-1251.
_LOOK_ALIKES = {"cp1253", "iso8859-7", "cp1255", "iso8859-8", "cp1256", "koi8-r", "koi8-u"}


def detect_encoding(data: bytes, chosen: str | None = None) -> tuple[str, str]:
    """Return the codec that decodes all of `data`, and a note for the user if it was inferred."""
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if chosen and not declared:
        declared = _known(chosen)
    declared = declared or _unmarked_utf16(data[:2000])
    line = _first_bad_line(data, declared or "utf-8")
    if line is None:
        return declared or "utf-8", ""
    if declared:
        raise ReadingError(
            f"Line {line} is not valid {declared.removesuffix('-sig').upper()}. "
            "Save the file again as UTF-8, or name its encoding.",
            option="encoding",
        )
    return _code_page(data, line)


def _known(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        raise ReadingError(f"{name} is not a known encoding.", option="encoding") from None
    return name


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 16 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _first_bad_line(data: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), _CHUNK):
        try:
            decoder.decode(data[start : start + _CHUNK], final=start + _CHUNK >= len(data))
        except UnicodeError as error:
            return data.count(b"\n", 0, start + getattr(error, "start", 0)) + 1
    return None


def _code_page(data: bytes, line: int) -> tuple[str, str]:
    first = _HIGH_BYTE.search(data)
    start = max(0, first.start() - 40) if first else 0
    sample = [w for w in _WORD.findall(data[start : start + _CHUNK]) if not w.isascii()][:2000]
    in_utf8 = sum(_first_bad_line(word, "utf-8") is None for word in sample)
    if in_utf8 >= max(1, len(sample) / 10):
        raise ReadingError(
            f"The file mixes encodings: line {line} is not UTF-8, but other text is. "
            "Type that line's accented letters again and save the file as UTF-8.",
            option="encoding",
        )
    cyrillic, western = _share(sample, "cp1251", _RUSSIAN), _share(sample, "cp1252", _WESTERN)
    encoding = "cp1251" if cyrillic > western else "cp1252"
    if (
        max(cyrillic, western) < 0.8
        or (encoding == "cp1251" and _looks_like_another_script(sample))
        or _first_bad_line(data, encoding) is not None
    ):
        raise ReadingError(
            f"Line {line} is not UTF-8, and the text makes no sense in Windows-1251 or "
            "Windows-1252. Save the file as UTF-8, or name its encoding.",
            option="encoding",
        )
    example = max(sample[:20], key=len).decode(encoding)[:40]
    return encoding, f"Read as Windows-{encoding[2:]}, which gives words such as “{example}”."


def _share(sample: list[bytes], encoding: str, letters: str) -> float:
    """Return the share of the words that could belong to a language of this code page."""
    own = re.compile(f"[{letters}]")

    def is_word(word: str) -> bool:
        count = len(own.findall(word))
        if encoding == "cp1251":
            spelled = count == len(word)
        else:
            latin = sum(c.isascii() for c in word)
            spelled = count + latin == len(word) and (count <= 2 * latin or len(word) == 1)
        return spelled and (word.isupper() or word[1:] == word[1:].lower() or _is_camel(word))

    decoded = (word.decode(encoding, "replace") for word in sample)
    good = sum(
        all(part.isascii() or is_word(part) for part in re.split(f"[{_SIGNS}]", word))
        and not (encoding == "cp1252" and _SCRAMBLED.search(word))
        for word in decoded
    )
    return good / max(1, len(sample))


def _is_camel(word: str) -> bool:
    return bool(re.fullmatch("(?:[A-ZА-Я][a-zа-яß-ÿ]{2,})+", word))


def _looks_like_another_script(sample: list[bytes]) -> bool:
    # The detector takes Russian in capitals, as ships are named, for KOI8-R.
    text = b" ".join(sample).decode("cp1251", "ignore").lower().encode("cp1251")
    # On a word or two the detector is no better than chance.
    guess = chardet.detect(text)["encoding"] if len(text) >= 30 else None
    try:
        return guess is not None and codecs.lookup(guess).name in _LOOK_ALIKES
    except LookupError:
        return False
