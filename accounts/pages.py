"""What allauth's pages need in order to look like ours, and the links that lead to them."""

from typing import Any

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from ships.models import Office


def frame(request: HttpRequest) -> dict[str, Any]:
    if not request.path.startswith("/accounts/"):
        return {}
    # Allauth renders each button and paragraph as a template of its own.
    if "sign_in_frame" not in vars(request):
        vars(request)["sign_in_frame"] = admin.site.each_context(request) | {
            "office_name": Office.current().name,
            "passwords_on": settings.SEXTANT_PASSWORDS,
            "mail_on": bool(settings.EMAIL_URL),
            "two_factor_required": settings.SEXTANT_TWO_FACTOR == "required",
        }
    return dict(vars(request)["sign_in_frame"])


def account_links(request: HttpRequest) -> list[dict[str, str]]:
    links = (
        [(_("Change password"), "account_change_password")] if settings.SEXTANT_PASSWORDS else []
    )
    links.append((_("Two-factor sign-in"), "mfa_index"))
    return [{"title": title, "link": reverse(route)} for title, route in links]
