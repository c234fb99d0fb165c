"""A released decorator. It is apart from the equivalents, since the law needs no Django."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

T = TypeVar("T")


class remembered(cached_property[T]):
    def __init__(self, work_out: Callable[[Any], T]) -> None:
        super().__init__(work_out)
