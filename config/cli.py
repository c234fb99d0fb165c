"""The `sextant` command, which `manage.py` also runs."""

import os
import signal
import sys
import textwrap
from difflib import get_close_matches

from operations.fingerprint import PACKAGES
from operations.home import switch_to_demo
from operations.release import version
from regulations.reasons import Refusal

# Commands that need no database, or that manage its schema themselves.
WITHOUT_SETUP = {
    *("eedi", "cii", "stability", "special_area", "serve", "web", "worker", "beat", "restore"),
    *("check", "diffsettings", "makemigrations", "showmigrations", "sqlmigrate", "dbshell"),
    *("makemessages", "compilemessages", "findstatic", "sendtestemail"),
}
# `--help` lists these first, in this order, and then the rest by name.
EVERYDAY = ("serve", "import", "status", "remind", "eedi", "cii", "stability", "special_area")
DJANGO_OPTIONS = {
    *("--version", "--verbosity", "--settings", "--pythonpath", "--traceback"),
    *("--no-color", "--force-color", "--skip-checks"),
}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        _run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("sextant: interrupted.", file=sys.stderr)
        sys.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # Python flushes once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit("sextant: the output was closed before all of it was written.")
    except Exception as error:
        if "--traceback" in sys.argv or not (message := _explain(error)):
            raise
        sys.exit(f"sextant: {message}")


def _run(arguments: list[str]) -> None:
    given, *rest = arguments or ["--help"]
    if given in ("--version", "version"):
        print(f"sextant {version()}")
        return
    if given == "help" and rest:
        given, rest = rest[0], ["--help"]
    if given == "serve" and "--demo" in rest:
        switch_to_demo()

    import django
    from django.core.management import get_commands, load_command_class

    django.setup()
    from operations import schema

    apps = get_commands()
    ours = [name for name, app in apps.items() if app in PACKAGES]
    if given in ("help", "--help", "-h"):
        print(_overview({name: load_command_class(apps[name], name).help for name in ours}))
        return
    name = given.replace("-", "_")
    if name not in apps:
        near = get_close_matches(name, ours, 1)
        hint = f"Did you mean {_spelled(near[0])}?" if near else "`sextant --help` lists them."
        raise Refusal(f"There is no command {given!r}. {hint}")

    command = load_command_class(apps[name], name)
    if name in ours:
        # The checks import every view, which would double the time that a command takes.
        command.requires_system_checks = []
        command.suppressed_base_arguments = DJANGO_OPTIONS
    # A mistyped option, or --help, is answered before the database is touched.
    parser = command.create_parser("sextant", given)
    parser.called_from_command_line = True
    parser.parse_args(rest)
    if name == "migrate":
        with schema.changing_schema():
            command.run_from_argv(["sextant", given, *rest])
        return
    if name not in WITHOUT_SETUP:
        schema.prepare()
    command.run_from_argv(["sextant", given, *rest])


def _spelled(name: str) -> str:
    return name.replace("_", "-")


def _overview(helps: dict[str, str]) -> str:
    width = max(map(len, helps)) + 4
    lines = ["Sextant takes ships through their MARPOL Annex VI surveys.", ""]
    lines += ["usage: sextant COMMAND [options]"]
    groups = {
        "Everyday commands": [name for name in EVERYDAY if name in helps],
        "Looking after the installation": sorted(set(helps) - set(EVERYDAY)),
    }
    for title, names in groups.items():
        lines += ["", f"{title}:"]
        for name in names:
            summary = " ".join(helps[name].split()).split(". ")[0].rstrip(".")
            label = f"  {_spelled(name)}".ljust(width)
            lines += textwrap.wrap(summary, 96, initial_indent=label, subsequent_indent=" " * width)
    lines += ["", "`sextant COMMAND --help` gives a command's options; `--version` the release."]
    return "\n".join([*lines, "Django's own commands (check, migrate, shell) work too."])


def _explain(error: Exception) -> str | None:
    """Describe a refusal or trouble with the machine in one line; None for any other error."""
    from django.db import DatabaseError, OperationalError

    if isinstance(error, Refusal):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    cause = str(error).strip().partition("\n")[0].rstrip(".")
    # SQLite raises the bare base class for a damaged file; PostgreSQL gives 42501 for no rights.
    if (
        isinstance(error, OperationalError)
        or type(error) is DatabaseError
        or getattr(error.__context__, "sqlstate", None) == "42501"
        or "invalid connection option" in cause
        or "permission denied for" in cause
    ):
        from django.conf import settings

        database = settings.DATABASES["default"]
        where = database["NAME"] if "sqlite" in database["ENGINE"] else "that DATABASE_URL names"
        return f"Cannot use the database {where}: {cause}."
    return None
