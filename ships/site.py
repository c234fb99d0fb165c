"""The Unfold admin site, opened by our roles instead of Django's staff flag."""

from typing import Any

from django.contrib.auth.forms import AuthenticationForm as DjangoSignInForm
from django.http import HttpRequest
from django.shortcuts import redirect
from unfold.forms import AuthenticationForm
from unfold.sites import UnfoldAdminSite


class SignInForm(AuthenticationForm):
    confirm_login_allowed = DjangoSignInForm.confirm_login_allowed


class SextantSite(UnfoldAdminSite):
    login_form = SignInForm

    def has_permission(self, request: HttpRequest) -> bool:
        return bool(getattr(request.user, "roles", None))

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> Any:
        return redirect("home")
