"""Sets up the reminders app: its banner, and its first rows after a migration."""

from typing import Any

from django.apps import AppConfig
from django.db import connections
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


def set_up(*, using: str, **kwargs: Any) -> None:
    """Give every kind of item a reminder schedule, also a kind that a release has added."""
    from reminders.ladders import add_missing_ladders
    from reminders.models import Pulse

    if Pulse._meta.db_table in connections[using].introspection.table_names():
        Pulse.current()
        add_missing_ladders()


class RemindersConfig(AppConfig):
    name = "reminders"
    verbose_name = _("Reminders")

    def ready(self) -> None:
        from reminders.health import banner
        from ui.banners import show_banner

        show_banner(banner)
        post_migrate.connect(set_up, sender=self)
