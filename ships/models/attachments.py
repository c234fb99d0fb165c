"""Files that users attach to a ship's records."""

from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from ships.models.base import PermanentRecord, ShipOrCompanyQuerySet


def stored_name(attachment: "Attachment", filename: str) -> str:
    # The uploader's file name never reaches the file system.
    return f"attachments/{attachment.ship_id}/{uuid4().hex}"


class Attachment(PermanentRecord):
    """A file that belongs to a ship. Surveys and other records point at it."""

    mutable = ()

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="attachments")
    # Set where it is attached to a record of the company, which does not go with the ship.
    company = models.ForeignKey(
        "ships.Company", models.PROTECT, null=True, blank=True, related_name="+"
    )
    file = models.FileField(upload_to=stored_name)
    name = models.CharField(max_length=200)
    description = models.CharField(max_length=200, blank=True)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    added_at = models.DateTimeField(default=timezone.now)
    added_by = models.TextField()

    objects = ShipOrCompanyQuerySet["Attachment"].as_manager()

    class Meta:
        verbose_name = _("attachment")
        verbose_name_plural = _("attachments")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("attachment", args=[self.pk])
