"""Files uploaded for import."""

from uuid import uuid4

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


def upload_path(upload: "Upload", filename: str) -> str:
    """Return a random path: the user's name for the file never becomes one."""
    return f"imports/{uuid4().hex}"


class Upload(models.Model):
    """A file on its way through the browser's import: checked, previewed, then loaded."""

    class Kind(models.TextChoices):
        SHIPS = "ships", _("Ships")
        CERTIFICATES = "certificates", _("Certificates")
        SURVEYS = "surveys", _("Surveys")
        FUEL = "fuel", _("Fuel reports")

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        RUNNING = "running", _("Running")
        CHECKED = "checked", _("Not imported yet")
        IMPORTED = "imported", _("Imported")

    kind = models.CharField(max_length=20, choices=Kind)
    file = models.FileField(upload_to=upload_path)
    name = models.TextField()
    user = models.ForeignKey("ships.User", models.CASCADE, related_name="+")
    uploaded_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=20, choices=State, default=State.WAITING)
    # Counts the runs, so that one that was given up for dead cannot still commit.
    run = models.PositiveIntegerField(default=0)
    started_at = models.DateTimeField(null=True)
    # An `importing.options.Options`, for the run that is waiting or was last made.
    options = models.JSONField(default=dict)
    # The header, its mapping and examples, as the last run found them.
    layout = models.JSONField(default=dict)
    # The counts and the first of each kind of row. Empty if the file could not be read.
    outcome = models.JSONField(default=dict)
    failure = models.TextField(blank=True)
    # The option that would mend the failure, if one would.
    failed_option = models.CharField(max_length=20, blank=True)
    refused_rows = models.FileField(upload_to=upload_path, blank=True)
    problems = models.FileField(upload_to=upload_path, blank=True)

    class Meta:
        verbose_name = _("import")
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @property
    def busy(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)
