"""Dates as people write them, in English, French, Spanish and Russian. Nothing is guessed."""

import re
import unicodedata
from contextlib import suppress
from datetime import date
from enum import StrEnum


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


# Certificates expire after 2030 and ships of the 1950s still trade, so neither Excel's pivot (30)
# nor C's (69) will do.
CENTURY_PIVOT = 50
FIRST_YEAR, LAST_YEAR = 1800, 2199
_LONGEST = 80

_MONTH_NAMES = (
    "january janvier enero январь января",
    "february fevrier febrero февраль февраля",
    "march mars marzo март марта",
    "april avril abril апрель апреля",
    "may mai mayo маи мая",
    "june juin junio июнь июня",
    "july juillet julio июль июля",
    "august aout agosto август августа",
    "september septembre septiembre setiembre сентябрь сентября",
    "october octobre octubre октябрь октября",
    "november novembre noviembre ноябрь ноября",
    "december decembre diciembre декабрь декабря",
)
# Every abbreviation of three letters or more, but for the French "jui", which fits two months.
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri "
    "sat sun lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves "
    "viernes sabado domingo понедельник вторник среда четверг пятница суббота воскресенье"
)
_FILLERS = frozenset(f"st nd rd th er o of the le de del г года 年 月 日 {_WEEKDAYS}".split())

_TIME = re.compile(
    r"(?:t|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?"
    r"\s*(?:z|utc|gmt)?(?:[+-]\d\d(?::?\d\d)?)?$"
)
_ISO = re.compile(r"(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_ORDERS = tuple(DateOrder)
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_PUNCTUATION = re.compile(r"[\s./,'’°\-‐-―−]*")


def parse_typed_date(text: str) -> date:
    """Return the one date that `text` can mean. A ValueError says why there is none, or several."""
    found = sorted(set(date_readings(text).values()))
    if len(found) > 1:
        choices = " or ".join(spell_date(day) for day in found)
        raise ValueError(
            f"{text.strip()} could be {choices}. Write the month as a word, or use YYYY-MM-DD."
        )
    return found[0]


def date_readings(text: str, *, year_first: bool = False) -> dict[DateOrder, date]:
    """Return the date that `text` means under each order; a ValueError if it allows none.

    A spelling that does not depend on the order, such as ISO, is given under all three.
    A year of two digits is taken to come last, except between dashes or with `year_first`.
    """
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return dict.fromkeys(_ORDERS, date.fromisoformat(text))
    shown = text.strip()[:_LONGEST]
    if not shown:
        raise ValueError("No date is given.")
    tokens = _tokens(text) if len(text.strip()) <= _LONGEST else []
    if len(tokens) == 1 and re.fullmatch(r"(18|19|20|21)[0-9]{6}", tokens[0]):
        tokens = [tokens[0][:4], tokens[0][4:6], tokens[0][6:]]
    if len(tokens) == 1 and re.fullmatch(r"(18|19|20|21)[0-9]{2}", tokens[0]):
        raise ValueError(f"{shown} is a year, not a date. Give the day and the month too.")
    if len(tokens) == 2 and any(token in _MONTHS or len(token) == 4 for token in tokens):
        raise ValueError(f"{shown} is not a whole date. Give the day, the month and the year.")

    layouts = _layouts(tokens, year_first=year_first, dashed="-" in text)
    if not layouts:
        raise ValueError(f"{shown} is not a date. Write it like 15 Mar 2027 or 2027-03-15.")
    readings = {}
    for order, (year, month, day) in layouts.items():
        with suppress(ValueError):
            readings[order] = date(year, month, day)
    if not readings:
        raise ValueError(f"{shown} is not a day of the calendar.")
    if not all(FIRST_YEAR <= day.year <= LAST_YEAR for day in readings.values()):
        raise ValueError(f"The year in {shown} is not between {FIRST_YEAR} and {LAST_YEAR}.")
    return readings


def spell_date(day: date) -> str:
    """Spell a date so that nobody can misread it, whatever the locale."""
    return f"{day.day} {_MONTH_NAMES[day.month - 1].split()[0].title()} {day.year}"


def _tokens(text: str) -> list[str]:
    """Split a date into its numbers and month's name; empty if it holds anything else."""
    decomposed = unicodedata.normalize("NFKD", text).casefold()
    plain = "".join(c for c in decomposed if unicodedata.category(c) not in ("Mn", "Cf"))
    plain = _TIME.sub("", plain.strip())
    if not _PUNCTUATION.fullmatch(_TOKEN.sub("", plain)):
        return []
    tokens = [token for token in _TOKEN.findall(plain) if token not in _FILLERS]
    return tokens if all(token.isdecimal() or token in _MONTHS for token in tokens) else []


def _layouts(
    tokens: list[str], *, year_first: bool, dashed: bool
) -> dict[DateOrder, tuple[int, int, int]]:
    """Assign year, month and day under each order, without checking that the date exists."""
    shape = "".join(
        "M" if token in _MONTHS else {1: "n", 2: "n", 4: "Y"}.get(len(token), "?")
        for token in tokens
    )
    if len(shape) != 3 or "?" in shape:
        return {}
    a, b, c = (_MONTHS.get(token) or int(token) for token in tokens)
    if shape[2] == "n" and shape[0] != "Y":
        if len(tokens[2]) == 1 and not year_first:
            return {}
        last = _full_year(c)
    else:
        last = c

    if shape in ("Ynn", "YMn"):
        return dict.fromkeys(DateOrder, (a, b, c))
    if shape == "nMn" and year_first:
        return {DateOrder.YMD: (_full_year(a), b, c)}
    if shape in ("nMY", "nMn"):
        return dict.fromkeys(DateOrder, (last, b, a))
    if shape in ("MnY", "Mnn"):
        return dict.fromkeys(DateOrder, (last, a, b))
    if shape not in ("nnY", "nnn"):
        return {}
    layouts = {DateOrder.DMY: (last, b, a), DateOrder.MDY: (last, a, b)}
    if shape == "nnn" and len(tokens[0]) == 2 and (dashed or year_first):
        layouts[DateOrder.YMD] = (_full_year(a), b, c)
    return layouts


def _full_year(year: int) -> int:
    return year + (2000 if year < CENTURY_PIVOT else 1900)
