"""The Celery tasks. Every due time is in the database, so a lost task loses nothing."""

import contextlib

from celery import shared_task
from django.utils import timezone

from reminders.delivery import deliver
from reminders.sweep import SweepRunning, sweep

# The embedded worker has one thread, and other tasks wait behind this one.
SENDING_SECONDS = 20


@shared_task(name="reminders.tasks.sweep_reminders")
def sweep_reminders() -> None:
    with contextlib.suppress(SweepRunning):
        sweep(today=timezone.localdate(), wait_after_changes=True)


@shared_task(name="reminders.tasks.send_mail")
def send_mail() -> None:
    deliver(today=timezone.localdate(), seconds=SENDING_SECONDS)
