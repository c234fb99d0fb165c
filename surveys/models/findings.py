"""What a surveyor found, and conditions of class and memoranda, until they are closed."""

from django.db import models
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from regulations.certificates.table import type_of
from regulations.certificates.types import CertificateType
from ships.models.base import PermanentQuerySet, StateMachine


class Finding(StateMachine):
    class Severity(models.TextChoices):
        MINOR = "minor", _("Minor")
        # 5.3.3: the equipment differs substantially from the certificate.
        MAJOR = "major", _("Major")
        # These two are entered without a survey, and hold nothing up.
        CONDITION = "condition", _("Condition")
        MEMORANDUM = "memorandum", _("Memorandum")

    class State(models.TextChoices):
        OPEN = "open", _("Open")
        RECTIFIED = "rectified", _("Reported as rectified")
        NOT_CORRECTED = "not_corrected", _("Corrective action not taken")
        CLOSED = "closed", _("Closed")
        VOID = "void", _("Void")

    OUTSTANDING = (State.OPEN, State.RECTIFIED, State.NOT_CORRECTED)
    OF_SURVEYS = (Severity.MINOR, Severity.MAJOR)
    WITHOUT_SURVEY = (Severity.CONDITION, Severity.MEMORANDUM)

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="findings")
    survey = models.ForeignKey(
        "surveys.Survey", models.PROTECT, null=True, blank=True, related_name="findings"
    )
    # As on a survey: "IAPP" stands for all of Annex VI.
    certificate_kind = models.CharField(_("certificate"), max_length=20, default="IAPP")
    # Annex VI's number. On another certificate, any reference or none.
    regulation = models.CharField(_("regulation"), max_length=60, blank=True)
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

    @property
    def is_annex_vi(self) -> bool:
        return self.certificate_kind == "IAPP"

    @property
    def certificate_type(self) -> CertificateType:
        return type_of(self.certificate_kind)

    @property
    def citation(self) -> str:
        """Return what `reasons.cited` spells. It would take a bare number for Annex VI's."""
        reference, type = self.regulation, self.certificate_type
        if self.is_annex_vi or reference[:1].isalpha():
            return reference
        return Truncator(f"{type.short_title} {reference}" if reference else type.instrument).chars(
            60
        )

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
