"""The row that the layouts pass along, and tests of what its cells hold."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from common.reading import Cell, Row
from common.reading.cells import as_text, clean, words
from common.reading.dates import possible_dates
from common.reading.headers import Vocabulary
from exchange.importing.record_fields import CERTIFICATE_FIELDS, CERTIFICATE_KINDS
from regulations.certificates.names import cached_by_name
from regulations.certificates.table import type_of
from regulations.certificates.types import Expiry

SHIP_COLUMNS = ("imo", "official_number", "call_sign", "name")
# Annex VI's. A fault in a row of theirs is always an error.
FOLLOWED = ("IAPP", "IEE")


@dataclass(slots=True)
class ListRow(Row):
    """A line above the first header, or in a table of something else, has no `values`."""

    sheet_name: str = ""
    dated: bool = False
    in_table: bool = True
    follows_header: bool = False
    # Its table lists surveys, though the file lists certificates.
    among_surveys: bool = False
    # Its cells under its own header, where `cells` have been moved to lie under the file's.
    as_saved: Sequence[Cell] = ()

    def text(self, name: str) -> str:
        return as_text(self.values.get(name, ""))

    @property
    def ship(self) -> dict[str, Cell]:
        return {name: cell for name in SHIP_COLUMNS if (cell := self.values.get(name, "")) != ""}

    @property
    def is_other_work(self) -> bool:
        """Tell whether a row of a surveys file is no survey, and so need name no certificate."""
        return " ".join(words(self.text("kind"))) in ("finding", "task", "stability check")

    @property
    def filled(self) -> list[str]:
        return [text for text in texts_of(self.cells) if text]


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """Spell the cells, without the empty ones at the end."""
    texts = [as_text(clean(cell)) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def has_date(cells: Iterable[Cell]) -> bool:
    return any(map(possible_dates, filter(None, cells)))


@cached_by_name
def kind_named(text: str) -> str:
    """Give the kind of certificate or record that `text` names, or ""."""
    found = CERTIFICATE_KINDS.find(text)
    return found.kind if found else ""


def never_expires(name: str) -> bool:
    return type_of(kind_named(name)).expiry is Expiry.NEVER


@cache
def certificate_vocabulary() -> Vocabulary:
    return Vocabulary([field.column for field in CERTIFICATE_FIELDS])


@lru_cache(maxsize=4096)
def column_headed(heading: str) -> str:
    """Give the column of a file of certificates that has this heading, or ""."""
    return certificate_vocabulary().match([heading]).mapping.get(0, "")
