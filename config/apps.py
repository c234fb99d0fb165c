"""Django configuration of the project's own app, which loads the Celery app."""

from django.apps import AppConfig


class ConfigConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        # Binds every shared task to our broker.
        import config.celery  # noqa: F401
