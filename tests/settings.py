"""The product's settings in a throwaway home. TEST_DATABASE_URL switches to PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="sextant-tests-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
# Whatever the developer's shell points at, tests never touch a real installation.
for _name in [n for n in os.environ if n.startswith("SEXTANT_")] + ["REDIS_URL", "EMAIL_URL"]:
    os.environ.pop(_name, None)
os.environ.update(SEXTANT_HOME=_home, DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""))

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

os.environ.pop("DATABASE_URL")
# A file rather than memory, so that threads and the live server meet real locks.
_sqlite = "sqlite" in DATABASES["default"]["ENGINE"]
DATABASES["default"]["TEST"] = {
    "NAME": f"{_home}/test.sqlite3" if _sqlite else f"sextant_test_{os.getpid()}"
}
# The live server's threads would otherwise hold the test database open.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if _sqlite:
    DATABASES["default"]["OPTIONS"]["init_command"] = (
        "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
    )
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
