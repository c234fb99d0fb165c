"""The folder that holds an installation's database, keys and documents."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path


def home_folder() -> Path:
    given = os.environ.get("SEXTANT_HOME")
    return Path(given).expanduser().resolve() if given else user_data_path("sextant", False)


def secret_key(home: Path) -> str:
    path = home / "keys" / "secret.key"
    if not path.exists():
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(mode=0o700, exist_ok=True)
        # Linked into place whole, so that two first starts agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with contextlib.suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
