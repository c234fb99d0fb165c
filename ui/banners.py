"""Notices that head every page, the admin's included."""

from collections.abc import Callable

from django.http import HttpRequest

Banner = Callable[[HttpRequest], str]

BANNERS: list[Banner] = []


def show_banner(banner: Banner) -> None:
    """Register `banner(request)`, which returns safe HTML or "" for each signed-in user."""
    if banner not in BANNERS:
        BANNERS.append(banner)
