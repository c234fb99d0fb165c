"""A certificate as it is stored, and as the law is given it."""

import secrets
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q, prefetch_related_objects
from django.utils.translation import gettext_lazy as _
from django_fsm import FSMField, transition

from regulations.certificates import record as law
from regulations.certificates.succession import in_terms
from regulations.certificates.table import TYPES, type_of
from regulations.certificates.terms import TermKind
from regulations.certificates.types import CertificateType, Provision
from ships.models.base import ShipOrCompanyQuerySet, StateMachine

# Without the letters that are misread on paper; 20 of these carry 100 bits.
TRACKING_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
TERMS = {
    TermKind.FULL.value: _("Full-term"),
    TermKind.INTERIM.value: _("Interim"),
    TermKind.CONDITIONAL.value: _("Conditional"),
    TermKind.SHORT.value: _("Short-term"),
}
# The provision behind each ground on which a certificate ends.
ENDED_UNDER = {
    "change_of_flag": Provision.CHANGE_OF_FLAG,
    "change_of_company": Provision.CHANGE_OF_COMPANY,
    "out_of_service": Provision.OUT_OF_SERVICE,
    "no_corrective_action": Provision.WITHDRAWAL,
    "unapproved_changes": Provision.ALTERATION,
}


def certificate_kinds() -> dict[str, Any]:
    """List every kind with its label: the table of types, and the SEEMP confirmations."""
    return {kind: each.short_title for kind, each in TYPES.items()} | dict(Certificate.Kind.choices)


def new_tracking_number() -> str:
    # The alphabet's 32 letters divide a byte's values evenly.
    return "".join([TRACKING_ALPHABET[byte % 32] for byte in secrets.token_bytes(20)])


# What `Certificate.in_law` reads, beside the certificate's own endorsements and extensions.
TERM_RECORDS = (
    "ship__certificates__endorsements",
    "ship__certificates__extensions",
    "ship__surveys",
    "company__certificates__endorsements",
    "company__certificates__extensions",
    "company__surveys",
)


class Counter(models.Model):
    """The last number used for a kind of document. Locked while the next is taken."""

    kind = models.CharField(max_length=20, primary_key=True)
    last = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return f"{self.kind} {self.last}"


