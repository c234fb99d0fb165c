"""The API's addresses, and its answer to an unknown one."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import path, re_path
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import RedirectView

from api import token_pages
from api.access import guarded
from api.problems import problem
from api.v1 import api


@csrf_exempt
def no_such_path(request: HttpRequest) -> HttpResponse:
    return problem(404, "The API has no such path. See /api/v1/docs; no path ends in a slash.")


operations: Any = api.urls
for pattern in operations[0]:
    pattern.callback = guarded(pattern.callback)

urlpatterns = [
    path("tokens/", token_pages.tokens, name="api-tokens"),
    path("tokens/<int:pk>/revoke/", token_pages.revoke, name="revoke-api-token"),
    path("api/v1/", RedirectView.as_view(pattern_name="api-v1:openapi-view"), name="api"),
    path("api/v1/", operations),
    re_path(r"^api/v1/", no_such_path, name="api-no-such-path"),
]
