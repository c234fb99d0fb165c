"""Operations on the scans of a certificate."""

import io
from datetime import date
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from ninja import File, Form, Query, Router, UploadedFile
from pydantic import BaseModel, Field

from api.paging import Parameters, QueryId
from api.problems import Failed
from api.resources import CERTIFICATES, IfMatch
from api.schemas import certificates as schemas
from api.schemas.common import Line
from certificates.models import Certificate
from ships.models import Attachment
from ships.roles import Actor, require
from surveys.services import scans
from ui.downloads import download, read_intact

router = Router(tags=["Certificates"])
_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


class ScanDetails(BaseModel):
    description: Line = ""


class ScanChoice(Parameters):
    scan_id: QueryId | None = Field(None, description="Default: the latest")


@router.get("/certificates/{int:id}/scan", openapi_extra={"responses": {200: {"content": _BYTES}}})
def get_scan(request: HttpRequest, id: int, wanted: Query[ScanChoice]) -> HttpResponseBase:
    """The file, as it was attached."""
    scan = _scan_of(CERTIFICATES.find(request, id), wanted.scan_id)
    return download(io.BytesIO(read_intact(scan.file, scan.sha256, scan.name)), scan.name)


@router.post("/certificates/{int:id}/attach-scan", response=schemas.Certificate)
def attach_scan(
    request: HttpRequest,
    response: HttpResponse,
    id: int,
    file: File[UploadedFile],
    details: Form[ScanDetails],
    if_match: IfMatch = None,
) -> Any:
    """Send it as multipart/form-data, of at most 25 MB."""
    arguments = {"file": file, "description": details.description}
    CERTIFICATES.change(request, id, if_match, scans.attach_scan, lambda: arguments)
    return CERTIFICATES.show(request, response, id)


def remove_scan(
    certificate: Certificate, *, actor: Actor, today: date, scan_id: int, reason: str
) -> None:
    require(actor, *scans.ATTACHERS)
    scan = _scan_of(certificate, scan_id)
    scans.remove_scan(certificate, actor=actor, today=today, scan=scan, reason=reason)


CERTIFICATES.action(router, "remove-scan", remove_scan, schemas.ScanRemoval)


def _scan_of(certificate: Certificate, scan_id: int | None) -> Attachment:
    found = certificate.scans.order_by("pk")
    if scan := (found.filter(pk=scan_id) if scan_id else found).last():
        return scan
    raise Failed(404, f"{certificate} has no such scan.")