class Certificate(StateMachine):
    """`state` says what was done to it. Whether it is valid on a day follows from its dates."""

    class Kind(models.TextChoices):
        IAPP = "IAPP", _("IAPP")
        IEE = "IEE", _("IEE")
        SEEMP_II = "SEEMP2", _("SEEMP Part II confirmation")
        SEEMP_III = "SEEMP3", _("SEEMP Part III confirmation")

    class State(models.TextChoices):
        ISSUED = "issued", _("Issued")
        SUPERSEDED = "superseded", _("Superseded")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        CEASED = "ceased", _("Ceased")
        VOID = "void", _("Void")

    class Ground(models.TextChoices):
        CHANGE_OF_FLAG = "change_of_flag", _("change of flag")
        OUT_OF_SERVICE = "out_of_service", _("the ship was withdrawn from service")
        NO_CORRECTIVE_ACTION = "no_corrective_action", _("withdrawn, corrective action not taken")
        UNAPPROVED_CHANGES = "unapproved_changes", _("changes were made without approval")
        CHANGE_OF_COMPANY = "change_of_company", _("change of company")
        NOT_NEEDED = "not_needed", _("she no longer needs it")

    class Heading(models.TextChoices):
        INTERIM = "interim", _("Interim")
        CONDITIONAL = "conditional", _("Conditional")

    # The kinds that Sextant issues, and that are judged under Annex VI's own rules.
    ANNEX_VI = tuple(Kind.values)
    PARAGRAPHS = {
        **{
            kind: {ground: TYPES[kind].cite(provision) for ground, provision in ENDED_UNDER.items()}
            for kind in ("IAPP", "IEE")
        },
        # [choice] A confirmation is the Administration's own, so it ends with the flag.
        "SEEMP2": {"change_of_flag": "5.4.5", "out_of_service": "5.4.5"},
        "SEEMP3": {"change_of_flag": "5.4.6", "out_of_service": "5.4.6"},
    }

    mutable = ("state", "ended_on", "ground", "missed_through", "printed_ranges")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="certificates")
    # Set on the company's own, which counts for each of its ships. `ship` is where it was entered.
    company = models.ForeignKey(
        "ships.Company", models.PROTECT, null=True, blank=True, related_name="certificates"
    )
    kind = models.CharField(_("kind"), max_length=20)
    # The office's own name for it, where she may hold several of its kind.
    title = models.CharField(_("title"), max_length=200, blank=True)
    # Tells apart those that she holds side by side. Each supersedes only its own series.
    series = models.PositiveSmallIntegerField(default=0)
    period_months = models.PositiveSmallIntegerField(
        _("every (months)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(600)],
    )
    # Empty where a list of other people's certificates gave none.
    number = models.CharField(_("number"), max_length=60, blank=True)
    tracking_number = models.CharField(max_length=20, unique=True, default=new_tracking_number)
    state = FSMField(_("state"), choices=State, default=State.ISSUED, protected=True)
    issued_on = models.DateField(_("issued on"))
    # The list that it came from gave no date of issue.
    issue_date_presumed = models.BooleanField(default=False)
    valid_from = models.DateField(_("valid from"))
    expires_on = models.DateField(_("expires on"), null=True, blank=True)
    short_term = models.BooleanField(_("short-term"), default=False)
    # What a short-term certificate calls itself, if not just that.
    heading = models.CharField(max_length=20, choices=Heading, blank=True)
    # The survey date that it shows. On a reissue by others it may be a mid-term survey.
    surveyed_on = models.DateField(_("survey completed on"), null=True, blank=True)
    # The same, only where it is known to be an initial or renewal survey.
    full_survey_on = models.DateField(null=True, blank=True)
    # After a change of flag: the inspection on which the term was carried on.
    inspected_on = models.DateField(null=True, blank=True)
    longest_term = models.DateField(null=True, blank=True)
    term_paragraph = models.CharField(max_length=60, blank=True)
    term_reason = models.TextField(blank=True)
    issuer = models.CharField(_("issued by"), max_length=200, blank=True)
    place = models.CharField(_("place of issue"), max_length=100, blank=True)
    signed_by = models.TextField(blank=True)
    on_behalf_of = models.CharField(_("at the request of"), max_length=200, blank=True)
    particulars = models.JSONField(default=dict, blank=True, encoder=DjangoJSONEncoder)
    # Issued by others and only recorded here.
    recorded = models.BooleanField(default=False)
    taken_over_on = models.DateField(null=True, blank=True)
    complete_history = models.BooleanField(default=False)
    missed_through = models.DateField(null=True, blank=True)
    presumed_before = models.DateField(null=True, blank=True)
    # Set on a reissue: the issue date of the first certificate of this term.
    first_issued_on = models.DateField(null=True, blank=True)
    ended_on = models.DateField(_("ended on"), null=True, blank=True)
    ground = models.CharField(_("ground"), max_length=30, choices=Ground, blank=True)
    # The first and last day that the issuer printed for a window, by the window's key.
    printed_ranges = models.JSONField(default=dict, blank=True)
    scans = models.ManyToManyField("ships.Attachment", blank=True, related_name="+")

    objects = ShipOrCompanyQuerySet["Certificate"].as_manager()

    class Meta:
        verbose_name = _("certificate")
        verbose_name_plural = _("certificates")
        indexes = [
            models.Index(fields=["number"], name="certificate_by_number"),
            models.Index(fields=["issued_on"], name="certificate_by_issue"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=Q(recorded=False), name="one_certificate_per_number"
            ),
            models.CheckConstraint(
                condition=~Q(kind="IAPP") | Q(expires_on__isnull=False), name="iapp_expires"
            ),
        ]

    def __str__(self) -> str:
        unknown = _("(number unknown)") if self.kind in self.ANNEX_VI else ""
        return f"{self.short_title} {self.number or unknown}".strip()

    def get_kind_display(self) -> str:
        return str(certificate_kinds().get(self.kind, self.kind))

    @property
    def term(self) -> str:
        """A `TermKind`: full, interim, conditional or short_term."""
        return self.heading or (TermKind.SHORT if self.short_term else TermKind.FULL).value

    def get_term_display(self) -> str:
        return str(TERMS[self.term])

    @staticmethod
    def term_fields(term: str) -> dict[str, Any]:
        """Return the field values that store a `TermKind`."""
        heading = term if term in Certificate.Heading.values else ""
        return {"short_term": term != TermKind.FULL, "heading": str(heading)}

    @property
    def issued_by_office(self) -> bool:
        """Here, or in the installation that it was carried over from, which keeps its PDF."""
        return not self.recorded or bool(self.particulars.get("by_office"))

    @property
    def type(self) -> CertificateType:
        found = type_of(self.kind)
        return found.for_ship(self.ship.ship_type) if found.on_passenger_ships else found

    @property
    def short_title(self) -> str:
        return self.title or (self.kind if self.kind in self.ANNEX_VI else self.type.short_title)

    @property
    def cessation(self) -> law.Cessation | None:
        """Say when and why it ends. A change of company is read from the register."""
        on, ground = self.ended_on, self.ground
        if not ground and self.type.has(Provision.CHANGE_OF_COMPANY):
            since = self.ship.company_since
            if since and self.ends_with_change_of_company(since):
                on, ground = since, self.Ground.CHANGE_OF_COMPANY
        if not (ground and on):
            return None
        cited = self.PARAGRAPHS.get(self.kind, {}).get(ground)
        paragraph = cited or self.type.cite(ENDED_UNDER.get(ground, Provision.TERM))
        return law.Cessation(on=on, paragraph=paragraph, ground=str(self.Ground(ground).label))

    def ends_with_change_of_company(self, on: date) -> bool:
        in_force = self.issued_on < on <= (self.ended_on or on)
        return in_force and self.type.has(Provision.CHANGE_OF_COMPANY)

    def in_law(self) -> law.Certificate:
        """Return it for `regulations.certificates`, within its term.

        This reads her other certificates. For many, prefetch `TERM_RECORDS`.
        """
        if not self.pk or self.state == self.State.VOID:
            return self.as_written()
        holder = self.company or self.ship
        standing = (c for c in holder.certificates.all() if c.state != self.State.VOID)
        others = [c for c in standing if c.series_key == self.series_key and c.pk != self.pk]
        prefetch_related_objects(others, "endorsements", "extensions")
        records = sorted([*others, self], key=lambda c: (c.valid_from, c.pk))
        surveys = (s for s in holder.surveys.all() if s.certificate_kind == self.kind)
        return with_terms([each.as_written() for each in records], surveys)[records.index(self)]

    @property
    def series_key(self) -> tuple[str, int]:
        """Return what it shares with the certificates that it follows and that follow it."""
        return self.kind, self.series

    def as_written(self) -> law.Certificate:
        """Return it as if she had no other. Prefetch endorsements and extensions."""
        endorsements = self.endorsements.all() if self.pk else ()
        extensions = self.extensions.all() if self.pk else ()
        takeover = law.Takeover(
            on=self.taken_over_on or self.issued_on,
            complete_history=self.complete_history,
            missed_through=self.missed_through,
            presumed_before=self.presumed_before,
        )
        return law.Certificate(
            type=self.type,
            issued_on=self.first_issued_on or self.issued_on,
            valid_from=self.valid_from,
            expires_on=self.expires_on or law.NO_EXPIRY,
            full_survey_on=self.full_survey_on,
            short_term=self.short_term,
            interim=bool(self.heading),
            longest_term=self.longest_term,
            endorsements=tuple(e.in_law() for e in endorsements if not e.voided_on),
            extensions=tuple(e.in_law() for e in extensions if not e.voided_on),
            takeover=takeover if self.taken_over_on else None,
            cessation=self.cessation,
            succeeded_on=self.ended_on if self.state == self.State.SUPERSEDED else None,
        )

    def fill_in(self, *, number: str = "", issued_on: date | None = None) -> None:
        """Give it the number or the date of issue that it lacks. Nothing known is changed."""
        filled: dict[str, Any] = {"number": number} if number and not self.number else {}
        if issued_on and self.issue_date_presumed:
            filled |= {"issued_on": issued_on, "valid_from": issued_on}
            filled["issue_date_presumed"] = False
        for name, value in {**filled, "mutable": (*self.mutable, *filled)}.items():
            setattr(self, name, value)

    @transition(state, source=State.ISSUED, target=State.SUPERSEDED)
    def supersede(self) -> None: ...

    @transition(state, source=State.SUPERSEDED, target=State.ISSUED)
    def restore(self) -> None:
        """Its successor was voided."""

    @transition(state, source=State.CEASED, target=State.ISSUED)
    def reinstate(self) -> None:
        """The change of flag that ended it was voided."""

    @transition(state, source=State.ISSUED, target=State.WITHDRAWN)
    def withdraw(self) -> None: ...

    @transition(state, source=State.ISSUED, target=State.CEASED)
    def cease(self) -> None: ...

    @transition(
        state,
        source=[State.ISSUED, State.SUPERSEDED, State.WITHDRAWN, State.CEASED],
        target=State.VOID,
    )
    def void(self) -> None: ...


def with_terms(
    certificates: Sequence[law.Certificate], surveys: Iterable[Any]
) -> list[law.Certificate]:
    """Put the certificates of a series, given oldest first, in the terms that its surveys mark."""
    days: dict[str, list[date]] = {"initial": [], "renewal": [], "bottom": []}
    for survey in surveys:
        if survey.kind in days and survey.state == "completed":
            days[survey.kind].append(survey.completed_on)
    return in_terms(certificates, days["initial"], days["renewal"], days["bottom"])
