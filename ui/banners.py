"""Notices that head every page, the admin's included."""

from collections.abc import Callable

from django.http import HttpRequest

Banner = Callable[[HttpRequest], str]

BANNERS: list[Banner] = []


def show_banner(banner: Banner) -> None:
    """`banner(request)` returns safe HTML, or an empty string. It runs for every signed-in user."""
    if banner not in BANNERS:
        BANNERS.append(banner)
