"""Ships, with their flags, companies and former names."""

from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from common.folding import fold
from regulations.particulars import Particulars, Propulsion, ShipType, TankerKind
from ships import labels
from ships.models.base import PermanentQuerySet, StateMachine, VisibleQuerySet

# Well above the largest floating structure, so that a slipped decimal point is caught.
TONNAGE = [MinValueValidator(1), MaxValueValidator(1_000_000)]


class Flag(models.Model):
    code = models.CharField(_("code"), max_length=2, primary_key=True)
    name = models.CharField(_("name"), max_length=200)
    is_party = models.BooleanField(
        _("Party to Annex VI"),
        null=True,
        blank=True,
        help_text=_(
            "Certificates are issued only under a flag marked as a Party (regulation 7.4)."
        ),
    )

    class Meta:
        verbose_name = _("flag")
        verbose_name_plural = _("flags")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Company(models.Model):
    company_path = "pk"

    name = models.CharField(_("name"), max_length=200, unique=True)
    address = models.TextField(_("address"), blank=True, max_length=1000)

    objects = VisibleQuerySet["Company"].as_manager()

    class Meta:
        verbose_name = _("company")
        verbose_name_plural = _("companies")
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Contact(models.Model):
    """Somebody who receives the reminders for a company's ships."""

    company_path = "company"

    company = models.ForeignKey(Company, models.CASCADE, related_name="contacts")
    name = models.CharField(_("name"), max_length=200, blank=True)
    email = models.EmailField(_("email"))

    objects = VisibleQuerySet["Contact"].as_manager()

    class Meta:
        verbose_name = _("contact")
        verbose_name_plural = _("contacts")
        constraints = [models.UniqueConstraint(fields=["company", "email"], name="one_contact")]

    def __str__(self) -> str:
        return self.name or self.email


