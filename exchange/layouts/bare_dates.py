"""A grid of ships and certificates with one date in each cell, and no heading to say which."""

import re
from collections.abc import Iterable
from datetime import date

from common.reading import Cell
from common.reading.dates import possible_dates

_EXPIRY = re.compile(r"expir|valid|échéance|vencim|срок", re.IGNORECASE)
_OTHER = re.compile(r"\b(?:issue|survey|annual|due|endors|audit)", re.IGNORECASE)


def heading_for_bare_dates(titles: list[str], cells: Iterable[Cell], today: date) -> str:
    """Give "Expires" where the dates can be nothing else, or a heading for the user to map."""
    title = " ".join(titles)
    if _EXPIRY.search(title):
        return "Expires"
    ahead = any(min(possible_dates(cell), default=today) > today for cell in cells)
    return "Expires" if ahead and not _OTHER.search(title) else "Date"
