"""What the supplement to the IAPP certificate records of a ship."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from ships.models.base import VisibleQuerySet


class Engine(models.Model):
    """A marine diesel engine under regulation 13."""

    class Tier(models.TextChoices):
        NONE = "none", _("None: no tier applies to it")
        ONE = "1", _("Tier I")
        TWO = "2", _("Tier II")
        THREE = "3", _("Tier III")
        TWO_AND_THREE = "2+3", _("Tier II and Tier III")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="engines")
    model = models.CharField(_("manufacturer and model"), max_length=100)
    serial_number = models.CharField(_("serial number"), max_length=40)
    use = models.CharField(
        _("use and test cycle"), max_length=60, help_text=_("For example: Main, E3.")
    )
    power_kw = models.PositiveIntegerField(
        _("rated power, kW"), validators=[MinValueValidator(1), MaxValueValidator(150_000)]
    )
    speed_rpm = models.FloatField(
        _("rated speed, rpm"), validators=[MinValueValidator(10), MaxValueValidator(10_000)]
    )
    tier = models.CharField(_("NOx tier"), max_length=4, choices=Tier)
    eiapp_number = models.CharField(_("EIAPP certificate"), max_length=60, blank=True)
    identical_installed_on = models.DateField(
        _("installed as an identical replacement"), null=True, blank=True
    )
    converted_on = models.DateField(_("major conversion"), null=True, blank=True)
    approved_method = models.BooleanField(_("approved method installed (13.7)"), default=False)

    objects = VisibleQuerySet["Engine"].as_manager()

    class Meta:
        verbose_name = _("engine")
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.model} ({self.serial_number})"


class Installation(models.Model):
    """A system with ozone-depleting substances, an incinerator, or an equivalent."""

    class Kind(models.TextChoices):
        HCFC = "hcfc", _("System with HCFCs")
        OZONE = "ozone", _("System with another ozone-depleting substance")
        INCINERATOR = "incinerator", _("Incinerator")
        EQUIVALENT = "equivalent", _("Equivalent")

    STANDARDS = ("MEPC.59(33)", "MEPC.76(40)", "MEPC.244(66)")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="installations")
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    system = models.CharField(_("system or equipment"), max_length=100)
    location = models.CharField(_("location on board"), max_length=100, blank=True)
    substance = models.CharField(_("substance"), max_length=60, blank=True)
    installed_on = models.DateField(_("installed on"), null=True, blank=True)
    standard = models.CharField(
        _("approved to resolution"), max_length=20, choices=[(s, s) for s in STANDARDS], blank=True
    )
    equivalent = models.CharField(_("equivalent used"), max_length=200, blank=True)
    approval = models.CharField(_("approval reference"), max_length=100, blank=True)

    objects = VisibleQuerySet["Installation"].as_manager()

    class Meta:
        verbose_name = _("installation")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.system


class EmissionRecord(models.Model):
    """The boxes on fuel and vapours. Saving it also says that the lists above are complete."""

    ship = models.OneToOneField("ships.Ship", models.PROTECT, related_name="emission_record")
    fuel_outside_eca = models.BooleanField(_("0.50% fuel outside control areas"), default=True)
    equivalent_outside_eca = models.BooleanField(
        _("an equivalent outside control areas"), default=False
    )
    fuel_inside_eca = models.BooleanField(_("0.10% fuel inside control areas"), default=True)
    equivalent_inside_eca = models.BooleanField(
        _("an equivalent inside control areas"), default=False
    )
    sampling_points = models.BooleanField(_("fuel oil sampling points"), default=False)
    low_flashpoint = models.BooleanField(_("a low-flashpoint fuel system"), default=False)
    vapour_collection = models.BooleanField(
        _("an approved vapour collection system"), default=False
    )
    voc_plan_reference = models.CharField(
        _("approval of the VOC management plan"),
        max_length=100,
        blank=True,
        help_text=_("Crude oil tankers only."),
    )
    length = models.FloatField(
        _("length, m"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )

    objects = VisibleQuerySet["EmissionRecord"].as_manager()

    class Meta:
        verbose_name = _("record of fuel and vapours")

    def __str__(self) -> str:
        return str(self._meta.verbose_name)
