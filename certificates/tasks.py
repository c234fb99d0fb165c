"""The Celery task that makes waiting documents."""

from celery import shared_task
from django.utils import timezone

from certificates.documents.rendering import make_outstanding


@shared_task(name="certificates.tasks.make_documents")
def make_documents() -> None:
    make_outstanding(today=timezone.localdate())
