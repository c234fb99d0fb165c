"""A released decorator. It is apart from the equivalents, since the law needs no Django."""

from functools import cached_property as remembered

__all__ = ["remembered"]
