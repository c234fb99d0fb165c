"""The Celery task that compacts the dashboards' tallies."""

from celery import shared_task
from django.utils import timezone

from reports.dashboards.compaction import compact


@shared_task(name="reports.tasks.settle_tallies")
def compact_tallies() -> None:
    compact(timezone.localdate())
