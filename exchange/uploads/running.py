"""Running an upload in the background. The database says what is waiting; a task only wakes us."""

import logging
import time
from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from common.reading import ReadingError
from exchange.importing.options import Options
from exchange.importing.report import Report
from exchange.importing.run import import_file, open_table
from exchange.models import Upload
from exchange.models.uploads import upload_path
from exchange.uploads.outcome import layout_of, outcome_of, problems_file
from exchange.uploads.progress import progress_name, read_progress, reporting
from regulations.reasons import Refusal
from ships.models import User

logger = logging.getLogger(__name__)
State = Upload.State
SILENCE = timedelta(seconds=60)
KEPT_FOR = timedelta(days=30)


def queue(upload: Upload, options: Options, *, user: User) -> bool:
    """Queue a checked upload. Returns False if somebody has queued or imported it meanwhile."""
    unchanged = Upload.objects.filter(pk=upload.pk, state=State.CHECKED, run=upload.run)
    return bool(unchanged.update(state=State.WAITING, options=asdict(options), user=user))


def run_waiting() -> None:
    """Run each waiting upload, claimed by a conditional update so that only one worker has it."""
    waiting = Upload.objects.filter(state=State.WAITING)
    while (pk := waiting.order_by("pk").values_list("pk", flat=True).first()) is not None:
        claim = {"state": State.RUNNING, "run": F("run") + 1, "started_at": timezone.now()}
        if waiting.filter(pk=pk).update(**claim):
            _run(Upload.objects.select_related("user").get(pk=pk))


def give_up_on_dead() -> None:
    """Mark as failed the runs that have stopped reporting progress.

    Success is committed with the rows, so such a run has saved nothing.
    """
    for upload in Upload.objects.filter(
        state=State.RUNNING, started_at__lt=timezone.now() - SILENCE
    ):
        if time.time() - read_progress(upload).get("at", 0) > SILENCE.total_seconds():
            _fail(upload, _("The import was interrupted, and nothing was saved. Check it again."))


def forget_old() -> None:
    """Delete old uploads and their files. The ships' histories keep what was imported."""
    for upload in Upload.objects.filter(uploaded_at__lt=timezone.now() - KEPT_FOR):
        if not upload.busy:
            names = [upload.file.name, upload.refused_rows.name, upload.problems.name]
            names.append(progress_name(upload))
            upload.delete()
            _delete(names)


def _run(upload: Upload) -> None:
    options = Options.from_json(upload.options)
    try:
        with reporting(upload) as progress:
            with upload.file.open("rb") as file:
                data = file.read()
            if options.dry_run:
                # Saved first: the mapping is most needed when the check then fails.
                layout = layout_of(open_table(upload.kind, data, options, check=False))
                _this_run(upload).update(layout=layout)
            import_file(
                upload.kind,
                data,
                options,
                actor=upload.user,
                today=timezone.localdate(),
                file_name=upload.name,
                progress=progress,
                finish=lambda report, refused: _finish(upload, report, refused),
            )
    except ReadingError as error:
        _fail(upload, str(error), option=error.option)
    except Refusal as refusal:
        _fail(upload, str(refusal))
    except Exception:
        logger.exception("Import %s failed", upload.pk)
        _fail(upload, _("The import failed, and nothing was saved. The server's log says why."))
    else:
        _delete([upload.refused_rows.name, upload.problems.name])


def _this_run(upload: Upload) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=upload.pk, state=State.RUNNING, run=upload.run)


def _finish(upload: Upload, report: Report, refused: bytes) -> None:
    files = {
        name: default_storage.save(upload_path(upload, name), ContentFile(data)) if data else ""
        for name, data in (("refused_rows", refused), ("problems", problems_file(report)))
    }
    state = State.IMPORTED if report.saved else State.CHECKED
    done: dict[str, Any] = {"outcome": outcome_of(report), "failure": "", "failed_option": ""}
    if not _this_run(upload).update(state=state, **done, **files):
        _delete(list(files.values()))
        raise Refusal("This run was given up for dead.")


def _fail(upload: Upload, cause: str, *, option: str = "") -> None:
    _this_run(upload).update(state=State.CHECKED, outcome={}, failure=cause, failed_option=option)


def _delete(names: list[Any]) -> None:
    for name in filter(None, names):
        default_storage.delete(name)
