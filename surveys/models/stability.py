"""Annex I regulation 25A. Nothing here bears on an Annex VI certificate."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from regulations.dates import spell
from ships.models.base import PermanentQuerySet, PermanentRecord


class StabilityCheck(PermanentRecord):
    """Loading conditions and the verdict on them, as they were on the day."""

    mutable = ("voided_on", "void_reason")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="stability_checks")
    # Her latest conversion at the time: the check says nothing of her after another.
    conversion = models.ForeignKey(
        "surveys.Conversion", models.PROTECT, null=True, blank=True, related_name="+"
    )
    checked_on = models.DateField()
    checked_by = models.TextField()
    reference = models.CharField(_("source of the curves"), max_length=200)
    # Whether the regulation applied to her, and why.
    scope = models.TextField()
    # What `sextant stability` reads and prints.
    loading = models.JSONField()
    result = models.JSONField()
    # The subparagraphs of 25A(4) that were confirmed; null where she relies on design alone.
    procedures = models.JSONField(null=True, blank=True)
    passed = models.BooleanField()
    voided_on = models.DateField(null=True, blank=True)
    void_reason = models.TextField(_("reason"), blank=True, max_length=5000)

    objects = PermanentQuerySet["StabilityCheck"].as_manager()

    class Meta:
        verbose_name = _("stability check")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(_("Stability check of %(day)s") % {"day": spell(self.checked_on)})

    def get_absolute_url(self) -> str:
        return reverse("stability-check", args=[self.pk])


class StabilityDuty(models.Model):
    """A ship's building, or one conversion of her, and the task that asks for its check."""

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="stability_duties")
    conversion = models.ForeignKey(
        "surveys.Conversion", models.PROTECT, null=True, related_name="+"
    )
    # Empty while no check is owed. A task that somebody has ticked off stays, and meets the duty.
    task = models.OneToOneField("surveys.Task", models.PROTECT, null=True, related_name="+")

    def __str__(self) -> str:
        return str(self.conversion or _("Newbuilding"))
