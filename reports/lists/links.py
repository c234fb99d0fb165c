"""Addresses of lists."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse


def as_param(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(as_param, value))
    return "" if value is None else str(getattr(value, "pk", value))


def as_params(values: Mapping[str, Any]) -> dict[str, str]:
    return {name: text for name, value in values.items() if (text := as_param(value))}


def with_query(path: str, values: Mapping[str, Any]) -> str:
    query = urlencode(as_params(values), safe=",")
    return f"{path}?{query}" if query else path


def list_url(route: str, **values: Any) -> str:
    """Return a list's address with these filters: text, days, records or lists of those."""
    return with_query(reverse(route), values)
