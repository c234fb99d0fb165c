"""Periodic Celery tasks: refreshing ships after an expiry, and clearing old sessions."""

from celery import shared_task
from django.core.management import call_command
from django.utils import timezone

from operations.deriving import derive_afresh, newly_expired


@shared_task(name="config.tasks.follow_expiries")
def refresh_expired() -> None:
    today = timezone.localdate()
    derive_afresh(newly_expired(today), today)


@shared_task(name="config.tasks.clear_sessions")
def clear_sessions() -> None:
    call_command("clearsessions")
