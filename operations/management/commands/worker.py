"""The `worker` command: run only a Celery worker."""

from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from operations.arguments import positive
from operations.processes import become, prepare_to_run_apart


class Command(BaseCommand):
    help = "Run only a Celery worker. See docs/production.md."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--processes", type=positive, default=2, help="default: 2")

    def handle(self, *, processes: int, **options: Any) -> None:
        prepare_to_run_apart()
        become(
            "celery",
            *("--quiet", "--app", "config.celery", "worker", "--concurrency", str(processes)),
            *("--without-gossip", "--without-mingle", "--without-heartbeat"),
        )
