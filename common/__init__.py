"""Helpers that know nothing of ships: typed dates and numbers, files, and bulk inserts."""

import released  # noqa: F401
