"""A survey of one certificate, and its checklist."""

from collections.abc import Sequence

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from regulations.certificates.table import type_of
from ships.models.base import ShipOrCompanyQuerySet, StateMachine, VisibleQuerySet


class Survey(StateMachine):
    class Kind(models.TextChoices):
        INITIAL = "initial", _("Initial survey")
        ANNUAL = "annual", _("Annual survey")
        INTERMEDIATE = "intermediate", _("Intermediate survey")
        # Only on surveys recorded from a certificate whose slot was left unstruck.
        ANNUAL_OR_INTERMEDIATE = "annual_or_intermediate", _("Annual/intermediate survey")
        PERIODICAL = "periodical", _("Periodical survey")
        BOTTOM = "bottom", _("Bottom inspection")
        RENEWAL = "renewal", _("Renewal survey")
        ADDITIONAL = "additional", _("Additional survey")
        IEE_INITIAL = "iee_initial", _("Initial energy efficiency survey")
        CONVERSION = "conversion", _("EEDI survey after conversion")
        REBUILT = "rebuilt", _("EEDI survey as newly built")
        EEXI_CONVERSION = "eexi_conversion", _("EEXI survey after conversion")

    class State(models.TextChoices):
        REQUESTED = "requested", _("Requested")
        SCHEDULED = "scheduled", _("Scheduled")
        IN_PROGRESS = "in_progress", _("In progress")
        COMPLETED = "completed", _("Completed")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")
        VOID = "void", _("Void")

    class Timing(models.TextChoices):
        IN_WINDOW = "in_window", _("Inside its window")
        EARLY = "early", _("Before its window")
        LATE = "late", _("After its window")

    PERIODIC = (Kind.ANNUAL, Kind.INTERMEDIATE, Kind.ANNUAL_OR_INTERMEDIATE, Kind.PERIODICAL)
    FULL = (Kind.INITIAL, Kind.RENEWAL)
    AFTER_CONVERSION = (Kind.CONVERSION, Kind.REBUILT, Kind.EEXI_CONVERSION)
    EFFICIENCY = (Kind.IEE_INITIAL, *AFTER_CONVERSION)
    UNFINISHED = (State.REQUESTED, State.SCHEDULED, State.IN_PROGRESS)
    HELD = (State.COMPLETED, State.FAILED)
    PARAGRAPHS = {
        "initial": "5.1.1",
        "renewal": "5.1.2",
        "intermediate": "5.1.3",
        "annual_or_intermediate": "5.1.3",
        "annual": "5.1.4",
        "additional": "5.1.5",
        "iee_initial": "5.4.1",
        "conversion": "5.4.2",
        "rebuilt": "5.4.3",
        "eexi_conversion": "5.4.8",
    }

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="surveys")
    kind = models.CharField(_("kind"), max_length=30, choices=Kind)
    # The certificate that it is for. Every survey of Annex VI has IAPP here.
    certificate_kind = models.CharField(_("certificate"), max_length=20, default="IAPP")
    # On a certificate with several tracks. Empty for the survey of them all.
    track = models.CharField(_("track"), max_length=20, blank=True)
    # Set where the certificate is the company's. `ship` is then where it was entered.
    company = models.ForeignKey(
        "ships.Company", models.PROTECT, null=True, blank=True, related_name="surveys"
    )
    partial = models.BooleanField(_("partial"), default=False)
    state = FSMField(_("state"), choices=State, default=State.REQUESTED, protected=True)
    requested_on = models.DateField(_("requested on"))
    note = models.TextField(_("note"), blank=True, max_length=5000)
    scheduled_for = models.DateField(_("booked for"), null=True, blank=True)
    place = models.CharField(_("place"), max_length=100, blank=True)
    surveyor = models.ForeignKey(
        "ships.User",
        models.PROTECT,
        verbose_name=_("surveyor"),
        null=True,
        blank=True,
        related_name="surveys",
    )
    visit = models.ForeignKey(
        "surveys.Visit",
        models.PROTECT,
        verbose_name=_("visit"),
        null=True,
        blank=True,
        related_name="surveys",
    )
    started_on = models.DateField(_("started on"), null=True, blank=True)
    completed_on = models.DateField(_("completed on"), null=True, blank=True)
    # The day on which it failed, or was cancelled or voided.
    closed_on = models.DateField(_("closed on"), null=True, blank=True)
    remarks = models.TextField(_("remarks"), blank=True, max_length=5000)
    # Derived from the certificates whenever what is due is rewritten.
    timing = models.CharField(max_length=10, choices=Timing, blank=True, editable=False)
    # Held by others or before the office took over, and only recorded here.
    recorded = models.BooleanField(default=False)
    certificate = models.ForeignKey(
        "certificates.Certificate",
        models.PROTECT,
        verbose_name=_("certificate"),
        null=True,
        blank=True,
        related_name="+",
    )
    incident = models.ForeignKey(
        "surveys.Incident", models.PROTECT, null=True, blank=True, related_name="surveys"
    )
    conversion = models.ForeignKey(
        "surveys.Conversion", models.PROTECT, null=True, blank=True, related_name="surveys"
    )
    attachments = models.ManyToManyField("ships.Attachment", blank=True, related_name="+")

    objects = ShipOrCompanyQuerySet["Survey"].as_manager()

    class Meta:
        verbose_name = _("survey")
        verbose_name_plural = _("surveys")
        indexes = [
            models.Index(fields=["completed_on"], name="survey_by_completion"),
            models.Index(
                fields=["scheduled_for"],
                condition=Q(state__in=["requested", "scheduled", "in_progress"]),
                name="unfinished_survey_by_day",
            ),
            models.Index(
                fields=["surveyor", "scheduled_for", "id"],
                condition=Q(state__in=["requested", "scheduled", "in_progress"]),
                name="unfinished_by_surveyor",
            ),
        ]
        constraints = [
            models.CheckConstraint(
                condition=~Q(state="completed") | Q(completed_on__isnull=False),
                name="completed_survey_has_its_day",
            )
        ]

    def __str__(self) -> str:
        label = self.get_kind_display()
        if self.is_annex_vi:
            return label
        words = (type_of(self.certificate_kind).short_title, self.track, label.lower())
        return " ".join(filter(None, words))

    def get_absolute_url(self) -> str:
        return reverse("survey", args=[self.pk])

    def title_as(self, kinds: Sequence[str]) -> str:
        """Name it with its certificate, as held as any of `kinds`, for a list of several."""
        labels = [str(self.Kind(kind).label) for kind in kinds]
        if kinds[0] in self.EFFICIENCY:
            return labels[0]
        label = " or ".join([*(each.split()[0] for each in labels[:-1]), labels[-1]]).lower()
        words = (type_of(self.certificate_kind).short_title, self.track, label)
        return " ".join(filter(None, words))

    @classmethod
    def rivals_of(cls, kind: str) -> tuple[str, ...]:
        """List the kinds that do the same job. Additional surveys may run side by side."""
        if kind == cls.Kind.ADDITIONAL:
            return ()
        return next((group for group in (cls.PERIODIC, cls.FULL) if kind in group), (kind,))

    @property
    def regulation(self) -> str:
        if self.is_annex_vi and self.kind in self.PARAGRAPHS:
            return self.PARAGRAPHS[self.kind]
        return type_of(self.certificate_kind).cite_survey(self.kind, self.track)

    @property
    def is_annex_vi(self) -> bool:
        return self.certificate_kind == "IAPP"

    @property
    def unfinished(self) -> bool:
        return self.state in self.UNFINISHED

    @property
    def held_by_office(self) -> bool:
        """Here, or in the installation that it was carried over from: no other has a start."""
        return not self.recorded or self.started_on is not None

    @transition(state, source=[State.REQUESTED, State.SCHEDULED], target=State.SCHEDULED)
    def schedule(self) -> None: ...

    @transition(state, source=State.SCHEDULED, target=State.REQUESTED)
    def unbook(self) -> None: ...

    @transition(state, source=[State.REQUESTED, State.SCHEDULED], target=State.COMPLETED)
    def record(self) -> None: ...

    @transition(state, source=[State.SCHEDULED, State.IN_PROGRESS], target=State.FAILED)
    def record_failure(self) -> None: ...

    @transition(state, source=State.IN_PROGRESS, target=State.IN_PROGRESS)
    def book_next_visit(self) -> None: ...

    @transition(state, source=State.SCHEDULED, target=State.IN_PROGRESS)
    def start(self) -> None: ...

    @transition(state, source=State.IN_PROGRESS, target=State.COMPLETED)
    def complete(self) -> None: ...

    @transition(state, source=State.IN_PROGRESS, target=State.FAILED)
    def fail(self) -> None: ...

    @transition(state, source=list(UNFINISHED), target=State.CANCELLED)
    def cancel(self) -> None: ...

    @transition(state, source=[State.COMPLETED, State.FAILED], target=State.VOID)
    def void(self) -> None: ...


class ChecklistItem(models.Model):
    class Result(models.TextChoices):
        SATISFACTORY = "satisfactory", _("Satisfactory")
        DEFICIENT = "deficient", _("Deficient")
        NOT_APPLICABLE = "not_applicable", _("Not applicable")

    company_path = "survey__ship__company"

    survey = models.ForeignKey(Survey, models.PROTECT, related_name="checklist")
    regulation = models.CharField(max_length=10)
    title = models.CharField(max_length=100)
    look_at = models.TextField()
    result = models.CharField(_("result"), max_length=20, choices=Result, blank=True)
    note = models.CharField(_("note"), max_length=1000, blank=True)

    objects = VisibleQuerySet["ChecklistItem"].as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title
