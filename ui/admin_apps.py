"""Installs our admin site in place of Django's."""

from django.contrib.admin.apps import AdminConfig


class SiteConfig(AdminConfig):
    default_site = "ui.site.SextantSite"
