"""The product's settings for real workers and beats, with the waits shortened."""

from config.settings import *  # noqa: F403
from config.settings import CELERY_BEAT_SCHEDULE

CELERY_BEAT_SCHEDULE = {
    name: CELERY_BEAT_SCHEDULE[name] | {"schedule": 0.7}
    for name in ("sweep-reminders", "send-mail")
}
REMINDERS_QUIET_MINUTES = 0
REMINDERS_RETRY_SECONDS = 0.2
