"""Fuel reports, corrective plans, and the periods in which a company had a ship."""

from datetime import date
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from certificates.models import Certificate
from regulations.fuel.periods import Period
from regulations.fuel.reports import Report
from ships.models.base import PermanentQuerySet, PermanentRecord, StateMachine, VisibleQuerySet

STATEMENT = "SOC"


class FuelReport(StateMachine):
    """One ship's figures for one period, which its last day identifies. Frozen once verified."""

    class Kind(models.TextChoices):
        ANNUAL = "annual", _("Annual")
        TRANSFER = "transfer", _("Before a change of flag or company")
        CLOSING = "closing", _("Before her withdrawal")

    class State(models.TextChoices):
        SUBMITTED = "submitted", _("Submitted")
        RETURNED = "returned", _("Returned")
        VERIFIED = "verified", _("Verified")
        SUPERSEDED = "superseded", _("Superseded")
        VOID = "void", _("Void")

    OPEN = (State.SUBMITTED, State.RETURNED)
    CURRENT = (*OPEN, State.VERIFIED)
    # What `fuel.checking` works out from the figures.
    RESULTS = ("warnings", "outcome", "before_corrections", "attained", "required", "rating")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="fuel_reports")
    year = models.PositiveSmallIntegerField(_("year"))
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    start = models.DateField(_("from"))
    end = models.DateField(_("to"))
    # Hers in that period, where they are known.
    flag = models.ForeignKey("ships.Flag", models.PROTECT, null=True, blank=True, related_name="+")
    company = models.ForeignKey(
        "ships.Company", models.PROTECT, null=True, blank=True, related_name="+"
    )
    state = FSMField(_("state"), choices=State, default=State.SUBMITTED, protected=True)
    # A `regulations.fuel.reports.Report`. Empty where only others' rating was recorded.
    figures = models.JSONField(default=dict, blank=True)
    # Pairs of a field and a text.
    warnings = models.JSONField(default=list, blank=True)
    # These five are of her whole year, and are empty on a transfer report.
    outcome = models.CharField(max_length=20, blank=True)
    before_corrections = models.FloatField(_("CII before corrections"), null=True, blank=True)
    attained = models.FloatField(_("attained CII"), null=True, blank=True)
    required = models.FloatField(_("required CII"), null=True, blank=True)
    rating = models.CharField(_("rating"), max_length=1, blank=True)
    reported_on = models.DateField(_("reported on"))
    reported_by = models.CharField(_("reported by"), max_length=400, blank=True)
    returned_on = models.DateField(_("returned on"), null=True, blank=True)
    return_reason = models.TextField(_("returned because"), blank=True, max_length=5000)
    verified_on = models.DateField(_("verified on"), null=True, blank=True)
    verified_by = models.CharField(_("verified by"), max_length=400, blank=True)
    note = models.TextField(_("verifier's note"), blank=True, max_length=5000)
    # Verified by others and only recorded here.
    recorded = models.BooleanField(default=False)
    # The verified report that it corrects, which stands until this one is verified.
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    correction_reason = models.TextField(_("corrected because"), blank=True, max_length=5000)
    statement = models.ForeignKey(
        Certificate, models.PROTECT, null=True, blank=True, related_name="fuel_reports"
    )
    sent_to_imo_on = models.DateField(_("sent to IMO on"), null=True, blank=True)

    objects = PermanentQuerySet["FuelReport"].as_manager()

    class Meta:
        verbose_name = _("fuel report")
        verbose_name_plural = _("fuel reports")
        indexes = [models.Index(fields=["year", "state"], name="fuel_report_by_year")]
        constraints = [
            models.UniqueConstraint(
                fields=["ship", "end"],
                condition=Q(state__in=["submitted", "returned"]),
                name="one_open_fuel_report",
            ),
            models.UniqueConstraint(
                fields=["ship", "end"],
                condition=Q(state="verified"),
                name="one_verified_fuel_report",
            ),
        ]

    def __str__(self) -> str:
        return _("Fuel report for %s") % self.covers

    def get_absolute_url(self) -> str:
        return reverse("fuel_report", args=[self.pk])

    @property
    def mutable(self) -> tuple[str, ...] | None:  # type: ignore[override]
        return None if self._stored_state in self.OPEN else ("state", "statement", "sent_to_imo_on")

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)

    @property
    def covers(self) -> str:
        return spell_period(self.period)

    @cached_property
    def in_law(self) -> Report | None:
        return Report.model_validate(self.figures) if self.figures else None

    @property
    def standing_statement(self) -> Certificate | None:
        """Its Statement, unless that was voided or withdrawn."""
        lost = (Certificate.State.VOID, Certificate.State.WITHDRAWN)
        return self.statement if self.statement and self.statement.state not in lost else None

    @transition(state, source=list(OPEN), target=State.SUBMITTED)
    def submit(self) -> None:
        """Its figures were entered again."""

    @transition(state, source=State.SUBMITTED, target=State.RETURNED)
    def send_back(self) -> None: ...

    @transition(state, source=State.SUBMITTED, target=State.VERIFIED)
    def verify(self) -> None: ...

    @transition(state, source=list(CURRENT), target=State.SUPERSEDED)
    def supersede(self) -> None:
        """A correction was verified, or others' result was recorded in its place."""

    @transition(state, source=list(CURRENT), target=State.VOID)
    def void(self) -> None: ...


class CorrectivePlan(PermanentRecord):
    """What the company will do about a poor rating (28.7). It is verified with SEEMP Part III."""

    mutable = ()

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="corrective_plans")
    # Of the rating that called for it.
    year = models.PositiveSmallIntegerField(_("year"))
    cause = models.TextField(_("cause of the rating"), max_length=5000)
    earlier_measures = models.TextField(
        _("review of earlier measures"), blank=True, max_length=5000
    )
    measures = models.TextField(_("new measures"), max_length=5000)
    responsible = models.CharField(_("responsible person"), max_length=200)
    submitted_on = models.DateField(_("handed in on"))
    verification = models.ForeignKey("surveys.SeempVerification", models.PROTECT, related_name="+")

    objects = PermanentQuerySet["CorrectivePlan"].as_manager()

    class Meta:
        verbose_name = _("corrective plan")

    def __str__(self) -> str:
        return _("Corrective plan for the rating of %d") % self.year


class CompanyPeriod(models.Model):
    """A company's time with a ship, until the next one's. Only `fuel.companies` writes it."""

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="company_periods")
    company = models.ForeignKey("ships.Company", models.PROTECT, null=True, related_name="+")
    # Empty for the first, if nobody knows when it began.
    since = models.DateField(null=True)
    # `Ship.company_since` when this row was last written, which tells a change from none.
    registered_since = models.DateField(null=True)

    objects = VisibleQuerySet["CompanyPeriod"].as_manager()

    def __str__(self) -> str:
        return str(self.company)


def spell_period(period: Period) -> str:
    """Name a whole year by its number, and a part by its days."""
    year = period.end.year
    return str(year) if period == Period(date(year, 1, 1), date(year, 12, 31)) else str(period)
