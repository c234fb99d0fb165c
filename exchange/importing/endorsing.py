"""Released names, which now live in `surveys.recording`."""

from surveys.recording import Paper, endorse_all, papers_showing

__all__ = ["Paper", "endorse_all", "papers_showing"]
