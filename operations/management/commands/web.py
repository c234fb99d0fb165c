"""The `web` command: run only the web server."""

import os
import sys
from importlib.util import find_spec
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from operations.arguments import add_address, positive
from operations.processes import become, prepare_to_run_apart
from regulations.reasons import Refusal


class Command(BaseCommand):
    help = "Run only the web server, as several processes. See docs/production.md."

    def add_arguments(self, parser: CommandParser) -> None:
        add_address(parser)
        parser.add_argument(
            "--processes",
            type=positive,
            default=min(os.cpu_count() or 1, 4),
            help="default: one for each processor, up to 4",
        )

    def handle(self, *, host: str, port: int, processes: int, **options: Any) -> None:
        from operations.serving import listen

        prepare_to_run_apart()
        if not find_spec("granian"):
            raise Refusal("This needs granian: pip install 'sextant-surveys[production]'")
        # Granian would share the port with another granian rather than refuse it.
        with listen(host, port) as listener:
            address, port = listener.getsockname()[:2]
        print(f"Listening on {address}, port {port}", file=sys.stderr)
        become(
            "granian",
            *("--interface", "wsgi", "--host", address, "--port", str(port)),
            # Each thread keeps a connection to the database.
            *("--workers", str(processes), "--blocking-threads", "8"),
            *("--respawn-failed-workers", "--workers-kill-timeout", "20", "--log-level", "warning"),
            "config.wsgi:application",
        )
