"""A column "No." that counts the rows, and is not the certificate's number."""

import re
from collections.abc import Iterable

from common.reading import Table
from common.reading.cells import words
from common.reading.headers import Vocabulary
from exchange.layouts.rows import ListRow

_COUNTER = re.compile(r"[A-Za-z]?\d{1,3}(?:\.\d{1,2})*\.?")
_HEADINGS = ((), ("no",), ("nr",), ("n",), ("num",))


def correct_mapping(table: Table, sample: Iterable[ListRow], vocabulary: Vocabulary) -> None:
    """Set such a column aside, and give a name or number that is free to its next best heading."""
    mapping = table.mapping
    at = next((at for at, name in mapping.items() if name == "number"), None)
    if at is not None and at not in table.chosen and words(table.header[at]) in _HEADINGS:
        numbers = [text for row in sample if row.dated and (text := row.text("number"))]
        if all(map(_COUNTER.fullmatch, numbers)):
            del mapping[at]
    taken = {*mapping, *table.chosen, at}
    free = ["" if place in taken else text for place, text in enumerate(table.header)]
    for place, name in vocabulary.match(free).mapping.items():
        if name in ("name", "number") and name not in mapping.values():
            mapping[place] = name
