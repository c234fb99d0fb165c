"""Every way in which a request can fail, in one shape."""

import logging
from collections.abc import Mapping

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, JsonResponse
from ninja.errors import AuthenticationError, HttpError
from pydantic import BaseModel, Field

from common.json_input import UnreadableJson
from regulations.efficiency.checking import InvalidInput
from regulations.reasons import Refusal
from ships.changes import Stale
from ships.roles import NotAllowed

logger = logging.getLogger(__name__)

# Status: its code, and what the reference says of it.
PROBLEMS = {
    400: ("unreadable", "The body is not JSON"),
    401: ("unauthenticated", "The token is missing, unknown, expired or revoked"),
    403: ("forbidden", "The user lacks the role, or the token is read-only"),
    404: ("not_found", "There is no such record among those that the user may see"),
    405: ("method_not_allowed", "The path does not take this method"),
    409: ("refused", "The regulations or the record do not allow it; nothing changed"),
    412: ("stale", "The ship has changed since the ETag in If-Match"),
    413: ("too_large", "The body is over the limit"),
    422: ("invalid", "A field or parameter is missing, unknown or malformed"),
    428: ("if_match_required", "An edit needs If-Match"),
    429: ("rate_limited", "Too many requests; see Retry-After"),
    500: ("server_error", "A fault in Sextant"),
    503: ("unavailable", "The database is busy or cannot be reached; see Retry-After"),
}
# The narrowest first.
_STATUSES = {UnreadableJson: 400, NotAllowed: 403, Stale: 412, InvalidInput: 422, Refusal: 409}


class Problem(BaseModel):
    code: str = Field(description=", ".join(code for code, _ in PROBLEMS.values()))
    detail: str = Field(description="The cause and what to do instead, for a person to read")
    regulation: str | None = Field(description="The paragraph that forbids it, where one does")
    fields: dict[str, str] = Field(description="What is wrong with each field at fault")


class Failed(Exception):
    """A failure of the request itself, rather than a refusal by a service."""

    def __init__(self, status: int, detail: str, *, retry_after: int = 0) -> None:
        super().__init__(detail)
        self.status, self.retry_after = status, retry_after


def problem(
    status: int, detail: str, *, regulation: str = "", fields: Mapping[str, str] | None = None
) -> JsonResponse:
    body = Problem(
        code=PROBLEMS[status][0],
        detail=detail,
        regulation=regulation or None,
        fields={**(fields or {})},
    )
    return JsonResponse(
        body.model_dump(),
        status=status,
        headers={"WWW-Authenticate": "Bearer"} if status == 401 else None,
        json_dumps_params={"ensure_ascii": False},
    )


def answer(request: HttpRequest, error: BaseException | type[BaseException]) -> JsonResponse:
    if isinstance(error, AuthenticationError):
        return problem(401, "Send a token in the header “Authorization: Bearer <token>”.")
    if isinstance(error, HttpError) and isinstance(error.__cause__, Refusal):
        # django-ninja wraps whatever its parser raises.
        error = error.__cause__
    if isinstance(error, Refusal):
        status = next(status for kind, status in _STATUSES.items() if isinstance(error, kind))
        named = {error.field: str(error)} if error.field else {}
        fields = error.faults if isinstance(error, InvalidInput) else named
        return problem(status, str(error), regulation=error.paragraph, fields=fields)
    if isinstance(error, OperationalError | InterfaceError):
        logger.error("The API could not use the database: %s", error)
        error = Failed(503, "The database is busy or cannot be reached.", retry_after=30)
    if not isinstance(error, Failed):
        logger.exception("The API failed on %s %s", request.method, request.path)
        error = Failed(500, "Sextant has a fault, which the server's log describes.")
    response = problem(error.status, str(error))
    if error.retry_after:
        response["Retry-After"] = error.retry_after
    return response
