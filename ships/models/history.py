"""A ship's history, which is only ever added to."""

from typing import Any, NoReturn

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ships.models.base import Frozen, PermanentQuerySet, PermanentRecord


class HistoryQuerySet(PermanentQuerySet["HistoryEntry"]):
    def update(self, **kwargs: Any) -> NoReturn:
        raise Frozen("A ship's history is only ever added to.")


class HistoryEntry(PermanentRecord):
    """One business event in a ship's life: who, when, what, why, and the old and new values."""

    mutable = ()

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="history")
    revision = models.PositiveIntegerField(default=0)
    at = models.DateTimeField(default=timezone.now)
    # The office's day when it was entered.
    on = models.DateField()
    user = models.ForeignKey("ships.User", models.PROTECT, null=True, related_name="+")
    actor_name = models.TextField()
    event = models.CharField(max_length=60)
    summary = models.TextField()
    reason = models.TextField(blank=True)
    # {label: [old, new]}, in words.
    changes = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    objects = HistoryQuerySet.as_manager()

    class Meta:
        verbose_name = _("history entry")
        verbose_name_plural = _("history")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.summary
