"""Whatever is derived is derived again when the code changes."""

import io
import shutil
import sqlite3
import tomllib
from contextlib import closing
from datetime import date

import pytest

from certificates.documents.publishing import deferred
from operations import schema
from operations.backup import archive
from operations.backup.writing import back_up
from operations.fingerprint import PACKAGES, ROOT, fingerprint
from surveys.models import Standing
from tests.fleet import certified_ship

WRONG, RIGHT = date(2030, 1, 1), date(2027, 3, 15)


def copy_of_the_code(folder):
    for package in (*PACKAGES, "released"):
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("*.pyc"))
    for name in ("manage.py", "pyproject.toml"):
        shutil.copy(ROOT / name, folder)
    return folder


def test_it_covers_every_package_of_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    # The old names derive nothing.
    assert set(packages) - {"released"} == set(PACKAGES)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("regulations/certificates/windows.py", True),
        ("regulations/a_new_table.toml", True),
        ("surveys/due/items.py", True),
        ("reports/dashboards/tallies.py", True),
        ("regulations/__pycache__/dates.cpython-311.pyc", False),
        ("regulations/.#dates.py", False),
        ("another_library/module.py", False),
    ],
)
def test_code_and_tables_change_it_and_nothing_else_does(tmp_path, name, counts):
    before = fingerprint.__wrapped__(tmp_path)
    (tmp_path / name).parent.mkdir(parents=True)
    (tmp_path / name).write_text("MONTHS = 3")
    added = fingerprint.__wrapped__(tmp_path)
    (tmp_path / name).write_text("MONTHS = 4")
    assert len({before, added, fingerprint.__wrapped__(tmp_path)}) == (3 if counts else 1)


def test_it_does_not_depend_on_where_the_code_lies(tmp_path):
    assert fingerprint(copy_of_the_code(tmp_path)) == fingerprint.__wrapped__(ROOT)


@pytest.fixture
def derived_by_other_rules(transactional_db):
    with deferred():
        certified_ship()
    Standing.objects.update(valid_until=WRONG)
    schema.mark_finished(schema.version(), schema.shipped_migrations(), "other")
    yield
    schema.mark_finished(schema.version(), schema.shipped_migrations())


def test_a_server_is_not_ready_until_the_dates_are_derived_by_its_rules(
    derived_by_other_rules, client
):
    answer = client.get("/health/ready")
    assert (answer.status_code, answer.json()["database"]) == (503, "derived by other code")
    schema.prepare()
    assert Standing.objects.get().valid_until == RIGHT
    assert client.get("/health/ready").status_code == 200


def test_deriving_that_is_cut_off_is_done_again_by_the_old_code_too(
    derived_by_other_rules, monkeypatch
):
    def cut_off(ships, today):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(schema, "derive_afresh", cut_off)
        schema.prepare()
    monkeypatch.setattr(schema, "fingerprint", lambda: "other")
    schema.prepare()
    assert Standing.objects.get().valid_until == RIGHT


def test_a_backup_names_its_rules(db):
    back_up(target := io.BytesIO())
    assert archive.Reader(io.BytesIO(target.getvalue())).manifest["rules"] == fingerprint()


@pytest.mark.slow
@pytest.mark.once
def test_a_corrected_rule_reaches_the_database_and_a_restored_backup(sextant, tmp_path):
    def stored():
        with closing(sqlite3.connect(sextant.home / "sextant.sqlite3")) as database:
            return database.execute("SELECT iapp FROM surveys_standing").fetchall()

    code = copy_of_the_code(tmp_path / "code")
    sextant.argv[-1] = str(code / "manage.py")
    (ships := tmp_path / "ships.csv").write_text("imo,name,gross_tonnage\n9074729,TERN,450\n")
    sextant("import", "ships", ships)
    backup = tmp_path / "backup.tar.gz"
    assert "afresh" not in sextant("backup", backup).stderr
    assert stored() == [("none",)]

    rule = code / "regulations/certificates/scope.py"
    rule.write_text(rule.read_text().replace("SURVEYED_FROM_GT = 400", "SURVEYED_FROM_GT = 5000"))
    assert "afresh" in sextant("status").stderr
    assert stored() == [("not_required",)]

    shutil.rmtree(sextant.home)
    sextant("restore", backup)
    assert stored() == [("not_required",)]
