import os
import re
import signal
import socket
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from common import environment
from operations import schema
from regulations.reasons import Refusal
from tests import parts
from tests.running import Process, Visitor, start

pytestmark = pytest.mark.once


def refusal(done):
    assert done.returncode == 1 and done.stdout == ""
    [line] = done.stderr.splitlines()
    return line


def query(file, sql):
    with closing(sqlite3.connect(file, isolation_level=None)) as database:
        return database.execute(sql).fetchall()


def test_help_version_and_a_mistyped_command_touch_no_database(sextant):
    listed = re.findall(r"^  (\S+)", sextant().stdout, re.MULTILINE)
    assert listed[0] == "serve" and {"special-area", "backup"} < set(listed)
    assert "makemigrations" not in listed
    assert re.fullmatch(r"sextant \d+\.\d+\.\d+\n", sextant("--version").stdout)
    assert "usage: sextant reset-password" in sextant("reset-password", "--help").stdout
    assert "Did you mean status?" in refusal(sextant("stauts", check=False))
    assert not (sextant.home / "sextant.sqlite3").exists()


@pytest.mark.parametrize(
    "name, value, read, says",
    [
        ("SEXTANT_TIME_ZONE", "Europe/Athen", environment.time_zone, "such as Europe/Athens"),
        ("SEXTANT_TIME_ZONE", "../etc", environment.time_zone, "no time zone"),
        ("SEXTANT_URL", "surveys.example", environment.public_address, "should look like"),
        ("SEXTANT_URL", "https://surveys.example/app", environment.public_address, "no path"),
        ("EMAIL_URL", "smtp://me:hunter2@localhost:port", environment.mail_server, "percent"),
        ("EMAIL_URL", "localhost:25", environment.mail_server, "should look like"),
        ("REDIS_URL", "redis://localhost/zero", environment.redis, "number of a database"),
        (
            "DATABASE_URL",
            "mysql://me:hunter2@localhost/s",
            lambda: environment.database(None),
            "://",
        ),
        ("DATABASE_URL", "postgres://localhost", lambda: environment.database(None), "names no"),
        ("SEXTANT_PASSWORDS", "off", environment.identity_provider, "nobody could sign in"),
        ("SEXTANT_OIDC_URL", "http://login.example", environment.identity_provider, "https"),
        ("SEXTANT_PROXIES", "-1", lambda: environment.proxies(""), "whole number"),
    ],
)
def test_a_bad_variable_is_named_without_its_password(monkeypatch, name, value, read, says):
    monkeypatch.setenv(name, value)
    with pytest.raises(Refusal, match=says) as refused:
        read()
    assert name in str(refused.value) and "hunter2" not in str(refused.value)


@pytest.mark.parametrize(
    "url, port, mode",
    [
        ("smtp://localhost", 25, None),
        ("smtp+tls://localhost", 587, "EMAIL_USE_TLS"),
        ("smtps://localhost", 465, "EMAIL_USE_SSL"),
        ("smtps://localhost:587", 587, "EMAIL_USE_TLS"),
    ],
)
def test_a_mail_address_gives_the_usual_port_and_kind_of_tls(monkeypatch, url, port, mode):
    monkeypatch.setenv("EMAIL_URL", url)
    found = environment.mail_server()
    assert (found["EMAIL_PORT"], next((n for n in found if "_USE_" in n), None)) == (port, mode)


def test_a_database_address_without_a_host_means_the_local_socket(monkeypatch):
    monkeypatch.setenv("DATABASE_URL", "postgres:///sextant")
    found = environment.database(None)
    assert (found["NAME"], found["HOST"]) == ("sextant", "")


def test_trouble_with_the_machine_is_one_line(sextant, tmp_path):
    (file := tmp_path / "file").write_text("This is no database, and no folder. " * 50)
    away = f"postgres://me:hunter2@127.0.0.1:{parts.free_port()}/sextant"
    for env, says in (
        ({"SEXTANT_TIME_ZONE": "Mars"}, "no time zone named 'Mars'"),
        ({"SEXTANT_HOME": str(file)}, "Set SEXTANT_HOME"),
        ({"DATABASE_URL": away}, "Connection refused"),
        ({"DATABASE_URL": f"sqlite:///{file}"}, "file is not a database"),
    ):
        line = refusal(sextant("status", check=False, **env))
        assert says in line and "hunter2" not in line


