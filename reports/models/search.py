"""The table behind the search box."""

from typing import Any

from django.db import models

from ships.models.base import VisibleQuerySet


class BytewiseField(models.CharField):
    """Text that sorts by code point on every database, so that a prefix is one range.

    That is SQLite's own order. PostgreSQL would follow the server's locale.
    """

    def db_parameters(self, connection: Any) -> Any:
        collation = "C" if connection.vendor == "postgresql" else None
        return {**super().db_parameters(connection), "collation": collation}


class SearchTerm(models.Model):
    """A way to find a ship. Derived from her records; only `reports.search.index` writes it."""

    ship = models.ForeignKey("ships.Ship", models.CASCADE, related_name="search_terms")
    term = BytewiseField(max_length=60)
    # The former name or certificate number that it came from; empty for the ship's own.
    source = models.CharField(max_length=200, blank=True)

    objects = VisibleQuerySet["SearchTerm"].as_manager()

    class Meta:
        indexes = [models.Index(fields=["term", "ship"], name="search_by_term")]

    def __str__(self) -> str:
        return self.term
