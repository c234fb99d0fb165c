"""Tokens for the API."""

from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _


class ApiToken(models.Model):
    """Lets a program act as a user, with whatever roles and company that user has at the time."""

    user = models.ForeignKey("ships.User", models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=100)
    # The secret is 256 random bits, so a fast hash without salt gives nothing away.
    digest = models.CharField(max_length=64, unique=True, editable=False)
    # Its first characters, to tell which token a program holds.
    prefix = models.CharField(max_length=12, editable=False)
    read_only = models.BooleanField(_("read-only"), default=False)
    made_on = models.DateField()
    expires_on = models.DateField(_("last day"), null=True, blank=True)
    last_used_on = models.DateField(null=True, blank=True)
    revoked_on = models.DateField(null=True, blank=True)
    revoked_by = models.TextField(blank=True)

    class Meta:
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name

    def state_on(self, today: date) -> str:
        if self.revoked_on:
            return "revoked"
        if self.expires_on and self.expires_on < today:
            return "expired"
        return "active" if self.user.roles else "suspended"
