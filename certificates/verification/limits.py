"""The rate limits of the public verification page, by the visitor's address."""

from ipaddress import IPv6Address, IPv6Network, ip_address

from django.http import HttpRequest

from common import rate_limits

REQUESTS = 60
# Numbers and files that match nothing. Past this, even a true number is refused.
MISSES = 10


def admit(request: HttpRequest) -> bool:
    if rate_limits.count(f"verify:misses:{_client(request)}", add=0) >= MISSES:
        return False
    return rate_limits.count(f"verify:requests:{_client(request)}") <= REQUESTS


def note_miss(request: HttpRequest) -> None:
    rate_limits.count(f"verify:misses:{_client(request)}")


def _client(request: HttpRequest) -> str:
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return "unknown"
    if isinstance(address, IPv6Address):
        # One subscriber holds a whole /64.
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return str(address)
