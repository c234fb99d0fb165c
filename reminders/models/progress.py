"""How far the sweep and the sender have got."""

from datetime import date
from typing import Self
from uuid import uuid4

from django.db import models
from django.utils import timezone


class Watch(models.Model):
    """When the sweep must next look at a ship, so that a quiet sweep reads none."""

    ship = models.OneToOneField(
        "ships.Ship", models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="watch"
    )
    next_on = models.DateField(default=date.min, db_index=True)
    # The `Pulse.edition` under which `next_on` was worked out.
    edition = models.PositiveIntegerField(default=0, db_index=True)
    changed_at = models.DateTimeField(null=True)
    # Something is due, and her company has no contact or she has no company.
    untold = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(fields=["ship"], condition=models.Q(untold=True), name="untold_ships")
        ]

    def __str__(self) -> str:
        return f"{self.ship_id} on {self.next_on}"


class Pulse(models.Model):
    """The state of the sweep and of the mail server, in a single row."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    # Keeps one office's calendar UIDs apart from another's, whatever its address.
    installation = models.UUIDField(default=uuid4)
    installed_at = models.DateTimeField(default=timezone.now)

    swept_at = models.DateTimeField(null=True)
    swept_for = models.DateField(null=True)
    claimed_by = models.CharField(max_length=120, default="")
    claimed_until = models.DateTimeField(null=True)
    # Counts the changes to the schedules and the office's addresses, which concern every ship.
    edition = models.PositiveIntegerField(default=0)
    fingerprint = models.CharField(max_length=64, default="")
    last_contact = models.BigIntegerField(default=0)

    # Why the mail server takes no mail at all; empty while it does.
    server_error = models.TextField(default="")
    server_failures = models.PositiveIntegerField(default=0)
    server_retry_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.CheckConstraint(name="one_pulse", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return f"Swept at {self.swept_at}"

    @classmethod
    def current(cls) -> Self:
        return cls.objects.get_or_create(pk=1)[0]
