from reports.models.search import SearchTerm

__all__ = ["SearchTerm"]
