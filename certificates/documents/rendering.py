"""Turning a document's frozen content into its one signed file."""

import hashlib
import logging
import os
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.dispatch import Signal
from django.utils import timezone
from django.utils.translation import gettext as _

from certificates.documents import office
from certificates.models import Document
from certificates.pdf import DocumentError, Style, render
from certificates.pdf.renderer import spell_out_missing
from regulations.reasons import Refusal
from ships.changes import changing
from ships.roles import WORKERS, Actor, Operator, Role
from ui.downloads import read_intact

logger = logging.getLogger(__name__)

MAKERS = (*WORKERS, Role.ADMINISTRATOR)
SEXTANT = Operator("Sextant")
# Sent with `change` when one of the ship's documents first fails, and when it is made after all.
outcome_changed = Signal()


def style_of(document: Document) -> Style:
    return replace(office.house_style(), **document.content["letterhead"])


def draft(document: Document) -> bytes:
    # The number that it holds is only the next one free, and may go to another ship.
    content = document.content | {"number": "", "version": None}
    return render(document.form, content, style_of(document), draft=True)


def write_file(document: Document, *, spell_out: bool = False) -> dict[str, Any]:
    """Render, sign and store. Returns the fields to set; raises DocumentError."""
    from certificates.pdf.signing import sign

    style, key = style_of(document), office.signing_key()
    content = spell_out_missing(document.content, style) if spell_out else document.content
    unsigned = render(document.form, content, style)
    pdf = sign(unsigned, key, reason=str(document), place=content.get("place", ""))
    digest = hashlib.sha256(pdf).hexdigest()
    try:
        name = default_storage.save(f"issued/{document.ship_id}/{digest}.pdf", ContentFile(pdf))
        # The row that names the file must not outlive it in a power cut.
        with suppress(NotImplementedError), open(default_storage.path(name), "rb+") as file:  # noqa: PTH123
            os.fsync(file.fileno())
    except OSError as error:
        raise DocumentError(f"The file could not be stored: {error.strerror or error}.") from error
    return {
        "file": name,
        "sha256": digest,
        "size": len(pdf),
        "signed_at": timezone.now(),
        "signer": key.subject,
        "self_signed": key.self_signed,
        "error": "",
    }


def make(pk: int, *, today: date, actor: Actor = SEXTANT, spell_out: bool = False) -> Document:
    """Give a document its file, unless it has one. A failure is kept in its `error`."""
    document = Document.objects.get(pk=pk)
    if document.sha256:
        return document
    try:
        fields = write_file(document, spell_out=spell_out)
    except DocumentError as error:
        fields = {"error": str(error)}
    except Exception as error:
        logger.exception("%s could not be made", document)
        fields = {"error": f"An unexpected fault, which the server's log describes: {error!r}"}
    # Of two attempts at once, the first to get here gives the document its file.
    unmade = Document.objects.filter(pk=pk, sha256="")
    if bool(fields["error"]) == bool(document.error):
        unmade.update(**fields)
    else:
        with changing(document.ship_id, *MAKERS, actor=actor, today=today) as change:
            if unmade.update(**fields):
                failed = bool(fields["error"])
                summary = _("%s could not be made") if failed else _("%s was made after all")
                event = "document.fail" if failed else "document.make"
                change.record(event, summary % document, reason=fields["error"])
                outcome_changed.send(Document, change=change)
    document.refresh_from_db()
    if "file" in fields and document.sha256 != fields["sha256"]:
        default_storage.delete(fields["file"])
    return document


def make_outstanding(*, today: date, limit: int = 50) -> int:
    """Make what a crash left waiting, then try the failures again. Returns how many were made."""
    unmade = Document.objects.filter(sha256="").values_list("pk", flat=True)
    # At random, so that failures which cannot be mended do not starve the others.
    batch = [*unmade.filter(error="")[:limit], *unmade.exclude(error="").order_by("?")[:5]]
    return sum(bool(make(pk, today=today).sha256) for pk in batch)


def pdf_of(document: Document, *, today: date) -> bytes:
    """Return the signed file, checked against its hash. One that is still waiting is made first."""
    if not document.sha256:
        document = make(document.pk, today=today)
    if not document.sha256:
        text = _("%(document)s has not been made. %(cause)s")
        raise Refusal(text % {"document": document, "cause": document.error})
    return read_intact(document.file, document.sha256, str(document))
