"""Where Sextant departs from allauth's defaults."""

import logging
import time
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

logger = logging.getLogger(__name__)
JUST_NOW_SECONDS = 300
UNSAID = ("account/messages/logged_in.txt", "account/messages/logged_out.txt")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = DefaultAccountAdapter.error_messages | {
        "username_password_mismatch": _("That username and password do not match."),
        "too_many_login_attempts": _("Too many wrong tries. Try again in 15 minutes."),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def pre_authenticate(self, request: HttpRequest, **credentials: Any) -> None:
        """Skip allauth's count of wrong passwords, which lets anybody lock anybody out."""

    def pre_login(self, request: HttpRequest, user: Any, **kwargs: Any) -> Any:
        if user.is_active and not user.roles:
            messages.error(request, _("Your account has no role yet. Ask an administrator."))
            return redirect("account_login")
        return super().pre_login(request, user, **kwargs)

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        """Ask again, unless the user has just signed in or has nothing to be asked for."""
        user = self.request.user
        records = get_authentication_records(self.request, user)
        if any(time.time() - record["at"] < JUST_NOW_SECONDS for record in records):
            return False
        askable = bool(self.get_reauthentication_methods(user))
        return askable and super().is_reauthentication_required(app=app, **kwargs)

    def get_reauthentication_methods(self, user: Any) -> list[dict[str, Any]]:
        methods = super().get_reauthentication_methods(user)
        return [m for m in methods if settings.SEXTANT_PASSWORDS or m["id"] != "reauthenticate"]

    def add_message(
        self, request: HttpRequest, level: int, message_template: Any = None, *args: Any, **kw: Any
    ) -> None:
        if message_template not in UNSAID:
            super().add_message(request, level, message_template, *args, **kw)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("home")

    def get_reset_password_from_key_url(self, key: str) -> str:
        # Our own address, whatever Host header came with the request.
        path = urlsplit(super().get_reset_password_from_key_url(key)).path
        return f"{settings.SEXTANT_URL}{path}"

    def send_password_reset_mail(self, user: Any, email: str, context: dict[str, Any]) -> None:
        # Not through the outbox, where staff could read the link.
        if not settings.EMAIL_URL:
            return
        try:
            super().send_password_reset_mail(user, user.email, context)
        except OSError as error:
            # The page stays the same: an error would give away that the address has an account.
            logger.error("The password reset mail for %s was not sent: %s", user.username, error)


class TwoFactorAdapter(DefaultMFAAdapter):
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return bool(settings.SEXTANT_TWO_FACTOR != "required")

    def get_totp_label(self, user: Any) -> str:
        return str(user.username)
