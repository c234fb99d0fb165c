"""What a request must pass before any operation runs: its token, its rate and its size."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import OperationalError, connection
from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from ninja.security import HttpBearer

from api.problems import Failed, problem
from api.tokens import find_token
from common import rate_limits
from common.reading.limits import MEGABYTE, megabytes
from exchange.models import ApiToken
from ships.attachments import MAX_BYTES
from ships.models import User

MAX_BODY = MEGABYTE
WHY_NOT = {
    "unknown": "That token is not known.",
    "revoked": "That token has been revoked.",
    "expired": "That token has expired.",
    "suspended": "That token's user is deactivated, or holds no role.",
}


class Token(HttpBearer):
    """Bearer authentication. Sessions are ignored, so another site can forge no request."""

    def authenticate(self, request: HttpRequest, token: str) -> ApiToken:
        found, today = find_token(token.strip()), timezone.localdate()
        state = found.state_on(today) if found else "unknown"
        if found is None or state != "active":
            raise Failed(401, WHY_NOT[state])
        _count_request(found.user_id)
        # By the day, so that reading does not queue for SQLite's one write lock.
        if found.last_used_on != today:
            _record_use(found, today)
        request.user = found.user
        return found


def token_of(request: HttpRequest) -> ApiToken:
    token: ApiToken = request.auth  # type: ignore[attr-defined]
    return token


def writer(request: HttpRequest) -> User:
    """Return the user who makes a change, refusing a read-only token. Services check roles."""
    token = token_of(request)
    if token.read_only:
        raise Failed(403, "This token is read-only.")
    return token.user


def guarded(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @wraps(view)
    def guard(request: HttpRequest, **path: Any) -> HttpResponseBase:
        length = request.META.get("CONTENT_LENGTH") or "0"
        upload = request.path.endswith("/attach-scan")
        most = MAX_BYTES + MAX_BODY if upload else MAX_BODY
        if not length.isdecimal() or len(length) > 20 or int(length) > most:
            return problem(413, f"The body is larger than the limit of {megabytes(most)}.")
        response = view(request, **path)
        if response.status_code == 405:
            allowed = ", ".join(sorted(response["Allow"].split(", ")))
            response = problem(405, f"This path takes {allowed}.")
            response["Allow"] = allowed
        # A status changes at midnight with no change to the ship, so her ETag validates no cache.
        add_never_cache_headers(response)
        return response

    return guard


def _record_use(token: ApiToken, today: date) -> None:
    """Record the day of use. If SQLite is busy with an import, leave it to a later request."""
    row = ApiToken.objects.filter(pk=token.pk)
    if connection.vendor != "sqlite":
        row.update(last_used_on=today)
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute("PRAGMA busy_timeout = 0")
        try:
            with suppress(OperationalError):
                row.update(last_used_on=today)
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")


def _count_request(user_id: int) -> None:
    """Count by user, so that more tokens do not buy more requests."""
    if rate_limits.count(f"api:{user_id}") > (most := settings.SEXTANT_API_RATE):
        wait = rate_limits.seconds_left()
        text = f"The limit is {most} requests a minute for each user. Try again in {wait} s."
        raise Failed(429, text, retry_after=wait)
