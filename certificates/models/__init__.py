"""Certificates, what is written on them, and their PDFs."""

from certificates.models.certificate import Certificate, Counter
from certificates.models.documents import Document, DocumentSettings
from certificates.models.endorsements import Endorsement, Extension

__all__ = ["Certificate", "Counter", "Document", "DocumentSettings", "Endorsement", "Extension"]
