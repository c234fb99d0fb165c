"""Write this release's data set, which every later release must open whole.

    python scripts/write_upgrade_set.py [FOLDER]      # default: tests/upgrades/<version>

Run it once for each release, after its last migration, and commit the folder. Never edit a set.
"""

import gzip
import io
import json
import os
import shutil
import sys
import tempfile
from datetime import timedelta
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> None:
    sys.path.insert(0, str(ROOT))
    from operations.release import version

    folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "tests" / "upgrades" / version()
    if folder.exists():
        sys.exit(f"{folder} exists. A released set is never written again.")
    with tempfile.TemporaryDirectory() as scratch:
        for name in list(os.environ):
            if name.startswith(("SEXTANT_", "DATABASE_URL", "REDIS_URL", "EMAIL_URL")):
                del os.environ[name]
        os.environ.update(SEXTANT_HOME=f"{scratch}/home", DJANGO_SETTINGS_MODULE="config.settings")
        write(Path(scratch, "set"))
        shutil.copytree(Path(scratch, "set"), folder)
    print(folder)


def write(folder: Path) -> None:
    import django

    django.setup()
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection
    from django.utils import timezone

    from operations import records, schema
    from operations.backup.restoring import SEEDED
    from operations.backup.writing import back_up
    from tests import small_office

    schema.prepare()
    today = timezone.localdate()
    small_office.build(today)
    call_command("remind", stdout=io.StringIO())
    shutil.rmtree(settings.SEXTANT_HOME / "keys")

    shutil.copytree(settings.MEDIA_ROOT, folder / "documents")
    with (folder / "backup.tar.gz").open("wb") as archive:
        back_up(archive)
    dump = "\n".join(connection.connection.iterdump())
    assert str(settings.SEXTANT_HOME) not in dump and str(ROOT) not in dump
    (folder / "database.sql.gz").write_bytes(gzip.compress(dump.encode(), mtime=0))

    status = {}
    for day in (today - timedelta(days=365), today, today + timedelta(days=365)):
        call_command("status", f"--on={day}", "--format=json", stdout=(printed := io.StringIO()))
        status[str(day)] = json.loads(printed.getvalue())
    rows = {
        label: count
        for label, model in records.tables().items()
        if label not in SEEDED and (count := model._base_manager.count())
    }
    expected = json.dumps({"rows": rows, "status": status}, ensure_ascii=False, indent=1)
    (folder / "expected.json").write_text(f"{expected}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
