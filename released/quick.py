"""A released base class. It is apart from the equivalents, since models import it early."""

from django.db import models


class Quick(models.Model):
    class Meta:
        abstract = True