class Ship(StateMachine):
    class State(models.TextChoices):
        UNDER_CONSTRUCTION = "under_construction", _("Under construction")
        IN_SERVICE = "in_service", _("In service")
        LAID_UP = "laid_up", _("Laid up")
        WITHDRAWN = "withdrawn", _("Withdrawn from service")

    company_path = "company"

    name = models.CharField(_("name"), max_length=200)
    folded_name = models.TextField(editable=False, default="")
    imo = models.CharField(_("IMO number"), max_length=7, blank=True)
    official_number = models.CharField(_("official number"), max_length=40, blank=True)
    call_sign = models.CharField(_("call sign"), max_length=20, blank=True)
    flag = models.ForeignKey(
        Flag, models.PROTECT, verbose_name=_("flag"), null=True, blank=True, related_name="ships"
    )
    flag_since = models.DateField(null=True, editable=False)
    port_of_registry = models.CharField(_("port of registry"), max_length=100, blank=True)
    company = models.ForeignKey(
        Company,
        models.PROTECT,
        verbose_name=_("company"),
        null=True,
        blank=True,
        related_name="ships",
    )
    company_since = models.DateField(
        _("company changed on"),
        null=True,
        blank=True,
        help_text=_("Today, if you change her company. Empty it if that only corrected a mistake."),
    )
    ship_type = models.CharField(_("type"), max_length=30, choices=labels.SHIP_TYPES, blank=True)
    other_type = models.CharField(
        _("also fits the type"), max_length=30, choices=labels.SHIP_TYPES, blank=True
    )
    tanker_kind = models.CharField(
        _("kind of tanker"), max_length=20, choices=labels.TANKER_KINDS, blank=True
    )
    gross_tonnage = models.FloatField(_("gross tonnage"), null=True, blank=True, validators=TONNAGE)
    deadweight = models.FloatField(_("deadweight"), null=True, blank=True, validators=TONNAGE)
    propulsion = models.CharField(
        _("propulsion"), max_length=20, choices=labels.PROPULSION, blank=True
    )
    contract_date = models.DateField(_("building contract"), null=True, blank=True)
    no_contract = models.BooleanField(_("built without a contract"), default=False)
    keel_date = models.DateField(_("keel laid"), null=True, blank=True)
    delivery_date = models.DateField(_("delivery"), null=True, blank=True)
    year_built = models.PositiveSmallIntegerField(
        _("year built"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1800), MaxValueValidator(2100)],
        help_text=_("For information only: the rules need the dates."),
    )
    declared_eedi = models.FloatField(
        _("declared EEDI"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0.1), MaxValueValidator(1000)],
        help_text=_("As reported by others, and unverified."),
    )
    domestic_only = models.BooleanField(_("domestic voyages only"), default=False)
    polar_category_a = models.BooleanField(_("Polar Code category A"), default=False)
    opted_in = models.BooleanField(_("surveyed even if under 400 GT"), default=False)
    # By kind of certificate: the office's word that she needs it or does not, whatever the rule.
    certificates_needed = models.JSONField(default=dict, editable=False)
    exempt_from = models.DateField(null=True, editable=False)
    exempt_until = models.DateField(null=True, editable=False)
    state = FSMField(_("service"), choices=State, default=State.IN_SERVICE, protected=True)
    withdrawn_on = models.DateField(null=True, editable=False)
    # Counts the changes to the ship and her records, so that a stale form can be told.
    revision = models.PositiveIntegerField(default=0, editable=False)

    objects = PermanentQuerySet["Ship"].as_manager()

    class Meta:
        verbose_name = _("ship")
        verbose_name_plural = _("ships")
        indexes = [
            models.Index(fields=["name", "id"], name="ship_by_name"),
            # SQLite does not look up by the partial unique index below.
            models.Index(fields=["imo"], name="ship_by_imo"),
            models.Index(fields=["call_sign"], name="ship_by_call_sign"),
            models.Index(fields=["official_number"], name="ship_by_official_number"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["imo"],
                condition=~Q(imo=""),
                name="one_ship_per_imo_number",
                violation_error_message=_("A ship with this IMO number is already registered."),
            )
        ]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.folded_name = fold(self.name)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("ship", args=[self.pk])

    @property
    def identifier(self) -> str:
        return f"IMO {self.imo}" if self.imo else self.official_number or self.call_sign

    @property
    def particulars(self) -> Particulars:
        return Particulars(
            ship_type=ShipType(self.ship_type) if self.ship_type else None,
            other_types=(ShipType(self.other_type),) if self.other_type else (),
            tanker_kind=TankerKind(self.tanker_kind) if self.tanker_kind else None,
            gross_tonnage=self.gross_tonnage,
            deadweight=self.deadweight,
            contract_date=self.contract_date,
            no_contract=self.no_contract,
            keel_date=self.keel_date,
            delivery_date=self.delivery_date,
            propulsion=Propulsion(self.propulsion) if self.propulsion else None,
            domestic_only=self.domestic_only,
            polar_category_a=self.polar_category_a,
            opted_in=self.opted_in,
            exempt_from=self.exempt_from,
            exempt_until=self.exempt_until,
        )

    @transition(state, source=State.UNDER_CONSTRUCTION, target=State.IN_SERVICE)
    def enter_service(self) -> None: ...

    @transition(state, source=State.IN_SERVICE, target=State.LAID_UP)
    def lay_up(self) -> None: ...

    @transition(state, source=State.LAID_UP, target=State.IN_SERVICE)
    def reactivate(self) -> None: ...

    @transition(
        state,
        source=[State.UNDER_CONSTRUCTION, State.IN_SERVICE, State.LAID_UP],
        target=State.WITHDRAWN,
    )
    def withdraw(self) -> None: ...


class FormerName(models.Model):
    ship = models.ForeignKey(Ship, models.PROTECT, related_name="former_names")
    name = models.CharField(max_length=200)
    folded_name = models.TextField()
    until = models.DateField()

    objects = VisibleQuerySet["FormerName"].as_manager()

    def __str__(self) -> str:
        return self.name
