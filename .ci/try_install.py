"""Installs Sextant in a new virtual environment outside the checkout, and uses `sextant serve`.

With no argument it builds and installs the wheel. Or pass a source, such as a git+file:// URL.
"""

import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path

import requests

ROOT = Path(__file__).resolve().parent.parent


def install(folder: Path, source: str | None) -> Path:
    if source is None:
        build = [sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT]
        subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
        source = str(next(folder.glob("sextant_surveys-*.whl")))
    venv.create(folder / "venv", with_pip=True)
    pip = [folder / "venv/bin/pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "--constraint", ROOT / "requirements.txt", source], check=True)
    return folder / "venv/bin/sextant"


def first_page(browser: requests.Session, url: str, server: subprocess.Popen) -> requests.Response:
    for _ in range(1200):
        assert server.poll() is None, "The server stopped."
        try:
            return browser.get(url, timeout=300)
        except requests.ConnectionError:
            time.sleep(0.5)
    raise TimeoutError("The server did not start.")


def use(url: str, server: subprocess.Popen, log: Path) -> None:
    browser = requests.Session()
    browser.trust_env = False
    page = first_page(browser, url, server)
    password = re.search(r"username: admin\s+password: (\S+)", log.read_text())
    assert password, "No password was shown."
    form = {"login": "admin", "password": password[1]}
    form["csrfmiddlewaretoken"] = re.findall(r'csrfmiddlewaretoken" value="(\w+)', page.text)[0]
    home = browser.post(page.url, form, headers={"Referer": page.url}, timeout=60)
    assert home.ok and "Work queue" in home.text, "Signing in did not lead to the work queue."
    files = set(re.findall(r'(?:href|src)="(/static/[^"]+)"', home.text))
    assert any("sextant" in name for name in files), "The page has none of our static files."
    ship = re.findall(r'href="(/ships/\d+/)"', home.text)[0]
    for path in [*files, ship]:
        browser.get(url + path, timeout=60).raise_for_status()


def main(source: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as name, socket.socket() as probe:
        folder, log = Path(name), Path(name, "serve.log")
        command = install(folder, source)
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        # The demo renders certificates and reminders, so it needs every packaged template.
        with log.open("w") as output:
            server = subprocess.Popen(
                [command, "serve", "--demo", "--port", str(port)],
                cwd=folder,
                env={"PATH": os.environ["PATH"], "SEXTANT_HOME": str(folder / "home")},
                stdout=output,
                stderr=subprocess.STDOUT,
            )
        try:
            use(f"http://127.0.0.1:{port}", server, log)
            server.send_signal(signal.SIGTERM)
            assert server.wait(60) == 0, "The server did not stop cleanly."
        except BaseException:
            server.kill()
            print(log.read_text(), file=sys.stderr)
            raise
    print("Installed, served, signed in and stopped.")


if __name__ == "__main__":
    main(*sys.argv[1:])
