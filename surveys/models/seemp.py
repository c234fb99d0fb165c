"""The verification of one part of a SEEMP."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from ships.models.base import PermanentQuerySet, StateMachine


class SeempVerification(StateMachine):
    """The verification of one part of a ship's energy efficiency management plan."""

    class Part(models.TextChoices):
        MANAGEMENT = "I", _("Part I, management plan")
        FUEL_DATA = "II", _("Part II, fuel data collection")
        CARBON_INTENSITY = "III", _("Part III, carbon intensity")

    class State(models.TextChoices):
        PENDING = "pending", _("Pending")
        VERIFIED = "verified", _("Verified")
        DEFICIENT = "deficient", _("Deficient")
        VOID = "void", _("Void")

    OPEN = (State.PENDING, State.DEFICIENT)
    # The kind of certificate that confirms a part.
    CONFIRMATIONS = {"II": "SEEMP2", "III": "SEEMP3"}

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="seemp_verifications")
    part = models.CharField(_("part"), max_length=3, choices=Part)
    state = FSMField(_("state"), choices=State, default=State.PENDING, protected=True)
    regulation = models.CharField(max_length=10)
    raised_on = models.DateField()
    # The survey that triggered it.
    survey = models.ForeignKey(
        "surveys.Survey", models.PROTECT, null=True, blank=True, related_name="seemp_verifications"
    )
    revision = models.CharField(_("revision of the plan"), max_length=100, blank=True)
    plan = models.ForeignKey(
        "ships.Attachment",
        models.PROTECT,
        verbose_name=_("plan"),
        null=True,
        blank=True,
        related_name="+",
    )
    first_year = models.PositiveSmallIntegerField(_("first year covered"), null=True, blank=True)
    # For a Part II from before 2026, whose date alone does not tell.
    covers_2025_revision = models.BooleanField(_("covers the 2025 revision"), default=False)
    deficient_on = models.DateField(_("found deficient on"), null=True, blank=True)
    deficiency = models.TextField(_("deficiency"), blank=True, max_length=5000)
    verified_on = models.DateField(_("verified on"), null=True, blank=True)
    verified_by = models.CharField(_("verified by"), max_length=400, blank=True)
    confirmation = models.ForeignKey(
        "certificates.Certificate", models.PROTECT, null=True, blank=True, related_name="+"
    )

    objects = PermanentQuerySet["SeempVerification"].as_manager()

    class Meta:
        verbose_name = _("SEEMP verification")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["ship", "part"],
                condition=models.Q(state__in=["pending", "deficient"]),
                name="one_open_verification_per_part",
            )
        ]

    def __str__(self) -> str:
        return str(_("SEEMP Part %(part)s") % {"part": self.part})

    @transition(state, source=list(OPEN), target=State.PENDING)
    def submit(self) -> None:
        """A plan, or a corrected one, has been handed in."""

    @transition(state, source=list(OPEN), target=State.VERIFIED)
    def verify(self) -> None: ...

    @transition(state, source=State.PENDING, target=State.DEFICIENT)
    def find_deficient(self) -> None: ...

    @transition(state, source=[*OPEN, State.VERIFIED], target=State.VOID)
    def void(self) -> None: ...
