"""The public page that checks a tracking number or an uploaded PDF."""

import hashlib
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from certificates.documents.content import grouped
from certificates.models import Certificate, Document
from certificates.verification import limits
from certificates.verification.standing import public_standing, tracking_number
from common.rate_limits import WINDOW_SECONDS
from ships.models import Office

MAX_UPLOAD_BYTES = 10_000_000


# Checking a file changes nothing, and must work without cookies.
@csrf_exempt
@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def verify(request: HttpRequest, number: str = "") -> HttpResponse:
    if not limits.admit(request):
        problem = _("Too many requests from your address. Try again in a minute.")
        response = _page(request, {"problem": problem}, 429)
        response["Retry-After"] = str(WINDOW_SECONDS)
        return response
    number = number or request.GET.get("number", "").strip()
    ours = Certificate.objects.filter(recorded=False)
    certificate = ours.filter(tracking_number=tracking_number(number)).first() if number else None
    if number and certificate is None:
        limits.note_miss(request)
        problem = _(
            "This office has issued no document with that tracking number. Check the number; "
            "if it is right, do not rely on the document."
        )
        return _page(request, {"problem": problem}, 404)
    if certificate and "number" in request.GET:
        return redirect("verify", grouped(certificate.tracking_number))

    context: dict[str, Any] = {}
    status = 200
    if request.method == "POST":
        context, status = _check_file(request, certificate)
        if certificate is None and context.get("match"):
            certificate = context["match"].certificate
    return _page(request, context | (_facts(certificate) if certificate else {}), status)


def _check_file(
    request: HttpRequest, certificate: Certificate | None
) -> tuple[dict[str, Any], int]:
    length = request.META.get("CONTENT_LENGTH") or "0"
    # Before request.FILES, which would read the whole body.
    if not length.isdecimal() or int(length) > MAX_UPLOAD_BYTES:
        return {"problem": _("That file is over 10 MB, which no document of ours is.")}, 413
    upload = request.FILES.get("file")
    if upload is None:
        return {"problem": _("Choose the PDF file to check.")}, 400
    digest = hashlib.sha256(upload.read()).hexdigest()
    match = Document.objects.filter(sha256=digest).first()
    if match is None:
        limits.note_miss(request)
        return {"file_check": "unknown"}, 200
    if certificate and match.certificate_id != certificate.pk:
        return {"file_check": "other"}, 200
    later = Document.objects.filter(form=match.form, number=match.number, version__gt=match.version)
    return {"file_check": "earlier" if later.exists() else "latest", "match": match}, 200


def _facts(certificate: Certificate) -> dict[str, Any]:
    versions = list(certificate.documents.order_by("-version"))
    return {
        "certificate": certificate,
        "tracking_number": grouped(certificate.tracking_number),
        "standing": public_standing(certificate, timezone.localdate()),
        "endorsements": certificate.endorsements.filter(voided_on=None),
        "extensions": certificate.extensions.filter(voided_on=None),
        "versions": versions,
    }


def _page(request: HttpRequest, context: dict[str, Any], status: int) -> HttpResponse:
    office = "" if status == 429 else Office.current().name
    context = context | {"office": office, "now": timezone.localtime()}
    response = render(request, "certificates/verify.html", context, status=status)
    # The address is the secret: keep it from search engines and from other sites.
    response["X-Robots-Tag"] = "noindex, nofollow"
    response["Referrer-Policy"] = "no-referrer"
    return response
