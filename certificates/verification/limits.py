"""How often one address may ask. The counts are in the cache: the public writes no row."""

import time
from ipaddress import IPv6Address, IPv6Network, ip_address

from django.core.cache import cache
from django.core.cache.backends.base import BaseCache
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest
from redis import RedisError

WINDOW_SECONDS = 60
REQUESTS = 60
# Numbers and files that match nothing. Past this, even a true number is refused.
MISSES = 10

# While Redis is down each process counts alone: an officer must still get an answer.
_own = LocMemCache("verify", {})


def admit(request: HttpRequest) -> bool:
    return _add(request, "requests", 1) <= REQUESTS and _add(request, "misses", 0) < MISSES


def note_miss(request: HttpRequest) -> None:
    _add(request, "misses", 1)


def _add(request: HttpRequest, what: str, amount: int) -> int:
    try:
        return _add_in(cache, _key(request, what), amount)
    except RedisError:
        return _add_in(_own, _key(request, what), amount)


def _add_in(counts: BaseCache, key: str, amount: int) -> int:
    counts.add(key, 0, 2 * WINDOW_SECONDS)
    try:
        return counts.incr(key, amount)
    except ValueError:
        # Evicted between the two calls.
        return amount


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
