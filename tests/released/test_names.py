"""Every public name of a release still imports, and takes the arguments that it took.

Each line of a snapshot has a module and its names. Brackets hold the arguments, where `*` begins
those that are given by name only.
"""

import ast
import inspect
import re
import subprocess
import sys
from datetime import date
from importlib import import_module
from pathlib import Path

import pytest

from config.celery import app
from operations.fingerprint import PACKAGES
from released.finder import moved_to
from released.names import NAMES
from tests import fleet
from tests.parts import ROOT

SNAPSHOTS = sorted(Path(__file__).parent.glob("*.txt"))


def find(owner, name):
    """Return a member, also one that only an instance has, or that a form has put away."""
    tables = ("base_fields", "declared_fields", "model_fields")
    owners = getattr(owner, "__mro__", ())
    if any(name in getattr(owner, table, ()) for table in tables if owners):
        return None
    if not hasattr(owner, name) and any(name in inspect.get_annotations(each) for each in owners):
        return None
    return getattr(owner, name)


def broken_names(line):
    module, _, names = line.partition(":")
    for name, brackets, arguments in re.findall(r"([\w.]+)(\((.*?)\))?", names):
        try:
            found = import_module(module)
            for part in name.split("."):
                found = find(found, part)
            if brackets:
                check_arguments(found, arguments)
        except (ImportError, AttributeError, TypeError) as error:
            yield f"{module}.{name}: {error}"


def check_arguments(function, arguments):
    positional, _, by_name = (part.split() for part in arguments.partition("*"))
    signature = inspect.signature(function)
    own = [name for name in list(signature.parameters)[:1] if name in ("self", "cls")]
    bound = signature.bind(*own, *positional, **{name: name for name in by_name})
    if moved := [name for name in (*positional, *by_name) if bound.arguments.get(name) != name]:
        raise TypeError(f"these arguments have moved: {moved}")


@pytest.mark.parametrize("snapshot", SNAPSHOTS, ids=lambda path: path.stem)
def test_every_released_name_imports_and_takes_its_arguments(snapshot):
    lines = snapshot.read_text().splitlines()
    modules = [import_module(line.partition(":")[0]) for line in lines]
    assert len(modules) > 400
    assert [problem for line in lines for problem in broken_names(line)] == []


@pytest.mark.django_db
def test_old_names_behave_as_the_new_ones():
    from surveys.efficiency.position import Position

    import surveys.due.records
    from surveys.due import dossier
    from surveys.due.status import status_on

    assert dossier is surveys.due.records
    loaded = dossier.load_one(fleet.make_ship())
    assert isinstance(loaded, dossier.Dossier)
    assert status_on(dossier=loaded, on=date(2026, 1, 1)).iapp.status == "none"
    assert Position(dossier=loaded, on=date(2026, 1, 1)).dossier is loaded


def test_an_old_path_imports_before_django_is_set_up():
    code = "from ships.spellings import spell_date as f; print(f.__module__)"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "common.spellings\n", done.stderr


def test_celery_knows_the_tasks_by_their_released_names():
    app.loader.import_default_modules()
    released = {
        *("reminders.tasks.sweep_reminders", "reminders.tasks.send_mail"),
        *("config.tasks.follow_expiries", "config.tasks.clear_sessions"),
        *("exchange.tasks.run_imports", "certificates.tasks.make_documents"),
        "reports.tasks.settle_tallies",
    }
    assert released <= {entry["task"] for entry in app.conf.beat_schedule.values()} <= {*app.tasks}


def test_our_own_code_imports_no_old_name():
    folders = [ROOT / name for name in (*PACKAGES, "benchmarks", "scripts", "tests")]
    paths = [path for folder in folders for path in folder.rglob("*.py")]
    old = []
    for path in (path for path in paths if "released" not in path.relative_to(ROOT).parts):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                wanted = [(node.module or "", alias.name) for alias in node.names]
            elif isinstance(node, ast.Import):
                wanted = [alias.name.rpartition(".")[::2] for alias in node.names]
            else:
                continue
            old += [
                f"{path.relative_to(ROOT)}: {module}.{name}"
                for module, name in wanted
                if moved_to(f"{module}.{name}")
                or name in NAMES.get(module, ())
                or module.startswith("released")
            ]
    assert old == []
