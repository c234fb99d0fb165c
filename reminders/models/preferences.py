"""Each user's choices about mail and the calendar."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _


class Preference(models.Model):
    """A user's weekly summary and calendar feed."""

    class Scope(models.TextChoices):
        FLEET = "fleet", _("Every ship that I can see")
        MINE = "mine", _("Only the surveys assigned to me, and their windows")

    user = models.OneToOneField(
        "ships.User", models.CASCADE, primary_key=True, related_name="mail_preference"
    )
    weekly_summary = models.BooleanField(_("Send me a weekly summary of the fleet"), default=False)
    # The Monday of the last week whose summary was queued.
    summarised_week = models.DateField(default=date.min)
    # Empty while the user has no calendar feed.
    calendar_token = models.CharField(max_length=32, default="", db_index=True)
    calendar_scope = models.CharField(
        _("The calendar shows"), max_length=10, choices=Scope, default=Scope.FLEET
    )

    def __str__(self) -> str:
        return str(self.user)
