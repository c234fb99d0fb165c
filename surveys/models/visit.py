"""A visit: one attendance on board, at which several certificates are surveyed."""

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from regulations.dates import spell
from ships.models.base import PermanentQuerySet, StateMachine


class Visit(StateMachine):
    """It holds no result: each of its `surveys` passes or fails alone."""

    class State(models.TextChoices):
        BOOKED = "booked", _("Booked")
        COMPLETED = "completed", _("Completed")
        CANCELLED = "cancelled", _("Cancelled")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="visits")
    state = FSMField(_("state"), choices=State, default=State.BOOKED, protected=True)
    booked_on = models.DateField(_("booked on"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    place = models.CharField(_("port"), max_length=100, blank=True)
    surveyor = models.ForeignKey(
        "ships.User",
        models.PROTECT,
        verbose_name=_("surveyor"),
        null=True,
        blank=True,
        related_name="visits",
    )
    # Who attends in the office's place. Their surveys are recorded, not held here.
    society = models.CharField(_("outside society"), max_length=100, blank=True)
    docks = models.BooleanField(_("she docks"), default=False)
    # The day on which it was entered as completed, or was cancelled.
    closed_on = models.DateField(_("closed on"), null=True, blank=True)

    objects = PermanentQuerySet["Visit"].as_manager()

    class Meta:
        verbose_name = _("visit")
        verbose_name_plural = _("visits")
        indexes = [
            models.Index(
                fields=["first_day"], condition=Q(state="booked"), name="booked_visit_by_day"
            )
        ]
        constraints = [
            models.CheckConstraint(
                condition=Q(first_day__lte=F("last_day")), name="visit_ends_after_it_begins"
            )
        ]

    def __str__(self) -> str:
        text = _("Visit at %(place)s, %(days)s") if self.place else _("Visit of %(days)s")
        return text % {"place": self.place, "days": self.days}

    def get_absolute_url(self) -> str:
        return reverse("visit", args=[self.pk])

    @property
    def days(self) -> str:
        return " to ".join(map(spell, sorted({self.first_day, self.last_day})))

    @property
    def attended_by(self) -> str:
        return self.society or str(self.surveyor or "")

    @transition(state, source=State.BOOKED, target=State.BOOKED)
    def move(self) -> None: ...

    @transition(state, source=State.BOOKED, target=State.COMPLETED)
    def complete(self) -> None: ...

    @transition(state, source=State.BOOKED, target=State.CANCELLED)
    def cancel(self) -> None: ...
