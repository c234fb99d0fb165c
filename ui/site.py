"""The Unfold admin site, opened by our roles instead of Django's staff flag."""

from typing import Any

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.shortcuts import redirect
from unfold.sites import UnfoldAdminSite


class SextantSite(UnfoldAdminSite):
    def has_permission(self, request: HttpRequest) -> bool:
        return bool(getattr(request.user, "roles", None))

    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> list[Any]:
        # Every page asks for the whole list, which our sidebar does not show.
        return list(super().get_app_list(request, app_label)) if app_label else []

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        return redirect("home")

    def login(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        # The admin's own form would skip the second factor and single sign-on.
        if request.user.is_authenticated and not self.has_permission(request):
            raise PermissionDenied
        return redirect_to_login(request.GET.get("next", "/"), settings.LOGIN_URL)

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> Any:
        return redirect("account_change_password")
