"""The outbox: each mail, and the reminders that it carries."""

import secrets
from datetime import date
from typing import Self
from uuid import uuid4

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from reminders.models.ladders import Audience, kind_name
from ships.models.base import VisibleQuerySet
from surveys.models import DueItem


def new_token() -> str:
    return secrets.token_urlsafe(24)


class Mail(models.Model):
    """One message to one address."""

    class Kind(models.TextChoices):
        DIGEST = "digest", _("Reminder")
        SUMMARY = "summary", _("Weekly summary")
        TEST = "test", _("Test")

    class State(models.TextChoices):
        # A sweep is still adding to it.
        DRAFT = "draft", _("Being written")
        QUEUED = "queued", _("Not sent yet")
        SENDING = "sending", _("Being sent")
        SENT = "sent", _("Sent")
        FAILED = "failed", _("Failed")
        DISMISSED = "dismissed", _("Failed, set aside")
        MERGED = "merged", _("Not sent: joined a later mail")
        CANCELLED = "cancelled", _("Not sent: no longer needed")

    company_path = "company"

    kind = models.CharField(max_length=10, choices=Kind, default=Kind.DIGEST)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT)
    address = models.CharField(max_length=254)
    # Set where it goes to a contact and speaks of this company's ships alone.
    company = models.ForeignKey("ships.Company", models.SET_NULL, null=True, related_name="+")
    # The local part of the Message-ID, which stays the same over every attempt.
    uuid = models.UUIDField(default=uuid4)
    # Opens the recipient's own page, so it appears only in the copy that is sent.
    token = models.CharField(max_length=32, default=new_token, unique=True)
    queued_at = models.DateTimeField(default=timezone.now)

    subject = models.TextField(default="")
    text = models.TextField(default="")
    html = models.TextField(default="")
    # What the wording rests on. If any of them has moved on, it is written again before it goes.
    written_at = models.DateTimeField(null=True)
    written_for = models.DateField(null=True)
    count = models.PositiveIntegerField(default=0)

    # When a queued mail may be tried, or a sender's claim on it runs out.
    due_at = models.DateTimeField(default=timezone.now)
    claimed_by = models.CharField(max_length=120, default="")
    attempts = models.PositiveIntegerField(default=0)
    failing_since = models.DateTimeField(null=True)
    error = models.TextField(default="")
    # An attempt ended without an answer, so the server may hold a copy under this Message-ID.
    in_doubt = models.BooleanField(default=False)
    sent_at = models.DateTimeField(null=True)

    objects = VisibleQuerySet["Mail"].as_manager()

    class Meta:
        verbose_name = _("mail")
        verbose_name_plural = _("outbox")
        indexes = [models.Index(fields=["state", "due_at"], name="mail_by_state")]
        constraints = [
            models.UniqueConstraint(
                fields=["address"], condition=Q(state="draft"), name="one_draft_per_address"
            )
        ]

    def __str__(self) -> str:
        return self.subject

    def get_absolute_url(self) -> str:
        return reverse("mail", args=[self.pk])


UNSENT = (
    Mail.State.DRAFT,
    Mail.State.QUEUED,
    Mail.State.SENDING,
    Mail.State.FAILED,
    Mail.State.DISMISSED,
)


class ReminderQuerySet(VisibleQuerySet["Reminder"]):
    def live(self) -> Self:
        return self.filter(cancelled_at=None)

    def unsent(self) -> Self:
        return self.live().filter(mail__state__in=UNSENT)


class Reminder(models.Model):
    """One step of one item's schedule, for one address."""

    # Ships are never deleted. A constraint would make the sweep wait for every locked ship.
    ship = models.ForeignKey(
        "ships.Ship", models.DO_NOTHING, db_constraint=False, related_name="reminders"
    )
    # The DueItem. It is deleted once met, and returns under a new id if its survey is voided.
    item_id = models.BigIntegerField()
    kind = models.CharField(max_length=30)
    # As on the item.
    certificate_kind = models.CharField(max_length=20, default="", db_default="")
    certificate_title = models.CharField(max_length=200, default="", db_default="")
    # The last day that the recipient was given; date.max where the item has none.
    closes = models.DateField()
    rung = models.CharField(max_length=80)
    day = models.DateField()
    address = models.CharField(max_length=254)
    audience = models.CharField(max_length=20, choices=Audience)
    mail = models.ForeignKey(Mail, models.PROTECT, related_name="reminders")
    queued_on = models.DateField()
    cancelled_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)

    objects = ReminderQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["item_id", "day", "closes", "address"],
                condition=Q(cancelled_at=None),
                name="one_reminder_per_rung_and_address",
            )
        ]

    def __str__(self) -> str:
        if not self.certificate_title:
            return kind_name(self.kind)
        names = ("kind", "certificate_kind", "certificate_title")
        return str(DueItem(**{name: getattr(self, name) for name in names}))

    @property
    def remind_by(self) -> date:
        return self.closes

    @property
    def last_day(self) -> date | None:
        return None if self.closes == date.max else self.closes
