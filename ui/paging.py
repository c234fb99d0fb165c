from dataclasses import dataclass
from typing import Any, Self

from django.db.models import QuerySet
from django.http import HttpRequest

SIZE = 50


@dataclass(frozen=True)
class Page:
    """A page that knows whether another follows, without counting them all."""

    number: int
    records: list[Any]
    has_next: bool

    @classmethod
    def of(cls, records: QuerySet[Any], request: HttpRequest) -> Self:
        typed = request.GET.get("page", "")
        number = max(int(typed), 1) if typed.isdecimal() and len(typed) < 7 else 1
        found = list(records[(number - 1) * SIZE : number * SIZE + 1])
        return cls(number, found[:SIZE], len(found) > SIZE)
