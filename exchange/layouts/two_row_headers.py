"""A header in two rows, such as "Last" above "Annual" and "Intermediate"."""

from collections.abc import Iterator
from itertools import zip_longest

from common.reading.cells import words
from common.reading.headers import Vocabulary
from common.reading.sheets import Line
from exchange.layouts.rows import has_date, texts_of

# Above a heading, these do not change its meaning.
_NEUTRAL = frozenset(
    {"date", "dates", "certificate", "certificates", "cert", "validity", "details", "data"}
    | {"ship", "vessel", "particulars", "current", "statutory", "information", "status", "of"}
)


def joined(lines: Iterator[Line], vocabulary: Vocabulary) -> Iterator[Line]:
    """Give the lines with each such header as one."""
    pending: Line | None = None
    for number, cells in lines:
        if has_date(cells):
            yield from [pending, (number, cells)] if pending else [(number, cells)]
            pending = None
        elif pending and (header := _header(texts_of(pending[1]), texts_of(cells), vocabulary)):
            yield number, header
            pending = None
        else:
            yield from [pending] if pending else []
            pending = number, cells
    yield from [pending] if pending else []


def spanning(upper: list[str], lower: list[str]) -> list[tuple[str, str]]:
    """Pair each lower heading with the upper one that spans it."""
    pairs, above = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        if top and bottom in ("", top):
            pairs.append(("", top))
            above = ""
        else:
            above = top or above
            pairs.append((above if bottom else "", bottom))
    return pairs


def _header(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> list[str] | None:
    if sum(map(bool, upper)) < 2 or sum(map(bool, lower)) < 2:
        return None

    def known(headings: list[str]) -> set[str]:
        return set(vocabulary.match(headings).mapping.values())

    pairs = spanning(upper, lower)
    header = [
        bottom
        if _NEUTRAL.issuperset(words(top)) and not known([f"{top} {bottom}"])
        else f"{top} {bottom}"
        for top, bottom in pairs
    ]
    if len(known(header)) <= len(known(lower)) or any(text.endswith(":") for text in upper):
        return None
    # Under a whole header, a row without dates is no second half.
    halved = any(bottom and not top for top, bottom in zip_longest(upper, lower, fillvalue=""))
    return header if known(header) - known(upper) and (halved or len(known(header)) > 2) else None
