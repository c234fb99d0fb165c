"""Reminder schedules, the outbox, users' preferences, and the progress of the sweep."""

from reminders.models.ladders import Ladder, Rung
from reminders.models.outbox import Mail, Reminder
from reminders.models.preferences import Preference
from reminders.models.progress import Pulse, Watch

__all__ = ["Ladder", "Mail", "Preference", "Pulse", "Reminder", "Rung", "Watch"]
