"""The `serve` command: run the web server, the worker and the scheduler in one process."""

import signal
import socket
import sys
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management.base import BaseCommand, CommandParser
from django.db import connection
from django.utils import timezone

from accounts import administrators
from common import environment
from operations import schema
from operations.arguments import add_address
from operations.home import remember_address
from ships.models import Ship, User


class Command(BaseCommand):
    help = "Run Sextant: the web server, the worker and the scheduler, in one process."

    def add_arguments(self, parser: CommandParser) -> None:
        # The command line is searched for "--demo", in full, before the settings are read.
        parser.allow_abbrev = False
        parser.add_argument(
            "--demo", action="store_true", help="a made-up fleet, in a data folder of its own"
        )
        add_address(parser)

    def handle(self, *, demo: bool, host: str, port: int, **options: Any) -> None:
        from operations import serving

        signal.signal(signal.SIGTERM, signal.default_int_handler)
        # First, so that a port in use is reported before anything has changed.
        with serving.listen(host, port) as listener:
            self._take_address(listener, serving.address_of(listener, host))
            schema.prepare()
            with schema.alone("first-start"):
                self._open_demo() if demo else self._open_office()
            connection.close()
            serving.run(listener, ready=self._announce)
        _tell("Sextant has stopped.")

    def _take_address(self, listener: socket.socket, address: str) -> None:
        from operations.serving import bound_to

        settings.ALLOWED_HOSTS.append(urlsplit(address).hostname)
        if not environment.public_address():
            settings.SEXTANT_URL = address
            remember_address(settings.SEXTANT_HOME, address)
            if bound_to(listener).is_unspecified:
                # We cannot know which of the machine's names people will type.
                settings.ALLOWED_HOSTS.append("*")
        if not bound_to(listener).is_loopback and settings.SEXTANT_URL.startswith("http:"):
            _tell("Other machines can connect, and without TLS. See docs/production.md.")

    def _open_office(self) -> None:
        if not User.objects.exists():
            user, password = administrators.make_first()
            self._show([("Administrator", user.username, password)])
            _tell("The password is shown only once. `sextant reset-password` makes a new one.")

    def _open_demo(self) -> None:
        from operations import demo

        if Ship.objects.exists():
            self._show(demo.sign_ins())
        else:
            _tell("Building the demo fleet. This is done once, and can take two minutes.")
            self._show(demo.build(timezone.localdate()))

    def _show(self, sign_ins: list[tuple[str, str, str]]) -> None:
        self.stdout.write("")
        for role, username, password in sign_ins:
            self.stdout.write(f"  {role:<14} username: {username:<12} password: {password}")
        self.stdout.write("\n")
        self.stdout.flush()

    def _announce(self) -> None:
        _tell(f"Data is kept in {settings.SEXTANT_HOME}")
        if not settings.EMAIL_URL:
            _tell("EMAIL_URL is not set, so mail waits in the outbox.")
        self.stdout.write(f"Sextant is running at {settings.SEXTANT_URL}/ (Ctrl-C stops it)")
        self.stdout.flush()


def _tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
