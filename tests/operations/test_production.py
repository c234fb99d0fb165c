"""The files in deploy/, run as far as they can be without systemd."""

import re
import shutil
import subprocess
from contextlib import ExitStack

import psycopg
import pytest

from tests import parts
from tests.running import Process, Visitor, find_program, need_programs, start, wait_until

pytestmark = pytest.mark.once
DEPLOY = parts.ROOT / "deploy"
SECRET = "k3Jx9-Qw_7secret0Zp4"


def command_of(unit):
    text = (DEPLOY / f"sextant-{unit}.service").read_text()
    return re.search(r"ExecStart=/opt/sextant/bin/sextant (.*)", text)[1].split()


def nginx(folder, port, web_ports):
    subprocess.run(
        [
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-nodes",
            "-subj",
            "/CN=localhost",
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-keyout",
            "privkey.pem",
            "-out",
            "fullchain.pem",
        ],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    site = (DEPLOY / "nginx.conf").read_text()
    for documented, here in {
        "server 127.0.0.1:8000;": "".join(f"server 127.0.0.1:{each};" for each in web_ports),
        "listen 80": f"listen 127.0.0.1:{parts.free_port()}",
        "listen 443": f"listen 127.0.0.1:{port}",
        "surveys.example.org": "127.0.0.1",
        "/etc/ssl/sextant": str(folder),
        "/var/log/nginx": str(folder),
    }.items():
        site = site.replace(documented, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    scratch = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    head = f"daemon off; master_process off; pid {folder}/pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{head} http {{ {scratch}\n{site} }}")
    return Process(
        [find_program("nginx"), "-e", "stderr", "-p", folder, "-c", folder / "nginx.conf"]
    )


def test_check_deploy_is_clean_behind_tls_and_not_without(sextant):
    done = sextant("check", "--deploy", SEXTANT_URL="https://surveys.example.org")
    assert (done.stdout, done.stderr) == ("System check identified no issues (0 silenced).\n", "")
    assert "security.W012" in sextant("check", "--deploy").stderr


def test_separate_processes_say_what_they_lack(sextant):
    assert "need DATABASE_URL and REDIS_URL" in sextant("worker", check=False).stderr


@pytest.mark.needs("postgresql", "redis")
def test_two_web_servers_a_worker_and_beat_behind_nginx(sextant, tmp_path):
    need_programs("nginx", "openssl")
    port, redis_port, *web_ports = (parts.free_port() for _ in range(4))
    with ExitStack() as stack:
        run = stack.enter_context
        sextant.env |= {
            "DATABASE_URL": run(parts.scratch_postgres()),
            "REDIS_URL": f"redis://:{SECRET}@127.0.0.1:{redis_port}/0",
            "SEXTANT_URL": f"https://127.0.0.1:{port}",
            "SEXTANT_LOG_LEVEL": "info",
        }
        options = ("--bind", "127.0.0.1", "--save", "", "--dir", tmp_path, "--requirepass", SECRET)
        redis = run(Process(["redis-server", "--port", redis_port, *options]))
        # All at once, on a database without tables.
        webs = [
            run(start(sextant, *command_of("web"), "--port", each, "--processes=1"))
            for each in web_ports
        ]
        worker, beat = (run(start(sextant, *command_of(unit))) for unit in ("worker", "beat"))
        for each in web_ports:
            probe = Visitor(f"http://127.0.0.1:{each}")
            wait_until(lambda probe=probe: probe.status_of("/health/ready") == 200)
            assert probe.open("/", allow_redirects=False).next.url == f"https://127.0.0.1:{port}/"
        run(nginx(tmp_path, port, web_ports))
        admin = Visitor(sextant.env["SEXTANT_URL"], verify=str(tmp_path / "fullchain.pem"))
        wait_until(lambda: admin.status_of("/health/live") == 200)

        password = sextant("reset-password").stdout.split()[-1]
        pages = [admin.sign_in("admin", password).open("/"), admin.open("/"), admin.open("/")]
        assert {page.url for page in pages} == {f"{admin.url}/"}
        assert all("GET / 200" in web.output for web in webs)
        assert "max-age=31536000" in pages[0].headers["Strict-Transport-Security"]
        assert {c.name: c.secure for c in admin.cookies} == {"csrftoken": True, "sessionid": True}
        assert admin.status_of("/static/sextant/sextant.css") == 200

        with psycopg.connect(sextant.env["DATABASE_URL"], autocommit=True) as database:
            wait_until(
                lambda: database.execute("SELECT swept_at FROM reminders_pulse").fetchone()[0]
            )

        redis.stop()
        assert webs[0].stop() == 0
        colleague = Visitor(admin.url, admin.verify).sign_in("admin", password)
        assert colleague.submit("/do/register-ship/", name="TERN", imo="3000037").status_code == 302
        assert colleague.status_of(f"/verify/{SECRET}/") == 404
        worker.wait_for("Cannot connect to redis")

        logs = [process.output for process in (*webs, worker, beat)]
        logs += [path.read_text() for path in tmp_path.glob("*.log")]
        assert not [log for log in logs if SECRET in log or password in log]


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units(tmp_path):
    for unit in DEPLOY.glob("sextant-*"):
        text = unit.read_text().replace("/opt/sextant/bin/sextant", shutil.which("true"))
        (tmp_path / unit.name).write_text(text)
    done = subprocess.run(["systemd-analyze", "verify", *tmp_path.iterdir()], capture_output=True)
    assert done.returncode == 0 and b"sextant" not in done.stderr, done.stderr
