"""The `sextant` command, which `manage.py` also runs."""

import os
import sys

from regulations.reasons import Refusal

# Commands that need no database, or that manage its schema themselves.
WITHOUT_SETUP = {"eedi", "stability", "special-area", "check", "help", "version"} | {
    "migrate",
    "makemigrations",
    "showmigrations",
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    import django
    from django.core.management import call_command, execute_from_command_line

    name = sys.argv[1] if len(sys.argv) > 1 else "help"
    try:
        django.setup()
        if name not in WITHOUT_SETUP and not name.startswith("-"):
            call_command("migrate", interactive=False, verbosity=0)
        execute_from_command_line(
            ["sextant", name.replace("-", "_", name[0] != "-"), *sys.argv[2:]]
        )
    except Refusal as refusal:
        sys.exit(f"sextant: {refusal}")
