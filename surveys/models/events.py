"""Incidents, changes of flag, and tasks."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.positions import spell_position
from regulations.annex_i.special_area import in_special_area
from regulations.dates import spell
from regulations.reasons import Verdict
from ships.models.base import PermanentQuerySet, PermanentRecord


class Incident(PermanentRecord):
    """Something that calls for an additional survey (5.5, 5.6)."""

    class Kind(models.TextChoices):
        ACCIDENT = "accident", _("Accident")
        DEFECT = "defect", _("Defect")
        REPAIR = "repair", _("Important repair or renewal")

    mutable = ()

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="incidents")
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    occurred_on = models.DateField(_("date"))
    description = models.TextField(_("description"), max_length=5000)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    reported_by = models.TextField()

    objects = PermanentQuerySet["Incident"].as_manager()

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {spell(self.occurred_on)}"

    @property
    def position(self) -> str:
        if self.latitude is None or self.longitude is None:
            return ""
        return spell_position(self.latitude, self.longitude)

    @property
    def special_area(self) -> Verdict | None:
        if self.latitude is None or self.longitude is None:
            return None
        return in_special_area(self.latitude, self.longitude, self.occurred_on)


class FlagChange(PermanentRecord):
    """A transfer to another flag (9.9.3), with what the register showed before it."""

    # Each particular that a change of flag replaces. `former_<name>` keeps its old value.
    REPLACED = ("flag", "port_of_registry", "official_number", "call_sign")

    mutable = ("voided_on",)

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="flag_changes")
    changed_on = models.DateField(_("changed on"))
    flag = models.ForeignKey("ships.Flag", models.PROTECT, related_name="+")
    # Empty where a program gave none.
    reason = models.TextField(_("reason"), blank=True)
    former_flag = models.ForeignKey(
        "ships.Flag", models.PROTECT, null=True, blank=True, related_name="+"
    )
    former_flag_since = models.DateField(null=True, blank=True)
    former_port_of_registry = models.CharField(max_length=100, blank=True)
    former_official_number = models.CharField(max_length=40, blank=True)
    former_call_sign = models.CharField(max_length=20, blank=True)
    cancelled_surveys = models.ManyToManyField("surveys.Survey", blank=True, related_name="+")
    voided_on = models.DateField(null=True, blank=True)

    objects = PermanentQuerySet["FlagChange"].as_manager()

    class Meta:
        verbose_name = _("change of flag")
        verbose_name_plural = _("changes of flag")
        ordering = ["changed_on", "id"]

    def __str__(self) -> str:
        text = _("Change of flag to %(flag)s on %(day)s")
        return text % {"flag": self.flag, "day": spell(self.changed_on)}

    @property
    def former_particulars(self) -> dict[str, Any]:
        return {name: getattr(self, f"former_{name}") for name in self.REPLACED}


class Task(PermanentRecord):
    """A duty that is met outside Sextant, such as a notice to be sent, and then ticked off."""

    mutable = ("done_on", "note")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="tasks")
    # A `DueKind`.
    kind = models.CharField(max_length=30)
    regulation = models.CharField(max_length=10)
    reason = models.TextField()
    raised_on = models.DateField()
    due_on = models.DateField(null=True, blank=True)
    # The survey that it followed from, so that voiding the survey drops it.
    survey = models.ForeignKey(
        "surveys.Survey", models.PROTECT, null=True, blank=True, related_name="tasks"
    )
    done_on = models.DateField(_("done on"), null=True, blank=True)
    note = models.TextField(_("note"), blank=True, max_length=5000)

    objects = PermanentQuerySet["Task"].as_manager()

    class Meta:
        verbose_name = _("task")

    def __str__(self) -> str:
        return self.reason
