"""The hook by which a package above `surveys` takes over the dates of one kind of certificate.

Each dotted path of `settings.DUE_SOURCES` names a function of a batch of `ShipRecords` and the
`Office`. It loads what it needs in a fixed number of queries, and puts a `Source` in each
`records.sources` under the certificate's kind. That kind then has no cycle of its own.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from certificates.models import Certificate
from regulations.certificates.standing import Standing
from surveys.models import DueItem


@dataclass(frozen=True)
class Held:
    # The one that counts on the day.
    certificate: Certificate | None
    standing: Standing
    # If so, whether she may trade depends on it.
    followed: bool


class Source(Protocol):
    """One ship's records of that kind. No method makes a query."""

    def items(self, on: date) -> Iterable[DueItem]:
        """List what is outstanding, for a withdrawn ship too."""

    def held(self, on: date) -> Held: ...

    def turning_days(self) -> list[date]:
        """List, in order, a day that is not after today and each on which `held` may change."""

    def complete_until(self, on: date) -> date:
        """Give the last day on which `items` lists no more than on this one."""
