import gzip
import io
import json
import sqlite3
import stat
import subprocess
import threading
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import connection

from certificates.documents.publishing import deferred
from certificates.models import DocumentSettings
from operations import schema
from operations.backup import archive, restoring, rows, writing
from regulations.reasons import Refusal
from ships.attachments import attach
from ships.changes import changing
from ships.models import Attachment, Company, Flag, Ship
from ships.roles import Role
from tests import parts, small_office
from tests.conftest import Sextant
from tests.fleet import at, certified_ship, make_company, make_ship, make_user
from tests.running import suite_database_url

# Through Django's own serializer and the files on disk, so sharing nothing with the backup's code.
EVERYTHING = """
import hashlib, json
from django.apps import apps
from django.conf import settings
from django.core import serializers
found = {}
for model in apps.get_models():
    if model._meta.app_label not in ("sessions", "axes"):
        records = serializers.serialize("python", model._base_manager.all())
        found[model._meta.label] = {str(record["pk"]): record["fields"] for record in records}
for folder in ("documents", "keys", "wording"):
    for path in (settings.SEXTANT_HOME / folder).rglob("*"):
        if path.is_file():
            found[f"{folder}/{path.name}"] = hashlib.sha256(path.read_bytes()).hexdigest()
print(json.dumps(found, default=str))
"""
NEXT_ID = "from ships.models import Company; print(Company.objects.create(name='New').pk)"


def everything(sextant):
    return json.loads(sextant("shell", "--no-imports", "-c", f"exec({EVERYTHING!r}, {{}})").stdout)


@pytest.fixture
def office(settings, tmp_path, transactional_db):
    """The suite's own database, as an installation that commands can be run on."""
    sextant = Sextant(tmp_path / "office")
    sextant.env["DATABASE_URL"] = suite_database_url()
    settings.SEXTANT_HOME, settings.MEDIA_ROOT = sextant.home, sextant.home / "documents"
    (sextant.home / "keys").mkdir(parents=True)
    return sextant


@pytest.mark.parametrize(
    "target", ["sqlite", pytest.param("postgresql", marks=pytest.mark.needs("postgresql"))]
)
def test_every_record_document_and_key_comes_back(office, sextant, tmp_path, target, request):
    small_office.build(date(2026, 6, 1))
    DocumentSettings.objects.update(seal=bytes(range(256)), address='a\tb\\N\n"c"\u2028 😀')
    gone = make_company().pk
    Company.objects.filter(pk=gone).delete()
    (office.home / "wording").mkdir()
    (office.home / "wording/mt.toml").write_text("title = 'Ċertifikat'")
    if target == "postgresql":
        scratch = parts.scratch_postgres()
        sextant.env["DATABASE_URL"] = scratch.__enter__()
        request.addfinalizer(lambda: scratch.__exit__(None, None, None))

    file = tmp_path / "office.tar.gz"
    assert office("backup", file).stdout == f"{file}\n"
    assert "and 3 documents" in sextant("restore", file).stdout

    before = everything(office)
    assert len(before["ships.Ship"]) >= 12 and "keys/signing.p12" in before
    assert everything(sextant) == before
    for private in (file, *(sextant.home / "keys").iterdir()):
        assert stat.S_IMODE(private.stat().st_mode) == 0o600
    assert int(sextant("shell", "--no-imports", "-c", NEXT_ID).stdout) == gone + 1
    assert "already holds data" in sextant("restore", file, check=False).stderr


def with_attachment():
    ship = make_ship()
    with changing(ship.pk, *Role, **at("2020-01-01")) as change:
        return attach(change, ContentFile(b"A bunker delivery note.", name="note.txt"))


def backed_up():
    writing.back_up(target := io.BytesIO())
    return target.getvalue()


def restore(content):
    restoring.restore(archive.Reader(io.BytesIO(content)))


@pytest.fixture
def backup_of_emptied_office(office):
    stored = with_attachment().file
    (office.home / "keys/secret.key").write_text("the office's key")
    content = backed_up()
    call_command("flush", interactive=False)
    stored.storage.delete(stored.name)
    (office.home / "keys/secret.key").write_text("a new home's key")
    return content


def repacked(content, old, new):
    assert old in gzip.decompress(content)
    return gzip.compress(gzip.decompress(content).replace(old, new))


