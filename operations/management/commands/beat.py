"""The `beat` command: run only the scheduler."""

from typing import Any

from django.core.management.base import BaseCommand

from operations.processes import become, prepare_to_run_apart


class Command(BaseCommand):
    help = "Run only the scheduler that wakes the workers. See docs/production.md."

    def handle(self, **options: Any) -> None:
        prepare_to_run_apart()
        become("celery", "--quiet", "--app", "config.celery", "beat")
