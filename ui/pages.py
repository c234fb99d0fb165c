"""What every page of our own shares: sign-in, roles, and the admin's frame."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from django.contrib import admin
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from ships.models import User
from ships.roles import Role

View = TypeVar("View", bound=Callable[..., HttpResponseBase])


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def for_roles(*roles: Role) -> Callable[[View], View]:
    """Open a view to these roles; with none named, to every role."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not user_of(request).has_role(*(roles or Role)):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return cast(View, never_cache(login_required(guarded)))

    return decorate


def render_page(
    request: HttpRequest, template: str, context: dict[str, Any], *, status: int = 200
) -> HttpResponse:
    """Render a template that extends ui/page.html, headed by `context["title"]`."""
    return render(request, template, {**admin.site.each_context(request), **context}, status=status)
