"""Each folder here is a data set that a release wrote: see scripts/write_upgrade_set.py."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

from tests import parts

pytestmark = pytest.mark.slow
RELEASED = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
# What 0.1.0 said of 20 Dec 2026, and what is said now that it has been corrected.
CORRECTED = {
    "change of flag. She needs an initial survey for a new one.": (
        "change of flag. She needs an initial survey for a new one. "
        "After an inspection, her new flag may instead keep the same expiry."
    ),
    "No window has been missed, and the certificate runs to 11 Jun 2030.": (
        "A survey on 23 Sep 2026 revalidated it after a missed window, "
        "and the certificate runs to 11 Jun 2030."
    ),
}
INSPECT = """
import json
from datetime import date
from django.utils import timezone
from certificates.documents.rendering import pdf_of
from certificates.models import Document
from operations.audit import Audit
from operations.records import tables
from ships.models import Ship
from surveys.due.records import load_for
from surveys.due.status import status_on

today = timezone.localdate()
ships = load_for(Ship.objects.order_by("pk"))
found = {
    "rows": {label: model._base_manager.count() for label, model in tables().items()},
    "status": {d: [status_on(s, date.fromisoformat(d)).as_json() for s in ships] for d in %r},
    "problems": [str(problem) for problem in Audit(today).problems()],
}
for document in {d.form: d for d in Document.objects.filter(sha256="")}.values():
    assert pdf_of(document, today=today).startswith(b"%%PDF")
print(json.dumps(found))
"""


@pytest.fixture(
    scope="module", params=[*RELEASED, None], ids=lambda p: p.name if p else "unreleased"
)
def data_set(request, tmp_path_factory):
    if request.param:
        return request.param
    folder = tmp_path_factory.mktemp("upgrade") / "set"
    subprocess.run(
        [sys.executable, parts.ROOT / "scripts/write_upgrade_set.py", folder], check=True
    )
    return folder


def as_far_as(expected, found):
    """`found` without the keys that later releases have added."""
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: as_far_as(expected[key], found[key]) for key in expected if key in found}
    if isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        return [as_far_as(*pair) for pair in zip(expected, found, strict=True)]
    return found


def assert_whole(sextant, data_set):
    expected = json.loads((data_set / "expected.json").read_text(encoding="utf-8"))
    if data_set.name == "0.1.0":
        text = json.dumps(expected["status"]["2026-12-20"])
        for said, now in CORRECTED.items():
            text = text.replace(said, now)
        expected["status"]["2026-12-20"] = json.loads(text)
    # Later releases count more things. The audit checks every tally against the records.
    del expected["rows"]["reports.tally"]
    assert expected["rows"]["ships.ship"] >= 12
    code = INSPECT % list(expected["status"])
    found = json.loads(sextant("shell", "--no-imports", "-c", f"exec({code!r}, {{}})").stdout)
    assert as_far_as(expected, found) == expected
    assert found["problems"] == []


def test_the_database_of_a_release_opens_whole(sextant, data_set):
    shutil.copytree(data_set / "documents", sextant.home / "documents")
    with closing(sqlite3.connect(sextant.home / "sextant.sqlite3")) as database:
        database.executescript(
            gzip.decompress((data_set / "database.sql.gz").read_bytes()).decode()
        )
    assert_whole(sextant, data_set)


@pytest.mark.needs("postgresql")
def test_the_backup_of_a_release_restores_whole_into_postgresql(sextant, data_set):
    with parts.scratch_postgres() as sextant.env["DATABASE_URL"]:
        sextant("restore", data_set / "backup.tar.gz")
        assert_whole(sextant, data_set)


def test_a_set_holds_no_key(data_set):
    with tarfile.open(data_set / "backup.tar.gz") as archive:
        assert not [name for name in archive.getnames() if name.startswith("home/")]
