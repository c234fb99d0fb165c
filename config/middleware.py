"""The first things that a request meets."""

import ipaddress
import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from config.logs import safe_path

Handler = Callable[[HttpRequest], HttpResponse]
logger = logging.getLogger("sextant.requests")


def client_address(get_response: Handler) -> Handler:
    """Behind a proxy, REMOTE_ADDR becomes the visitor's address, for lock-outs and rate limits."""

    def middleware(request: HttpRequest) -> HttpResponse:
        # Each of our proxies adds one entry at the end. The rest is whatever the visitor sent.
        entries = request.headers.get("X-Forwarded-For", "").split(",")
        if 0 < settings.SEXTANT_PROXIES <= len(entries):
            try:
                address = ipaddress.ip_address(entries[-settings.SEXTANT_PROXIES].strip())
            except ValueError:
                return get_response(request)
            request.META["REMOTE_ADDR"] = str(address)
        return get_response(request)

    return middleware


def request_log(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            logger.info(
                "%s %s %s %s %d ms",
                request.META.get("REMOTE_ADDR"),
                request.method,
                safe_path(request.path_info),
                response.status_code,
                (time.monotonic() - started) * 1000,
            )
        return response

    return middleware
