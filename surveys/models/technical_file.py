"""The technical file of an EEDI or EEXI."""

from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from ships.models.base import PermanentQuerySet, StateMachine


class TechnicalFile(StateMachine):
    """The inputs of an attained index. Verifying freezes them with their result."""

    class Index(models.TextChoices):
        EEDI = "eedi", _("EEDI")
        EEXI = "eexi", _("EEXI")

    class State(models.TextChoices):
        DRAFT = "draft", _("Not verified")
        VERIFIED = "verified", _("Verified")
        SUPERSEDED = "superseded", _("Superseded")
        VOID = "void", _("Void")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="technical_files")
    index = models.CharField(_("index"), max_length=4, choices=Index)
    number = models.CharField(_("file number"), max_length=60)
    state = FSMField(_("state"), choices=State, default=State.DRAFT, protected=True)
    entered_on = models.DateField()
    # A `regulations.efficiency.design.Design`.
    design = models.JSONField(editable=False)
    document = models.ForeignKey(
        "ships.Attachment", models.PROTECT, null=True, blank=True, related_name="+"
    )
    # It describes the ship after this conversion; empty for the ship as built.
    conversion = models.ForeignKey(
        "surveys.Conversion", models.PROTECT, null=True, blank=True, related_name="+"
    )
    survey = models.ForeignKey(
        "surveys.Survey", models.PROTECT, null=True, blank=True, related_name="technical_files"
    )
    verified_on = models.DateField(_("verified on"), null=True, blank=True)
    verified_by = models.CharField(_("verified by"), max_length=400, blank=True)
    # `Assessment.as_json()`, with the ship's particulars and the lines of the plot.
    result = models.JSONField(null=True, editable=False, encoder=DjangoJSONEncoder)
    # From the result, for lists and charts.
    attained = models.FloatField(_("attained"), null=True, blank=True)
    required = models.FloatField(_("required"), null=True, blank=True)
    phase = models.PositiveSmallIntegerField(_("phase"), null=True, blank=True)
    # Minimum propulsion power was checked and found wanting.
    underpowered = models.BooleanField(default=False)
    ship_type = models.CharField(max_length=30, blank=True)

    objects = PermanentQuerySet["TechnicalFile"].as_manager()

    class Meta:
        verbose_name = _("technical file")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["ship", "index", "state"],
                condition=models.Q(state__in=["draft", "verified"]),
                name="one_draft_and_one_verified_file_per_index",
            )
        ]

    def __str__(self) -> str:
        names = {"index": self.get_index_display(), "number": self.number}
        return str(_("%(index)s technical file %(number)s") % names)

    def get_absolute_url(self) -> str:
        return reverse("technical-file", args=[self.pk])

    @property
    def mutable(self) -> Any:  # type: ignore[override]
        return None if self._stored_state in (None, self.State.DRAFT) else ("state", "survey")

    @property
    def exceeds(self) -> bool:
        return bool(self.attained and self.required and self.attained > self.required)

    @transition(state, source=State.DRAFT, target=State.VERIFIED)
    def verify(self) -> None: ...

    @transition(state, source=State.VERIFIED, target=State.SUPERSEDED)
    def supersede(self) -> None: ...

    @transition(state, source=State.SUPERSEDED, target=State.VERIFIED)
    def restore(self) -> None:
        """Its successor was voided."""

    @transition(state, source=[State.DRAFT, State.VERIFIED, State.SUPERSEDED], target=State.VOID)
    def void(self) -> None: ...
