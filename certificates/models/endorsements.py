"""What is written on a certificate after its issue."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from certificates.models.certificate import Certificate
from regulations.certificates import record as law
from regulations.certificates.extensions import GROUNDS
from regulations.dates import spell
from ships.models.base import PermanentQuerySet, PermanentRecord


class Entry(PermanentRecord):
    company_path = "certificate__ship__company"
    mutable = ("voided_on",)

    place = models.CharField(_("place"), max_length=100, blank=True)
    signed_by = models.TextField(blank=True)
    voided_on = models.DateField(null=True, blank=True)

    class Meta:
        abstract = True


class Endorsement(Entry):
    class Kind(models.TextChoices):
        ANNUAL = "annual", _("Annual")
        INTERMEDIATE = "intermediate", _("Intermediate")
        ANNUAL_OR_INTERMEDIATE = "annual_or_intermediate", _("Annual/intermediate")
        PERIODICAL = "periodical", _("Periodical")

    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="endorsements")
    kind = models.CharField(max_length=30, choices=Kind)
    # On a certificate with several tracks. Empty for the survey of them all.
    track = models.CharField(max_length=20, blank=True)
    completed_on = models.DateField()
    new_anniversary = models.DateField(null=True, blank=True)
    revalidation_reason = models.TextField(blank=True)
    recorded = models.BooleanField(default=False)

    objects = PermanentQuerySet["Endorsement"].as_manager()

    class Meta:
        verbose_name = _("endorsement")
        ordering = ["completed_on", "id"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {spell(self.completed_on)}"

    def in_law(self) -> law.Endorsement:
        return law.Endorsement(
            kind=law.Kind(self.kind),
            completed_on=self.completed_on,
            new_anniversary=self.new_anniversary,
            revalidates=bool(self.revalidation_reason),
            recorded=self.recorded,
            track=self.track,
        )


class Extension(Entry):
    certificate = models.ForeignKey(Certificate, models.PROTECT, related_name="extensions")
    # A `Provision`, and so Annex VI's paragraph whatever the certificate.
    paragraph = models.CharField(max_length=5, choices=GROUNDS)
    granted_on = models.DateField()
    until = models.DateField()
    port = models.CharField(_("port of survey"), max_length=100, blank=True)
    reason = models.TextField(blank=True)

    objects = PermanentQuerySet["Extension"].as_manager()

    class Meta:
        verbose_name = _("extension")
        ordering = ["granted_on", "id"]

    def __str__(self) -> str:
        return f"{self.citation}, {spell(self.until)}"

    @property
    def citation(self) -> str:
        """Cite its paragraph in the certificate's own instrument."""
        return self.certificate.type.cite(self.paragraph)

    def in_law(self) -> law.Extension:
        return law.Extension(paragraph=self.paragraph, granted_on=self.granted_on, until=self.until)
