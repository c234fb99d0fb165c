"""Reminder schedules and their steps."""

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from surveys.models import DueKind

KIND_NAMES = dict(DueKind.choices)
LONGEST_IN_MONTHS = 36


class Audience(models.TextChoices):
    COMPANY = "company", _("Company contact")
    SURVEYOR = "surveyor", _("Assigned surveyor")
    CERTIFIERS = "certifiers", _("Certifier")
    COORDINATORS = "coordinators", _("Coordinator")


def kind_name(kind: str) -> str:
    return str(KIND_NAMES.get(kind, kind))


class Ladder(models.Model):
    """A reminder schedule: when the reminders for one kind of item go out, and to whom."""

    kind = models.CharField(_("kind of item"), max_length=30, unique=True, editable=False)

    class Meta:
        verbose_name = _("reminder schedule")
        verbose_name_plural = _("reminder schedules")
        ordering = ["pk"]

    def __str__(self) -> str:
        return kind_name(self.kind)


class Rung(models.Model):
    """One step of a reminder schedule, such as "30 days before it closes, to the company"."""

    class Unit(models.TextChoices):
        DAYS = "days", _("days")
        MONTHS = "months", _("months")

    class When(models.TextChoices):
        BEFORE_OPENING = "before_opening", _("before it opens")
        AFTER_OPENING = "after_opening", _("after it opens")
        BEFORE_CLOSING = "before_closing", _("before it closes")
        AFTER_CLOSING = "after_closing", _("after it closes")
        AFTER_BOOKING = "after_booking", _("after the booked day")

    ladder = models.ForeignKey(Ladder, models.CASCADE, related_name="rungs")
    count = models.PositiveSmallIntegerField(_("number"), validators=[MaxValueValidator(1000)])
    unit = models.CharField(_("unit"), max_length=10, choices=Unit, default=Unit.DAYS)
    when = models.CharField(_("when"), max_length=20, choices=When)
    every = models.PositiveSmallIntegerField(
        _("repeat (days)"),
        null=True,
        blank=True,
        validators=[
            MinValueValidator(2, _("Nobody reads the same mail every day: choose 2 or more.")),
            MaxValueValidator(1000),
        ],
    )
    to_company = models.BooleanField(_("company"), default=False)
    to_surveyor = models.BooleanField(_("surveyor"), default=False)
    to_certifiers = models.BooleanField(_("certifiers"), default=False)
    to_coordinators = models.BooleanField(_("coordinators"), default=False)

    class Meta:
        verbose_name = _("step")
        verbose_name_plural = _("steps")
        ordering = ["pk"]

    def __str__(self) -> str:
        if self.count == 0 and self.when in (self.When.BEFORE_OPENING, self.When.AFTER_OPENING):
            return gettext("At opening")
        if self.unit == self.Unit.MONTHS:
            text = ngettext("%(n)s month %(when)s", "%(n)s months %(when)s", self.count or 0)
        else:
            text = ngettext("%(n)s day %(when)s", "%(n)s days %(when)s", self.count or 0)
        return text % {"n": self.count, "when": self.get_when_display()}

    @property
    def audiences(self) -> list[Audience]:
        return [audience for audience in Audience if getattr(self, f"to_{audience}")]

    def clean(self) -> None:
        if not self.audiences:
            raise ValidationError(_("Tick who is told, or delete the step."))
        if self.unit == self.Unit.MONTHS and (self.count or 0) > LONGEST_IN_MONTHS:
            raise ValidationError({"count": _("Choose %d months or fewer.") % LONGEST_IN_MONTHS})
        if self.count == 0 and self.when in (self.When.AFTER_CLOSING, self.When.AFTER_BOOKING):
            raise ValidationError({"count": _("On that day it is not late yet: choose 1 or more.")})
        if self.every and self.when in (self.When.BEFORE_OPENING, self.When.BEFORE_CLOSING):
            raise ValidationError({"every": _("Only a step that comes after a day can repeat.")})
