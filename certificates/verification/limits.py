"""How often one address may ask."""

import time
from ipaddress import IPv6Address, IPv6Network, ip_address

from django.core.cache import cache
from django.http import HttpRequest

WINDOW_SECONDS = 60
REQUESTS = 60
# Numbers and files that match nothing. Past this, even a true number is refused.
MISSES = 10


def admit(request: HttpRequest) -> bool:
    if cache.get(_key(request, "misses"), 0) >= MISSES:
        return False
    return _count(request, "requests") <= REQUESTS


def note_miss(request: HttpRequest) -> None:
    _count(request, "misses")


def _count(request: HttpRequest, what: str) -> int:
    key = _key(request, what)
    cache.add(key, 0, 2 * WINDOW_SECONDS)
    try:
        return cache.incr(key)
    except ValueError:
        # Evicted between the two calls.
        return 1


def _key(request: HttpRequest, what: str) -> str:
    return f"verify:{what}:{_client(request)}:{int(time.time() // WINDOW_SECONDS)}"


def _client(request: HttpRequest) -> str:
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        # One subscriber holds a whole /64.
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return str(address)