def test_a_damaged_backup_is_refused_and_leaves_nothing_behind(office, backup_of_emptied_office):
    whole = backup_of_emptied_office
    for damaged in (
        whole[:-4],
        whole[: len(whole) // 2],
        repacked(whole, b"TEST SHIP", b"BEST SHIP"),
        repacked(whole, b'"TEST SHIP"', b'"TEST SHIP,'),
        repacked(whole, b"bunker delivery", b"banker delivery"),
    ):
        with pytest.raises(Refusal, match="The backup is damaged"):
            restore(damaged)
        assert not Ship.objects.exists() and Flag.objects.exists()
        assert not [path for path in (office.home / "documents").rglob("*") if path.is_file()]
        assert (office.home / "keys/secret.key").read_text() == "a new home's key"
    restore(whole)
    assert Attachment.objects.get().file.read() == b"A bunker delivery note."
    assert (office.home / "keys/secret.key").read_text() == "the office's key"


@pytest.mark.parametrize("content", [b"", b"imo,name\n", gzip.compress(b"x" * 2000, mtime=0)])
def test_another_kind_of_file_is_named_as_such(content):
    with pytest.raises(Refusal, match="not an archive made by `sextant backup`"):
        restore(content)


def made_up(migrations, **members):
    manifest = {
        "migrations": sorted(migrations),
        "last_ids": {},
        "release": "0.0.1",
        "made_at": "then",
    }
    with archive.writing(target := io.BytesIO(), manifest) as writer:
        for name, content in members.items():
            writer.add(name, content)
    return target.getvalue()


@pytest.mark.parametrize("name", ["home/keys/../../out", "/out", "home/sextant.sqlite3", "out"])
def test_a_member_cannot_land_outside_its_folder(name):
    reader = archive.Reader(io.BytesIO(made_up([], **{name: b"x"})))
    with pytest.raises(Refusal, match="has no place in it"):
        list(reader)


def test_a_backup_of_a_newer_release_is_refused(db):
    with pytest.raises(Refusal, match="newer release"):
        restore(made_up([("ships", "9999_later")]))


@pytest.mark.once
def test_a_backup_of_an_earlier_release_is_restored_from_a_pipe_and_then_migrated(sextant):
    shipped = schema.shipped_migrations()
    latest = max(each for each in shipped if each[0] == "axes")
    part = {"records/certificates.counter/1.jsonl": b'["kind","last"]\n["IAPP",7]'}
    content = made_up(shipped - {latest}, **part)
    subprocess.run([*sextant.argv, "restore", "-"], env=sextant.env, input=content, check=True)
    database = sqlite3.connect(sextant.home / "sextant.sqlite3")
    assert database.execute("SELECT * FROM certificates_counter").fetchall() == [("IAPP", 7)]
    assert latest in database.execute("SELECT app, name FROM django_migrations")


def test_restore_overwrites_neither_a_user_nor_another_file(office, backup_of_emptied_office):
    user = make_user()
    with pytest.raises(Refusal, match=r"already holds data \(users\)"):
        restore(backup_of_emptied_office)
    user.delete()
    members = archive.Reader(io.BytesIO(backup_of_emptied_office))
    [path] = [
        office.home / section / name for section, name, _ in members if section == "documents"
    ]
    path.write_bytes(b"Somebody else's file.")
    with pytest.raises(Refusal, match="never overwrites"):
        restore(backup_of_emptied_office)
    assert path.read_bytes() == b"Somebody else's file."
    # What a restore that was killed leaves.
    path.write_bytes(b"A bunker")
    restore(backup_of_emptied_office)
    assert path.read_bytes() == b"A bunker delivery note."


def test_work_goes_on_during_a_backup_and_none_of_it_gets_half_in(office, monkeypatch):
    def work():
        with deferred():
            certified_ship()
        connection.close()

    def dump_then_let_somebody_work(model, dump=rows.dump):
        yield from dump(model)
        if model is Ship:
            (colleague := threading.Thread(target=work)).start()
            colleague.join()

    def records(content):
        members = archive.Reader(io.BytesIO(content))
        return {name: part for section, name, part in members if section == "records"}

    make_ship()
    quiet = backed_up()
    monkeypatch.setattr(rows, "dump", dump_then_let_somebody_work)
    assert records(backed_up()) == records(quiet)
    assert Ship.objects.count() == 2


def test_a_lost_document_is_reported_and_the_rest_is_still_saved(office, tmp_path, capsys):
    stored = with_attachment().file
    stored.storage.delete(stored.name)
    with pytest.raises(Refusal, match="was written, but"):
        call_command("backup", str(file := tmp_path / "b.tar.gz"))
    assert f"note.txt: {stored.name} is left out" in capsys.readouterr().err
    call_command("restore", str(file), "--dry-run")
    assert "The backup is whole" in capsys.readouterr().out
    with pytest.raises(Refusal, match="already exists"):
        call_command("backup", str(file))
