"""The pager of every long list. `ui/pages.html` draws its links."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil
from typing import Any, Self

from django.db.models import QuerySet
from django.http import HttpRequest

SIZE = 50


@dataclass(frozen=True)
class Page:
    """The rows that `?page=` asks for. `count` and `last` are known only if they were counted."""

    number: int
    records: list[Any]
    has_next: bool
    count: int | None = None
    last: int | None = None

    @classmethod
    def of(cls, records: QuerySet[Any], request: HttpRequest, size: int = SIZE) -> Self:
        """Read a page, and whether another follows, without counting the rows."""
        number = page_number(request)
        found = list(records[(number - 1) * size : number * size + 1])
        return cls(number, found[:size], len(found) > size)

    @classmethod
    def counted(
        cls,
        records: QuerySet[Any] | Sequence[Any],
        request: HttpRequest,
        size: int = SIZE,
        limit: int | None = None,
    ) -> Self:
        """Read a page and count the rows. If counting stops at `limit`, `last` is None."""
        number = page_number(request)
        most = limit and max(limit, number * size)
        if isinstance(records, Sequence):
            count = len(records)
        else:
            count = records.order_by()[: most and most + 1].count()
        last = max(ceil(count / size), 1)
        # The last page may have emptied since the link was made.
        number = min(number, last)
        found = list(records[(number - 1) * size : number * size]) if count else []
        if most and count > most:
            return cls(number, found, True, most)
        return cls(number, found, number < last, count, last)


def page_number(request: HttpRequest) -> int:
    typed = request.GET.get("page", "")
    return max(int(typed), 1) if typed.isdecimal() and len(typed) < 7 else 1
