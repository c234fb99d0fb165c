"""Writing a backup while Sextant is running."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from django.conf import settings
from django.core.files.storage import default_storage
from django.utils import timezone

from common import environment
from operations import records, schema
from operations.backup import archive, rows
from operations.fingerprint import fingerprint
from operations.release import version


def back_up(target: IO[bytes]) -> tuple[archive.Counts, list[str]]:
    """Write a backup, even if some documents are faulty. Returns its counts and those faults.

    A file is stored before the record that names it is committed, and never changes afterwards.
    So the files that one snapshot of the records names are consistent with it.
    """
    faults = []
    with records.snapshot():
        manifest = {
            "release": version(),
            "rules": fingerprint(),
            "made_at": timezone.now().isoformat(timespec="seconds"),
            "migrations": sorted(schema.applied_migrations() & schema.shipped_migrations()),
            "last_ids": {
                label: last
                for label, model in records.tables().items()
                if (last := rows.last_id(model))
            },
        }
        with archive.writing(target, manifest) as writer:
            for label, model in records.tables().items():
                for number, (count, part) in enumerate(rows.dump(model), 1):
                    writer.add(f"records/{label}/{number}.jsonl", part)
                    writer.counts.records += count
            for stored in records.stored_files():
                try:
                    with default_storage.open(stored.name) as file:
                        content = file.read()
                except OSError as error:
                    faults.append(f"{stored.record}: {stored.name} is left out ({error.strerror}).")
                    continue
                if stored.sha256 not in ("", hashlib.sha256(content).hexdigest()):
                    faults.append(f"{stored.record}: {stored.name} does not match its hash.")
                writer.add(f"documents/{stored.name}", content)
                writer.counts.documents += 1
            for name, path in _home_files():
                writer.add(f"home/{name}", path.read_bytes())
    return writer.counts, faults


def kept_elsewhere() -> list[str]:
    """List the variables that are set and name something which the archive does not hold."""
    names = ("SEXTANT_SECRET_KEY", "SEXTANT_SIGNING_KEY", "SEXTANT_FONTS", "SEXTANT_WORDING")
    return [name for name in names if environment.text(name)]


def _home_files() -> Iterator[tuple[str, Path]]:
    for folder in archive.HOME_FOLDERS:
        for path in sorted((settings.SEXTANT_HOME / folder).rglob("*")):
            if path.is_file():
                yield path.relative_to(settings.SEXTANT_HOME).as_posix(), path
