from celery import shared_task
from django.core.management import call_command
from django.utils import timezone

from config.deriving import derive_afresh, newly_expired


@shared_task
def follow_expiries() -> None:
    today = timezone.localdate()
    derive_afresh(newly_expired(today), today)


@shared_task
def clear_sessions() -> None:
    call_command("clearsessions")
