"""What changes which energy efficiency rules apply to a ship: conversions and waivers."""

from copy import copy
from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from regulations.dates import spell
from regulations.particulars import Particulars
from ships.models import Ship
from ships.models.base import PermanentQuerySet, PermanentRecord


class Conversion(PermanentRecord):
    """A major conversion (2.2.17). Her particulars count as changed from the start of the work."""

    CHANGEABLE = (
        "ship_type",
        "other_type",
        "tanker_kind",
        "gross_tonnage",
        "deadweight",
        "propulsion",
    )
    mutable = ("voided_on", "part_ii_unaffected")

    ship = models.ForeignKey(Ship, models.PROTECT, related_name="conversions")
    description = models.TextField(_("description"), max_length=5000)
    contract_date = models.DateField(_("conversion contract"), null=True, blank=True)
    started_on = models.DateField(_("work started on"))
    newly_built = models.BooleanField(_("treated as newly built"), default=False)
    decision = models.TextField(_("the Administration's decision"), blank=True, max_length=5000)
    # Under 5.4.3, Part II of her SEEMP is to be revised unless this is known.
    part_ii_unaffected = models.BooleanField(_("SEEMP Part II is not affected"), default=False)
    # The `Survey.Kind` that it calls for; empty for none.
    survey_kind = models.CharField(max_length=30, blank=True)
    regulation = models.CharField(max_length=10)
    consequence = models.TextField()
    # The values of CHANGEABLE.
    before = models.JSONField(editable=False)
    after = models.JSONField(editable=False)
    voided_on = models.DateField(null=True, blank=True)

    objects = PermanentQuerySet["Conversion"].as_manager()

    class Meta:
        verbose_name = _("major conversion")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(_("Major conversion of %(day)s") % {"day": spell(self.started_on)})

    @property
    def dated(self) -> date:
        """The day that sets its phase (5.4.3)."""
        return self.contract_date or self.started_on

    def particulars_before(self, ship: Ship) -> Particulars:
        earlier = copy(ship)
        for name, value in self.before.items():
            setattr(earlier, name, value)
        return earlier.particulars


class Waiver(PermanentRecord):
    """The Administration's waiver of the EEDI (19.4)."""

    mutable = ("ended_on",)

    ship = models.ForeignKey(Ship, models.PROTECT, related_name="waivers")
    granted_on = models.DateField(_("granted on"))
    reason = models.TextField(_("reason"), max_length=5000)
    ended_on = models.DateField(_("ended on"), null=True, blank=True)

    objects = PermanentQuerySet["Waiver"].as_manager()

    class Meta:
        verbose_name = _("waiver")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(_("EEDI waiver of %(day)s") % {"day": spell(self.granted_on)})
