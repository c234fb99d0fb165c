"""Certificates: their records, their signed PDFs and public verification."""

import released  # noqa: F401