def test_a_closed_pipe_is_one_line(sextant):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(sextant.argv, env=sextant.env, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.stderr == b"sextant: the output was closed before all of it was written.\n"


def start_two_at_once(sextant, **env):
    with (
        start(sextant, "status", "--format=json", **env) as one,
        start(sextant, "status", "--format=json", **env) as other,
    ):
        assert [one.popen.wait(200), other.popen.wait(200)] == [0, 0], one.output + other.output


@pytest.mark.needs("postgresql")
def test_two_first_commands_can_start_at_once_on_postgresql(sextant):
    with parts.scratch_postgres() as url:
        start_two_at_once(sextant, DATABASE_URL=url)


def test_a_sqlite_file_from_its_first_start_to_a_newer_release(sextant):
    file, backups = sextant.home / "sextant.sqlite3", sextant.home / "backups"
    empty = ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "SEXTANT_URL", "SEXTANT_TIME_ZONE")
    start_two_at_once(sextant, **dict.fromkeys(empty, ""))
    key = sextant.home / "keys/secret.key"
    assert [stat.S_IMODE(p.stat().st_mode) for p in (file, key)] == [0o600, 0o600]

    # As if the first start had been cut off after its last migration, and the key copied badly.
    query(file, "DELETE FROM ships_flag")
    query(file, "DELETE FROM django_migrations WHERE app = 'sextant'")
    key.chmod(0o644)
    sextant("status")
    assert query(file, "SELECT name FROM ships_flag WHERE code = 'MT'") == [("Malta",)]
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    assert not backups.exists()

    *_, before, last = sorted(name for app, name in schema.shipped_migrations() if app == "axes")
    sextant("migrate", "axes", before)
    assert "The old one is kept as" in sextant("status").stderr
    [copy] = backups.iterdir()
    is_applied = f"SELECT count(*) FROM django_migrations WHERE name = '{last}'"
    assert (query(copy, is_applied), query(file, is_applied)) == ([(0,)], [(1,)])

    query(file, "INSERT INTO django_migrations VALUES (NULL, 'ships', '9999_later', '2030-01-01')")
    assert "written by a newer release" in refusal(sextant("status", check=False))


def test_serve_shows_a_password_once_works_in_the_background_and_keeps_everything(sextant):
    with start(sextant, "serve", "--port=0", SEXTANT_LOG_LEVEL="info") as server:
        password = server.wait_for(r"username: admin +password: (\S+)")[1]
        admin = Visitor(server.url).sign_in("admin", password)
        assert admin.open("/admin/ships/user/").url.endswith("/user/")
        assert admin.status_of("/static/sextant/sextant.css") == 200
        server.wait_for(r"Task config.tasks.clear_sessions\S+ succeeded")
        link = sextant("diffsettings").stdout
        assert f"SEXTANT_URL = '{server.url}'" in link
        assert server.stop(signal.SIGINT) == 0
        assert server.output.endswith("Sextant has stopped.\n")
    with start(sextant, "serve", "--port", server.url.rpartition(":")[2]) as again:
        assert again.url == server.url
        assert "password:" not in again.output
        assert admin.status_of("/") == 200
        new_password = sextant("reset-password").stdout.split()[-1]
        assert admin.status_of("/") == 302
        admin.sign_in("admin", new_password)
        assert again.stop(signal.SIGTERM) == 0


def test_a_port_in_use_is_one_line_and_nothing_is_set_up(sextant):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is in use" in refusal(sextant("serve", "--port", port, check=False))
    assert not (sextant.home / "sextant.sqlite3").exists()


def altered(sextant, alteration, *args, **env):
    """The real command, in a process where something has first been replaced."""
    code = f"import sys; sys.path.insert(0, {str(parts.ROOT)!r})\n{alteration}\n"
    code += "from config.cli import main; main()"
    return Process([sys.executable, "-c", code, *args], sextant.env | env)


def test_serve_stops_loudly_if_the_worker_or_the_scheduler_dies(sextant, migrated):
    for name, alteration in {
        "worker": "from celery.worker import WorkController as C; C.start = lambda self: None",
        "scheduler": "from celery.beat import Scheduler; Scheduler.tick = lambda self: 1 / 0",
    }.items():
        with altered(sextant, alteration, "serve", "--port=0") as server:
            assert server.popen.wait(120) == 1
            assert f"sextant: The {name} has died" in server.output


# The demo's fleet takes long to build, and has a test of its own.
ONE_SHIP_DEMO = """
import os, sys, types
def build(demo):
    demo.ship()
    if "CUT_OFF" in os.environ:
        os.kill(os.getpid(), 9)
sys.modules["operations.demo.one"] = types.SimpleNamespace(build=build)
import django
def setup(real=django.setup, **options):
    real(**options)
    from config import demo
    demo.TOPICS = ["one"]
django.setup = setup
"""


def test_the_demo_keeps_to_its_own_folder_and_recovers_from_an_interrupted_start(sextant):
    nowhere = f"127.0.0.1:{parts.free_port()}"
    sextant.env |= {"DATABASE_URL": f"postgres://{nowhere}/x", "REDIS_URL": f"redis://{nowhere}"}
    with altered(sextant, ONE_SHIP_DEMO, "serve", "--demo", "--port=0", CUT_OFF="1") as server:
        assert server.popen.wait(120) == -signal.SIGKILL
    for builds in (True, False):
        with altered(sextant, ONE_SHIP_DEMO, "serve", "--demo", "--port=0") as server:
            password = server.wait_for(r"username: viewer +password: (\S+)")[1]
            Visitor(server.url).sign_in("viewer", password)
            assert ("Building" in server.output) == builds
            assert nowhere not in server.output
    assert query(sextant.home / "demo/sextant.sqlite3", "SELECT count(*) FROM ships_ship") == [(1,)]
    assert not (sextant.home / "sextant.sqlite3").exists()
