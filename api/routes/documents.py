"""Downloads of signed certificates and survey reports."""

import io
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.paging import Parameters
from api.problems import Failed
from api.resources import CERTIFICATES, SURVEYS
from certificates.documents.rendering import pdf_of
from certificates.models import Document
from surveys.documents.report import report_of
from ui.downloads import download

router = Router(tags=["Documents"])
PDF: dict[str, Any] = {
    "responses": {
        200: {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}
    }
}


class Version(Parameters):
    version: int | None = Field(None, ge=1, le=1000, description="Default: the latest")


@router.get("/certificates/{int:id}/pdf", openapi_extra=PDF)
def get_certificate_pdf(request: HttpRequest, id: int, wanted: Query[Version]) -> HttpResponseBase:
    """The signed file, as stored. Each endorsement or extension adds a version."""
    certificate = CERTIFICATES.find(request, id)
    if certificate.recorded:
        raise Failed(404, f"{certificate} was issued by others, so Sextant has no PDF of it.")
    versions = certificate.documents.all()
    if wanted.version:
        versions = versions.filter(version=wanted.version)
    return _send(versions.last(), f"{certificate} has no such version.")


@router.get("/surveys/{int:id}/report", openapi_extra=PDF)
def get_survey_report(request: HttpRequest, id: int) -> HttpResponseBase:
    """The signed report, as a PDF."""
    text = "Only a survey that this office has completed or failed has a report."
    return _send(report_of(SURVEYS.find(request, id)), text)


def _send(document: Document | None, why_none: str) -> HttpResponseBase:
    if document is None:
        raise Failed(404, why_none)
    pdf = pdf_of(document, today=timezone.localdate())
    return download(io.BytesIO(pdf), document.filename, "application/pdf")
