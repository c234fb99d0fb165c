"""The signed PDFs, and what the office puts on them."""

from typing import Any, Self

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from certificates.models.certificate import Certificate
from ships.models.base import Frozen, PermanentQuerySet, PermanentRecord


class DocumentSettings(models.Model):
    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    address = models.TextField(_("address"), blank=True, max_length=300)
    signatory = models.CharField(
        _("signatory"),
        max_length=100,
        blank=True,
        help_text=_("Left empty, each document names the person who issued it."),
    )
    signatory_title = models.CharField(_("signatory's title"), max_length=100, blank=True)
    language = models.CharField(_("language"), max_length=3, default="en")
    second_language = models.CharField(_("second language"), max_length=3, blank=True)
    # A small PNG. Kept here, it is the same on every server and in every backup.
    seal = models.BinaryField(blank=True, default=b"")

    class Meta:
        verbose_name = verbose_name_plural = _("document settings")
        constraints = [models.CheckConstraint(name="one_document_settings", condition=Q(id=1))]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    @classmethod
    def current(cls) -> Self:
        return cls.objects.first() or cls()


class Document(PermanentRecord):
    """One version of a PDF. `content` is frozen at the event; the file is written once."""

    class Form(models.TextChoices):
        IAPP = "iapp", _("IAPP certificate")
        IEE = "iee", _("IEE certificate")
        SEEMP = "seemp", _("SEEMP confirmation")
        STATEMENT = "statement", _("Statement of Compliance")
        SURVEY_REPORT = "survey_report", _("Survey report")

    mutable = ("file", "sha256", "size", "signed_at", "signer", "self_signed", "error")

    ship = models.ForeignKey("ships.Ship", models.PROTECT, related_name="documents")
    certificate = models.ForeignKey(
        Certificate, models.PROTECT, null=True, blank=True, related_name="documents"
    )
    form = models.CharField(max_length=20, choices=Form)
    number = models.CharField(max_length=60)
    version = models.PositiveSmallIntegerField(default=1)
    # What called for this version, in words.
    occasion = models.TextField()
    # The office's day when it was called for.
    dated = models.DateField(default=timezone.localdate)
    content = models.JSONField(encoder=DjangoJSONEncoder)
    file = models.FileField(max_length=200, blank=True)
    sha256 = models.CharField(max_length=64, blank=True, db_index=True)
    size = models.PositiveIntegerField(default=0)
    signed_at = models.DateTimeField(null=True, blank=True)
    signer = models.TextField(blank=True)
    self_signed = models.BooleanField(default=False)
    # Why the last attempt to make the file failed.
    error = models.TextField(blank=True)

    objects = PermanentQuerySet["Document"].as_manager()

    class Meta:
        verbose_name = _("document")
        verbose_name_plural = _("documents")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["form", "number", "version"], name="one_version")
        ]

    def __str__(self) -> str:
        name = f"{self.get_form_display()} {self.number}"
        return name if self.version == 1 else f"{name}, version {self.version}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding and Document.objects.filter(pk=self.pk).exclude(sha256=""):
            raise Frozen("A signed document is never made again.")
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("document", args=[self.pk])

    @property
    def filename(self) -> str:
        return f"{self.number}-v{self.version}.pdf"
