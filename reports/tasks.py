from celery import shared_task
from django.utils import timezone

from reports.dashboards.settling import settle


@shared_task(name="reports.tasks.settle_tallies")
def settle_tallies() -> None:
    settle(timezone.localdate())
