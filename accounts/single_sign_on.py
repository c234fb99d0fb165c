"""OpenID Connect opens accounts that an administrator has made. It never makes one."""

import logging
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from ships.models import User

logger = logging.getLogger(__name__)


class Adapter(DefaultSocialAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return False

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if sociallogin.state.get("process", "login") != "login":
            _turn_away(request, _("Single sign-on can only be used to sign in."))
        user = self._holder_of_address(request, sociallogin)
        # The address finds the account. From then on it must come with the same identity, because
        # addresses are handed on to other people.
        if sociallogin.is_existing and sociallogin.user == user:
            return
        if sociallogin.is_existing or SocialAccount.objects.filter(user=user).exists():
            _turn_away(
                request, _("This account is linked to another identity. Ask an administrator.")
            )
        sociallogin.user = sociallogin.account.user = user
        sociallogin.account.save()

    def _holder_of_address(self, request: HttpRequest, sociallogin: Any) -> User:
        address = next(iter(sociallogin.email_addresses), None)
        if not address or not (address.verified or settings.SEXTANT_OIDC_TRUST_EMAIL):
            _turn_away(request, _("The sign-on service gave no verified e-mail address for you."))
        users = list(User.objects.filter(email__iexact=address.email, is_active=True)[:2])
        if len(users) != 1:
            message = (
                _("Several accounts have the address %(email)s. Ask an administrator.")
                if users
                else _("No account here has the address %(email)s. Ask an administrator.")
            )
            _turn_away(request, message % {"email": address.email})
        return users[0]

    def on_authentication_error(
        self,
        request: HttpRequest,
        provider: Any,
        error: Any = None,
        exception: Any = None,
        **_kw: Any,
    ) -> None:
        # The exception's text can hold the provider's whole answer.
        logger.warning(
            "Single sign-on failed: %s", type(exception).__name__ if exception else error
        )
        _turn_away(request, _("Single sign-on was not completed. Try again."))


def _turn_away(request: HttpRequest, message: str) -> NoReturn:
    messages.error(request, message)
    raise ImmediateHttpResponse(redirect("account_login"))
