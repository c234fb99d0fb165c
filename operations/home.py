"""The folder that holds an installation's database, keys and documents."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path

from regulations.reasons import Refusal

# What ties a process to a real installation. The demo reads no variable that starts so.
NOT_FOR_THE_DEMO = (
    "DATABASE_URL",
    "REDIS_URL",
    "SEXTANT_SECRET_KEY",
    "SEXTANT_SIGNING_",
    "SEXTANT_OIDC_",
    "SEXTANT_PASSWORDS",
    "SEXTANT_TWO_FACTOR",
)


def home_folder() -> Path:
    given = os.environ.get("SEXTANT_HOME", "").strip()
    return Path(given).expanduser().resolve() if given else user_data_path("sextant", False)


def switch_to_demo() -> None:
    """Point the environment at the demo's folder. Call it before the settings are read."""
    os.environ["SEXTANT_HOME"] = str(open_home() / "demo")
    for name in list(os.environ):
        if name.startswith(NOT_FOR_THE_DEMO):
            del os.environ[name]


def open_home() -> Path:
    home = home_folder()
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        (home / "keys").mkdir(mode=0o700, exist_ok=True)
        _keep_private(home / "keys")
        if not os.access(home, os.W_OK):
            raise PermissionError(0, "Permission denied")
    except OSError as error:
        cause = "it is not a folder" if home.is_file() else error.strerror
        raise Refusal(
            f"Cannot write to {home}: {cause}. Set SEXTANT_HOME to a folder of your own."
        ) from None
    return home


def _keep_private(keys: Path) -> None:
    """Make the keys private again, as after a copy made with the wrong umask."""
    for path in (keys, *keys.rglob("*")):
        with contextlib.suppress(FileNotFoundError):
            mode = path.lstat().st_mode
            if mode & 0o077 and not path.is_symlink() and os.name == "posix":
                path.chmod(mode & 0o700)


def secret_key(home: Path) -> str:
    path = home / "keys" / "secret.key"
    if not path.exists():
        # Linked into place whole, so that two first starts agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    if key := path.read_text().strip():
        return key
    raise Refusal(f"{path} is empty. Put it back from a backup, or delete it to get a new key.")


def served_address(home: Path) -> str:
    """Return where `sextant serve` last listened, so that every command writes the same links."""
    with contextlib.suppress(FileNotFoundError):
        if address := (home / "address").read_text().strip():
            return address
    return "http://127.0.0.1:8000"


def remember_address(home: Path, address: str) -> None:
    (home / "address").write_text(f"{address}\n")
