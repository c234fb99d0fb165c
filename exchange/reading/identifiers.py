"""IMO numbers and call signs as they are typed."""

import re
import unicodedata

from common.reading.cells import Cell, as_text
from common.reading.numbers import number_readings
from regulations.imo import check_digit

_PREFIX = re.compile(r"(?:imo|omi|имо)\W*(?:(?:number|no|nr|n)\W*)?", re.IGNORECASE)
# A call sign is Latin, but a Russian keyboard has letters that look the same.
_LATIN = str.maketrans("АВЕКМНОРСТХ", "ABEKMHOPCTX")


def parse_imo(cell: Cell) -> str:
    """Return an IMO number's seven digits. Raises ValueError, also for a wrong check digit."""
    text = as_text(cell)
    if not (len(text) == 7 and text.isascii() and text.isdigit()):
        text = _digits(text)
    if text[6] != check_digit(text[:6]) or text[0] == "0":
        raise ValueError("This is not an IMO number: its check digit does not match.")
    return text


def _digits(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lstrip("'")
    if prefix := _PREFIX.match(text):
        text = text[prefix.end() :]
    # 9.07E+06 has lost digits, and one such number in ten would pass the check by chance.
    if re.fullmatch(r"[0-9][.,][0-9]{1,3}[eE]\+?0*6", text):
        raise ValueError("A spreadsheet has rounded this IMO number. Format the column as text.")
    for value in number_readings(text).values():
        if value.is_integer() and 1_000_000 <= value <= 9_999_999:
            return str(int(value))
    raise ValueError("This is not an IMO number, which has seven digits.")


def parse_call_sign(cell: Cell) -> str:
    return unicodedata.normalize("NFKC", as_text(cell)).upper().translate(_LATIN).replace(" ", "")
