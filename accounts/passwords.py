"""Checking a password, counting the wrong ones, and asking for a new one."""

from typing import Any

from allauth.account.auth_backends import AuthenticationBackend
from allauth.account.forms import ResetPasswordForm
from django.conf import settings
from django.http import HttpRequest

from accounts.lock_out import folded
from ships.models import User


class PasswordBackend(AuthenticationBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> Any:
        return super().authenticate(request, **credentials) if settings.SEXTANT_PASSWORDS else None


def attempted_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return folded((credentials or {}).get("username") or request.POST.get("login", ""))


class ResetForm(ResetPasswordForm):
    def clean_email(self) -> str:
        # Only the address on the user's record: allauth would also accept any that it once saw.
        email: str = self.cleaned_data["email"].lower()
        self.users = list(User.objects.filter(email__iexact=email, is_active=True))
        return email
