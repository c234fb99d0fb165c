"""The office's own names for certificates."""

from django.db import models


class ChosenName(models.Model):
    """A name in the office's lists, and the kind of certificate that it is read as."""

    # Its words, in lower case and without an item's number.
    key = models.CharField(max_length=200, unique=True)
    # Empty to leave its rows out.
    kind = models.CharField(max_length=20, blank=True)

    def __str__(self) -> str:
        return self.key
