"""Documents in a folder: whole and on the disk before the database is told of them."""

import os
import shutil
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.storage import StaticFilesStorage
from django.core.files.storage import FileSystemStorage

# Less than this, and the next attachment may not fit.
LOW_SPACE = 32 * 1024 * 1024


class DurableStorage(FileSystemStorage):
    def _save(self, name: str, content: Any) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            _flush(Path(self.path(name)))
        except OSError:
            # Django leaves the part that fitted on a full disk.
            Path(self.path(name)).unlink(missing_ok=True)
            raise
        return name

    def trouble(self) -> str | None:
        """Say why nothing more could be stored, or return None."""
        folder = Path(self.location)
        folder = folder if folder.exists() else folder.parent
        if not os.access(folder, os.W_OK):
            return "not writable"
        return "disk full" if shutil.disk_usage(folder).free < LOW_SPACE else None


def _flush(path: Path) -> None:
    # A file's name lives in its folder, which Windows cannot open.
    for each in (path, path.parent) if os.name == "posix" else (path,):
        descriptor = os.open(each, os.O_RDONLY if os.name == "posix" else os.O_RDWR)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class PackagedFiles(StaticFilesStorage):
    """Static file storage that caches addresses: a page names some twenty, which never change."""

    def __init__(self) -> None:
        super().__init__()
        self.url = cache(self.url)  # type: ignore[method-assign]
