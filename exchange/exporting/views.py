"""Downloads of exports and of empty import templates."""

import io
import tempfile

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils import timezone
from django.views.decorators.http import require_safe

from exchange.exporting.files import CONTENT_TYPES, EVERYTHING, write_export, write_template
from exchange.exporting.rows import KINDS
from exchange.importing.importer import Importer
from exchange.importing.run import IMPORTERS
from ships.models import Ship
from ships.roles import Role
from ui.downloads import download
from ui.pages import for_roles, user_of


@for_roles(Role.ADMINISTRATOR)
@require_safe
def export(request: HttpRequest, kind: str) -> HttpResponseBase:
    file_format = "xlsx" if kind == EVERYTHING else _format(request, kind)
    # The response closes it.
    file = tempfile.TemporaryFile()  # noqa: SIM115
    write_export(file, kind, file_format, Ship.objects.visible_to(user_of(request)))
    file.seek(0)
    name = f"sextant-{kind}-{timezone.localdate()}.{file_format}"
    return download(file, name, CONTENT_TYPES[file_format])


@for_roles()
@require_safe
def template(request: HttpRequest, kind: str) -> HttpResponseBase:
    if not user_of(request).has_role(*IMPORTERS.get(kind, Importer).roles):
        raise PermissionDenied
    file, file_format = io.BytesIO(), _format(request, kind)
    write_template(file, kind, file_format)
    file.seek(0)
    return download(file, f"{kind}-template.{file_format}", CONTENT_TYPES[file_format])


def _format(request: HttpRequest, kind: str) -> str:
    file_format = request.GET.get("format", "xlsx")
    if kind not in KINDS or file_format not in CONTENT_TYPES:
        raise Http404
    return file_format
