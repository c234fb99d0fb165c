"""Only the allauth pages that we want: no sign-up, and no changing one's own address."""

import logging
from collections.abc import Callable
from functools import wraps
from typing import Any

import requests
from allauth.account import views as account
from allauth.socialaccount.providers.openid_connect import views as openid
from csp.decorators import csp_update
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest
from django.shortcuts import redirect
from django.urls import include, path, re_path
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)
View = Callable[..., Any]


def _if_passwords(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> Any:
        if not settings.SEXTANT_PASSWORDS:
            raise Http404
        return view(request, **kwargs)

    return guarded


def _to_provider(view: View) -> View:
    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> Any:
        try:
            return view(request, **kwargs)
        except requests.RequestException as error:
            logger.error("The provider at SEXTANT_OIDC_URL failed: %s", type(error).__name__)
            messages.error(request, _("The sign-on service does not answer. Try again later."))
            return redirect("account_login")

    return guarded


def _login(request: HttpRequest) -> Any:
    view = account.login
    if settings.SOCIALACCOUNT_PROVIDERS:
        # Browsers hold a form to `form-action` through each redirect, and a provider may send the
        # user on to hosts that we cannot know.
        view = csp_update({"form-action": ["https:", "127.0.0.1:*", "localhost:*"]})(view)
    return view(request)


urlpatterns = [
    path("login/", _login, name="account_login"),
    path("logout/", account.logout, name="account_logout"),
    path("inactive/", account.account_inactive, name="account_inactive"),
    *(
        path(route, _if_passwords(view), name=f"account_{name}")
        for route, view, name in (
            ("reauthenticate/", account.reauthenticate, "reauthenticate"),
            ("password/change/", account.password_change, "change_password"),
            ("password/set/", account.password_set, "set_password"),
            ("password/reset/", account.password_reset, "reset_password"),
            ("password/reset/done/", account.password_reset_done, "reset_password_done"),
            (
                "password/reset/key/done/",
                account.password_reset_from_key_done,
                "reset_password_from_key_done",
            ),
        )
    ),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        _if_passwords(account.password_reset_from_key),
        name="account_reset_password_from_key",
    ),
    path("2fa/", include("allauth.mfa.urls")),
    path("oidc/<provider_id>/login/", _to_provider(openid.login), name="openid_connect_login"),
    path(
        "oidc/<provider_id>/login/callback/",
        _to_provider(openid.callback),
        name="openid_connect_callback",
    ),
]
