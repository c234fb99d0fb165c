"""What a surveyor found, until it is closed."""

from django.db import models
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from ships.models.base import PermanentQuerySet, StateMachine


class Finding(StateMachine):
    class Severity(models.TextChoices):
        MINOR = "minor", _("Minor")
        # 5.3.3: the equipment differs substantially from the certificate.
        MAJOR = "major", _("Major")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        RECTIFIED = "rectified", _("Reported as rectified")
        NOT_CORRECTED = "not_corrected", _("Corrective action not taken")
        CLOSED = "closed", _("Closed")
        VOID = "void", _("Void")

    OUTSTANDING = (State.OPEN, State.RECTIFIED, State.NOT_CORRECTED)

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="findings")
    survey = models.ForeignKey("surveys.Survey", models.PROTECT, related_name="findings")
    regulation = models.CharField(_("regulation"), max_length=10)
    severity = models.CharField(_("severity"), max_length=10, choices=Severity)
    description = models.TextField(_("description"), max_length=5000)
    state = FSMField(_("state"), choices=State, default=State.OPEN, protected=True)
    raised_on = models.DateField(_("raised on"))
    due_on = models.DateField(_("to be corrected by"))
    closed_on = models.DateField(_("closed on"), null=True, blank=True)

    objects = PermanentQuerySet["Finding"].as_manager()

    class Meta:
        verbose_name = _("finding")
        verbose_name_plural = _("findings")
        indexes = [models.Index(fields=["state", "due_on"], name="finding_by_state")]

    def __str__(self) -> str:
        return Truncator(self.description).chars(60)

    @transition(state, source=State.OPEN, target=State.RECTIFIED)
    def report_rectified(self) -> None: ...

    @transition(state, source=State.RECTIFIED, target=State.OPEN)
    def reopen(self) -> None: ...

    @transition(state, source=State.OPEN, target=State.OPEN)
    def postpone(self) -> None: ...

    @transition(state, source=[State.OPEN, State.RECTIFIED], target=State.NOT_CORRECTED)
    def declare_not_corrected(self) -> None: ...

    @transition(state, source=list(OUTSTANDING), target=State.CLOSED)
    def close(self) -> None: ...

    @transition(state, source=[State.OPEN, State.RECTIFIED], target=State.VOID)
    def void(self) -> None: ...
