"""The web server, a worker or beat as a process of its own."""

import os
import sys
from pathlib import Path
from typing import NoReturn

from django.conf import settings
from django.db import connections

from common import environment
from operations import schema
from regulations.reasons import Refusal


def prepare_to_run_apart() -> None:
    """Check the settings that separate processes need, and bring the database up to date.

    Without a broker between them, each process would keep its tasks to itself.
    """
    needed = ("DATABASE_URL", "REDIS_URL", "SEXTANT_URL")
    if unset := [name for name in needed if not environment.text(name)]:
        raise Refusal(
            f"Separate processes need {' and '.join(unset)}. `sextant serve` runs without."
        )
    schema.prepare()


def become(module: str, *arguments: str) -> NoReturn:
    """Hand this process over, so that a service manager's signals reach the server itself."""
    connections.close_all()
    sys.stderr.flush()
    # Both servers import from the current folder first: let that be the one that holds our code.
    os.environ["SEXTANT_HOME"] = str(settings.SEXTANT_HOME)
    for name in ("SEXTANT_SIGNING_KEY", "SEXTANT_FONTS", "SEXTANT_WORDING"):
        if environment.text(name):
            os.environ[name] = str(Path(environment.text(name)).absolute())
    os.chdir(Path(__file__).parent.parent)
    os.execv(sys.executable, [sys.executable, "-m", module, *arguments])
