"""A fingerprint of the code, which tells whether stored results were derived by other rules."""

import hashlib
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# All of them: a list of only the modules that derive would be one more thing to keep up.
PACKAGES = (
    *("config", "operations", "api", "exchange", "workplace", "reports", "reminders"),
    *("fuel", "surveys", "certificates", "accounts", "ui", "ships", "common", "regulations"),
)
_SUFFIXES = (".py", ".toml", ".json", ".csv", ".txt")
_SKIPPED = ("__pycache__", "static", "templates")


@cache
def fingerprint(root: Path = ROOT) -> str:
    """Hash the code and its tables. A checkout and its wheel give the same value."""
    digest = hashlib.sha256()
    for name in sorted(_source_files(root)):
        content = (root / name).read_bytes()
        digest.update(f"{name} {len(content)}\n".encode() + content)
    return digest.hexdigest()[:16]


def _source_files(root: Path) -> Iterator[str]:
    for package in PACKAGES:
        for folder, folders, files in os.walk(root / package):
            folders[:] = [name for name in folders if name not in _SKIPPED]
            within = Path(folder).relative_to(root).as_posix()
            # Editors leave hidden files, some of them links to nothing.
            yield from (f"{within}/{n}" for n in files if n.endswith(_SUFFIXES) and n[0] != ".")
