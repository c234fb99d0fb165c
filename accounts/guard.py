"""Middleware that applies the office's sign-in rules to every session, old ones included."""

import logging
from collections.abc import Callable
from typing import Any

from allauth.account.authentication import get_authentication_records
from allauth.account.signals import password_reset
from allauth.mfa.signals import authenticator_added, authenticator_used
from allauth.mfa.utils import is_mfa_enabled
from axes.signals import user_locked_out
from django.conf import settings
from django.contrib.auth import logout, user_logged_in
from django.contrib.auth.views import redirect_to_login
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts import lock_out

logger = logging.getLogger("sextant.sign_in")
GAVE_CODE = "gave_two_factor_code"
# All that somebody may reach who has yet to set up an authenticator.
WHILE_SETTING_UP = {"mfa_activate_totp", "account_reauthenticate", "account_logout"}


class SignInRules:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *args: Any) -> HttpResponse | None:
        needs_code = settings.SEXTANT_TWO_FACTOR == "required"
        if (settings.SEXTANT_PASSWORDS and not needs_code) or not request.user.is_authenticated:
            return None
        methods = {record["method"] for record in get_authentication_records(request, request.user)}
        if not settings.SEXTANT_PASSWORDS and "socialaccount" not in methods:
            return _sign_in_again(request)
        if not needs_code or request.session.get(GAVE_CODE) == request.user.pk:
            return None
        if is_mfa_enabled(request.user):
            return _sign_in_again(request)
        if request.resolver_match and request.resolver_match.view_name in WHILE_SETTING_UP:
            return None
        return redirect("mfa_activate_totp")


def _sign_in_again(request: HttpRequest) -> HttpResponse:
    logout(request)
    return redirect_to_login(request.get_full_path())


@receiver([authenticator_used, authenticator_added])
def _note_code(request: HttpRequest, user: Any, **kwargs: Any) -> None:
    request.session[GAVE_CODE] = user.pk


@receiver(password_reset)
def _lift_lock_out(user: Any, **kwargs: Any) -> None:
    lock_out.lift(user.username)


@receiver(user_logged_in)
def _log_sign_in(request: HttpRequest, user: Any, **kwargs: Any) -> None:
    logger.info("%s signed in from %s", user.username, request.META.get("REMOTE_ADDR"))


@receiver(user_locked_out)
def _log_lock_out(ip_address: str, **kwargs: Any) -> None:
    # Without the name: people type their password into that field.
    logger.warning("Sign-in locked after repeated wrong passwords from %s", ip_address)
