"""The register's app, which fills the table of flags."""

from typing import Any

from django.apps import AppConfig
from django.apps import apps as global_apps
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


def add_flags(*, using: str, apps: Any = global_apps, **kwargs: Any) -> None:
    from django_countries import countries

    try:
        flag = apps.get_model("ships", "Flag")
    except LookupError:
        return
    flags = [flag(code=code, name=name) for code, name in countries]
    flag.objects.using(using).bulk_create(flags, ignore_conflicts=True)


class ShipsConfig(AppConfig):
    name = "ships"
    verbose_name = _("Register")

    def ready(self) -> None:
        post_migrate.connect(add_flags, sender=self)
