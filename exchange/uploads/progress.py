"""The progress of an import, written to a file because its transaction is unseen until commit."""

import json
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from django.core.files.storage import default_storage

from exchange.importing.options import Progress
from exchange.models import Upload

BEAT_SECONDS = 0.5


def progress_name(upload: Upload) -> str:
    return f"{upload.file.name}.progress"


@contextmanager
def reporting(upload: Upload) -> Iterator[Progress]:
    """Write progress from a thread, which also shows that a slow step is still running."""
    step: dict[str, Any] = {"stage": "reading", "done": 0, "total": 0}
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(BEAT_SECONDS):
            with suppress(OSError), default_storage.open(progress_name(upload), "w") as file:
                file.write(json.dumps(step | {"at": time.time()}))

    thread = threading.Thread(target=beat, name="import progress", daemon=True)
    thread.start()
    try:
        yield lambda stage, done, total: step.update(stage=stage, done=done, total=total)
    finally:
        ended.set()
        thread.join()
        default_storage.delete(progress_name(upload))


def read_progress(upload: Upload) -> dict[str, Any]:
    """Return the progress last written, which is empty at first."""
    # A second look, for a file that was caught while it was being written.
    for _attempt in range(2):
        try:
            with default_storage.open(progress_name(upload)) as file:
                return dict(json.load(file))
        except ValueError:
            time.sleep(0.05)
        except OSError:
            break
    return {}
