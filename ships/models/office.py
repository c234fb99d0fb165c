"""The office's own details and settings."""

from typing import Self

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Office(models.Model):
    """The one office that this installation serves."""

    class Kind(models.TextChoices):
        ADMINISTRATION = "administration", _("Flag administration")
        RECOGNISED = "recognised_organisation", _("Recognised organisation")
        MANAGER = "ship_manager", _("Ship manager: records certificates that others issue")

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField(_("name"), max_length=200, default="")
    kind = models.CharField(_("kind"), max_length=30, choices=Kind, default=Kind.RECOGNISED)
    country = models.ForeignKey(
        "ships.Flag",
        models.PROTECT,
        verbose_name=_("country"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("An administration that certifies another flag's ship does so at its request."),
    )
    place = models.CharField(_("place of issue"), max_length=100, blank=True)
    number_prefix = models.CharField(
        _("prefix of certificate numbers"),
        max_length=12,
        blank=True,
        validators=[RegexValidator(r"^[A-Za-z0-9]*\Z", _("Use Latin letters and digits only."))],
        help_text=_("With MT, the first certificate is MT-IAPP-000001."),
    )
    same_day_expiry = models.BooleanField(
        _("five years end on the same day"),
        default=False,
        help_text=_("A survey on 15 Mar 2027 gives 15 Mar 2032 if ticked, and 14 Mar 2032 if not."),
    )
    # The kinds of certificate that the office follows, beside those of Annex VI.
    followed_kinds = models.JSONField(default=list, editable=False)
    # The day on which it began to follow fuel reports. Empty while they are off.
    fuel_since = models.DateField(null=True, editable=False)

    class Meta:
        verbose_name = _("office")
        verbose_name_plural = _("office")
        constraints = [models.CheckConstraint(name="one_office", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name or "Sextant"

    @classmethod
    def current(cls) -> Self:
        """Unsaved, with the defaults, until an administrator has entered the details."""
        return cls.objects.filter(pk=1).first() or cls()
