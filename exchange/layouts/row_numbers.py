"""A column "No." that counts the rows, and is not the certificate's number."""

import re
from collections.abc import Iterable

from common.reading import Table
from common.reading.cells import words
from common.reading.headers import Vocabulary
from exchange.layouts.rows import ListRow

_COUNTER = re.compile(r"[A-Za-z]\.?|[A-Za-z]?[.-]?\d{1,3}(?:\.\d{1,2})*[a-z]?\.?")
# These count the rows whatever they hold.
_SERIALS = re.compile(r"(?:s|sr|sl|ser|serial|item|seq) ?(?:no|n|nr)|item")
_HEADINGS = ((), ("no",), ("nr",), ("n",), ("num",))


def correct_mapping(table: Table, sample: Iterable[ListRow], vocabulary: Vocabulary) -> None:
    """Set such a column aside, and give a name or number that is free to its next best heading."""
    mapping = table.mapping
    at = next((at for at, name in mapping.items() if name == "number"), None)
    heading = words(table.header[at]) if at is not None and at not in table.chosen else None
    if at is not None and heading and _SERIALS.fullmatch(" ".join(heading)):
        del mapping[at]
    elif at is not None and heading in _HEADINGS:
        numbers = [text for row in sample if row.dated and (text := row.text("number"))]
        if 5 * sum(map(bool, map(_COUNTER.fullmatch, numbers))) >= 4 * len(numbers):
            del mapping[at]
    taken = {*mapping, *table.chosen, at}
    free = ["" if place in taken else text for place, text in enumerate(table.header)]
    for place, name in vocabulary.match(free).mapping.items():
        if name in ("name", "number") and name not in mapping.values():
            mapping[place] = name
