"""Liveness and readiness, answered before any check of the host name, TLS or the session."""

import logging

from django.core.files.storage import default_storage
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from operations import schema
from operations.fingerprint import fingerprint
from operations.middleware import Handler

logger = logging.getLogger(__name__)


def probes(get_response: Handler) -> Handler:
    # Taken now, because an upgrade may replace the files under a running server.
    fingerprint()

    def middleware(request: HttpRequest) -> HttpResponse:
        match request.path_info.rstrip("/"):
            case "/health/live":
                return _answer({})
            case "/health/ready":
                # Redis is left out: staff can work without it.
                return _answer({"database": _database(), "documents": _documents()})
        return get_response(request)

    return middleware


def _answer(parts: dict[str, str]) -> HttpResponse:
    well = all(state == "ok" for state in parts.values())
    return JsonResponse(
        {"status": "ok" if well else "unavailable", **parts},
        status=200 if well else 503,
        headers={"Cache-Control": "no-store"},
    )


def _database() -> str:
    try:
        applied = schema.applied_migrations()
    except Error as error:
        logger.warning("Not ready: %s", str(error).partition("\n")[0])
        return "unreachable"
    if schema.shipped_migrations() - applied:
        return "not migrated"
    if schema.unknown(applied):
        return "newer than this release"
    return "derived by other code" if schema.derived_by_other_code(applied) else "ok"


def _documents() -> str:
    trouble = getattr(default_storage, "trouble", None)
    return (trouble and trouble()) or "ok"
