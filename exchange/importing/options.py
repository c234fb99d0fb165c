"""The user's choices of how a file is read and imported."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from common.reading.numbers import DecimalMark
from common.spellings import DateOrder

# Called with the stage ("reading", "checking" or "saving"), the rows done, and the rows in all,
# which is 0 while they are being counted.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True, kw_only=True)
class Options:
    dry_run: bool = False
    skip_invalid: bool = False
    complete_history: bool = False
    # Each of these is found from the file when it is not given.
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    sheet: str | None = None
    # The IMO number or name of the ship that the file is about.
    ship: str | None = None
    mapping: Mapping[str, str] = field(default_factory=dict)
    # A kind for each name of a certificate, or "" to leave it out. Remembered once a file is saved.
    names: Mapping[str, str] = field(default_factory=dict)
    # Follow the types of certificate that the file holds.
    follow: bool = False

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        kinds = {"date_order": DateOrder, "decimal": DecimalMark}
        typed = {name: kind(stored[name]) for name, kind in kinds.items() if stored.get(name)}
        return cls(**{**stored, **typed})
