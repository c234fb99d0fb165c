"""Makes .venv and installs the pinned requirement files named, unless that is already done."""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"


def run(*command: object) -> bool:
    return subprocess.run([str(part) for part in command], stdout=sys.stderr).returncode == 0


def install(requirements: Path) -> None:
    stamp = VENV / f"{requirements.relative_to(ROOT).as_posix().replace('/', '-')}.sha256"
    digest = hashlib.sha256(requirements.read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing {requirements.name} into .venv. This happens once.", file=sys.stderr)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    # uv takes seconds where pip takes a minute, but only pip knows a mirror in its own settings.
    uv = not pip_has_mirror() and (shutil.which("uv") or (run(*pip, "uv") and VENV / "bin" / "uv"))
    options = ("--quiet", "--compile-bytecode", "--python", PYTHON, "-r", requirements)
    os.environ.setdefault("UV_SYSTEM_CERTS", "1")
    if not (uv and run(uv, "pip", "install", *options)) and not run(*pip, "-r", requirements):
        sys.exit(f"Could not install {requirements.name}. Check the network, and run this again.")
    stamp.write_text(digest)


def pip_has_mirror() -> bool:
    listed = subprocess.run([PYTHON, "-m", "pip", "config", "list"], capture_output=True, text=True)
    return ".index-url=" in listed.stdout


def main(names: list[str]) -> None:
    if not (PYTHON.exists() and (VENV / "bin" / "pip").exists()):
        venv.create(VENV, with_pip=True, clear=True, symlinks=True)
    for name in names:
        install(ROOT / name)


if __name__ == "__main__":
    main(sys.argv[1:])
