"""Middleware for the client address behind a proxy, the request log and outages."""

import errno
import ipaddress
import logging
import time
from collections.abc import Callable

from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from operations.logs import safe_path

Handler = Callable[[HttpRequest], HttpResponse]
logger = logging.getLogger("sextant.requests")


def client_address(get_response: Handler) -> Handler:
    """Set REMOTE_ADDR to the visitor's address behind a proxy, for lock-outs and rate limits."""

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


class Outages:
    """Middleware that gives a plain answer when the database is away or the disk is full."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, OperationalError | InterfaceError):
            title = _("The database is not answering")
            # A connection can break after the commit and before the answer.
            advice = _("Try again in a moment, and first check whether your last step was saved.")
        elif isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            title = _("The server's disk is full")
            advice = _("Your last step was not saved. Tell your administrator.")
        else:
            return None
        logger.error("%s: %s", title, str(error).partition("\n")[0])
        # Without the request: the usual frame would ask the database who is signed in.
        page = render_to_string("503.html", {"title": title, "advice": advice})
        return HttpResponse(page, status=503, headers={"Retry-After": "10"})
