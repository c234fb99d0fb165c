"""The derived tables: search terms and tallies."""

from reports.models.search import SearchTerm
from reports.models.tallies import Share, Tally

__all__ = ["SearchTerm", "Share", "Tally"]
