"""The Celery app. Tasks only wake work whose due times are kept in the database."""

import os
import sys
from datetime import timedelta

from celery import Celery, signals
from celery.beat import Scheduler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

_path = sys.path.copy()
app = Celery("sextant")
# Celery puts the current folder first, where any stray .py file could stand in for a library.
sys.path[:] = _path
# For the threads of `sextant serve`, which reach it as `celery.current_app`.
app.set_default()
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()


@signals.setup_logging.connect
def _keep_our_logging(**kwargs: object) -> None:
    """Stop Celery from adding its log handlers, which would not hide secrets."""


class CatchingUp(Scheduler):
    """A scheduler that runs each periodic task at the start, so it needs no file of last runs."""

    def setup_schedule(self) -> None:
        self.merge_inplace(self.app.conf.beat_schedule)
        for entry in self.schedule.values():
            entry.last_run_at -= timedelta(days=366)
