"""Handing out stored files, so that no browser takes one for a page of ours."""

import hashlib
import io
from typing import IO

from django.db.models.fields.files import FieldFile
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from regulations.reasons import Refusal
from ships.models import Attachment
from ui.pages import for_roles, render_page, user_of


def read_intact(file: FieldFile, sha256: str, name: str) -> bytes:
    """Read a stored file, and check that it has not changed since it was stored."""
    try:
        with file.storage.open(file.name or "") as stored:
            content: bytes = stored.read()
    except OSError as error:
        text = _("The file of %(name)s cannot be read (%(cause)s). Restore it from a backup.")
        raise Refusal(text % {"name": name, "cause": error.strerror or error}) from error
    if hashlib.sha256(content).hexdigest() != sha256:
        text = _("The file of %(name)s has changed since it was stored. Restore it from a backup.")
        raise Refusal(text % {"name": name})
    return content


def download(
    content: IO[bytes], filename: str, content_type: str = "application/octet-stream"
) -> FileResponse:
    response = FileResponse(
        content, as_attachment=True, filename=filename, content_type=content_type
    )
    response["X-Content-Type-Options"] = "nosniff"
    response["Content-Security-Policy"] = "sandbox; default-src 'none'"
    return response


def unavailable(request: HttpRequest, refusal: Refusal) -> HttpResponseBase:
    context = {"title": _("The file is not available"), "cause": str(refusal)}
    return render_page(request, "ui/unavailable.html", context, status=409)


@for_roles()
@require_safe
def attachment(request: HttpRequest, pk: int) -> HttpResponseBase:
    found = get_object_or_404(Attachment.objects.visible_to(user_of(request)), pk=pk)
    try:
        return download(io.BytesIO(read_intact(found.file, found.sha256, found.name)), found.name)
    except Refusal as refusal:
        return unavailable(request, refusal)
