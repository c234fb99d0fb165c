"""Latitudes and longitudes as people type them."""

import re
import unicodedata

from django.utils.translation import gettext as _

_PART = r"([0-9]{1,3}(?:[.,][0-9]{1,20})?)"
_ANGLE = re.compile(
    rf"([+-]?) ?{_PART}(?:(?: ?[°:-] ?| ){_PART}(?:(?: ?[':-] ?| ){_PART} ?\"?| ?')?| ?°)?"
)
_MARKS = str.maketrans("º˚′’´″”−–", "°°'''\"\"--")


def parse_latitude(text: str) -> float:
    return _parse(text, "NS", 90, "57.7467, 57°44.8′N")


def parse_longitude(text: str) -> float:
    return _parse(text, "EW", 180, "-6.4167, 6°25′W")


def spell_position(latitude: float, longitude: float) -> str:
    return f"{_spell(latitude, 'NS', 2)} {_spell(longitude, 'EW', 3)}"


def _parse(text: str, letters: str, most: int, examples: str) -> float:
    """Parse decimal degrees, or degrees and minutes with or without seconds. Raises ValueError."""
    plain = unicodedata.normalize("NFKC", text[:80].translate(_MARKS)).upper().replace("''", '"')
    plain, letter = " ".join(plain.split()), ""
    if plain.endswith(tuple(letters)):
        plain, letter = plain[:-1], plain[-1]
    elif plain.startswith(tuple(letters)):
        plain, letter = plain[1:], plain[0]
    found = _ANGLE.fullmatch(plain.strip())
    sign, *parts = [part for part in found.groups() if part is not None] if found else [""]
    if not parts or not all(part.isdigit() for part in parts[:-1]):
        raise ValueError(
            _("Write decimal degrees, or degrees and minutes: %(examples)s.")
            % {"examples": examples}
        )
    if sign and letter:
        raise ValueError(_("Give a sign or the letter %(letter)s, not both.") % {"letter": letter})
    numbers = [float(part.replace(",", ".")) for part in parts]
    if any(number >= 60 for number in numbers[1:]):
        raise ValueError(_("Minutes and seconds must be under 60."))
    degrees = sum(number / 60**place for place, number in enumerate(numbers))
    if degrees > most:
        raise ValueError(_("It cannot be more than %(most)d°.") % {"most": most})
    return -degrees if sign == "-" or letter == letters[1] else degrees


def _spell(value: float, letters: str, width: int) -> str:
    degrees, hundredths = divmod(round(abs(value) * 6000), 6000)
    return f"{degrees:0{width}}°{hundredths / 100:05.2f}′{letters[value < 0]}"
