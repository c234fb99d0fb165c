"""Stored documents and drafts, for those who may see the ship."""

import io

from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from certificates.documents.rendering import pdf_of
from certificates.drafts import Drafted, draft_of
from certificates.models import Document
from regulations.reasons import Refusal
from ui.dialogs import dialogs
from ui.downloads import download, unavailable
from ui.pages import for_roles, user_of


def shown(pdf: bytes, filename: str) -> FileResponse:
    """Serve a PDF to open in the browser. Use it only for one that we have just rendered."""
    return FileResponse(io.BytesIO(pdf), filename=filename, content_type="application/pdf")


@for_roles()
@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponseBase:
    found = get_object_or_404(Document.objects.visible_to(user_of(request)), pk=pk)
    try:
        pdf = pdf_of(found, today=timezone.localdate())
    except Refusal as refusal:
        return unavailable(request, refusal)
    return download(io.BytesIO(pdf), found.filename, "application/pdf")


@for_roles()
@require_safe
def certificate_pdf(request: HttpRequest, pk: int) -> HttpResponseBase:
    """Serve the latest version of a certificate's document."""
    latest = Document.objects.visible_to(user_of(request)).filter(certificate=pk).last()
    if latest is None:
        raise Http404
    return document(request, latest.pk)


@for_roles()
@require_safe
def draft(request: HttpRequest, slug: str, pk: int) -> HttpResponseBase:
    user, kind = user_of(request), dialogs().get(slug)
    if kind is None or not issubclass(kind, Drafted):
        raise Http404
    if not user.has_role(*kind.roles):
        raise PermissionDenied
    record = get_object_or_404(kind.model.objects.visible_to(user), pk=pk)
    typed = request.GET.copy()
    # The reason goes into the history and not onto the document, so a draft need not wait for it.
    typed["reason"] = typed.get("reason") or _("Draft")
    try:
        form = kind(record, user=user, today=timezone.localdate(), query={}, data=typed)
        return shown(draft_of(form), "draft.pdf")
    except Refusal as refusal:
        return unavailable(request, refusal)
