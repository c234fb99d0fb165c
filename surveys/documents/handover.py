"""What the former flag sends to the new one (regulations 9.9.3 and 9.11.2), as one archive."""

import csv
import hashlib
import io
import tempfile
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import IO

from django.utils.text import slugify
from django.utils.translation import gettext as _

from certificates.documents.rendering import pdf_of
from certificates.models import Certificate, Document
from common.plain_text import as_cell, one_line
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import changing
from ships.models import Office, Ship
from ships.roles import Actor, Role, require
from surveys.documents.report import report_number
from surveys.models import Survey
from ui.downloads import read_intact

SENDERS = (Role.COORDINATOR, Role.CERTIFIER)
NO_COPY = "issued or held by others; no copy here"


@dataclass(frozen=True)
class Entry:
    what: str
    number: str
    day: date | None
    standing: str
    path: str = ""
    content: bytes = b""


def hand_over(ship: Ship, *, actor: Actor, today: date) -> IO[bytes]:
    """Return a ship's Annex VI archive as a zip file, and log who took it and its hash."""
    require(actor, *SENDERS)
    archive = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
    try:
        _write(archive, ship, today)
        archive.seek(0)
        digest = hashlib.file_digest(archive, "sha256").hexdigest()
        with changing(ship.pk, *SENDERS, actor=actor, today=today) as change:
            summary = _("Certificates and survey reports archived for another Administration")
            change.record("ship.hand_over", summary, reason=f"SHA-256 {digest}")
    except BaseException:
        archive.close()
        raise
    archive.seek(0)
    return archive


def _write(file: IO[bytes], ship: Ship, today: date) -> None:
    rows = []
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for entry in _entries(ship, today):
            digest = hashlib.sha256(entry.content).hexdigest() if entry.path else ""
            if entry.path:
                archive.writestr(entry.path, entry.content)
            cells = (entry.what, entry.number, entry.day or "", entry.standing, entry.path, digest)
            rows.append([as_cell(str(cell)) for cell in cells])
        if not rows:
            raise Refusal(_("She has no certificate or survey on record under Annex VI."))
        index = io.StringIO()
        csv.writer(index).writerows([["what", "number", "date", "state", "file", "sha256"], *rows])
        archive.writestr("index.csv", index.getvalue().encode("utf-8-sig"))
        archive.writestr("README.txt", _cover(ship, today))


def _entries(ship: Ship, today: date) -> Iterator[Entry]:
    # In the order of making, so each number is left with its latest version.
    latest = {document.number: document for document in Document.objects.filter(ship=ship)}

    def filed(folder: str, document: Document | None) -> tuple[str, bytes]:
        if document is None:
            return "", b""
        return f"{folder}/{document.filename}", pdf_of(document, today=today)

    certificates = ship.certificates.filter(kind__in=Certificate.ANNEX_VI)
    for certificate in certificates.exclude(state=Certificate.State.VOID).order_by("pk"):
        document = None if certificate.recorded else latest.get(certificate.number)
        notes = [
            certificate.get_state_display(),
            certificate.ended_on and certificate.ended_on.isoformat(),
            certificate.expires_on and f"expiry {certificate.expires_on}",
            certificate.recorded and NO_COPY,
        ]
        state = "; ".join(str(note) for note in notes if note)
        what, number = certificate.get_kind_display(), certificate.number
        yield Entry(what, number, certificate.issued_on, state, *filed("certificates", document))

    held = ship.surveys.filter(
        certificate_kind=Certificate.Kind.IAPP,
        state__in=[Survey.State.COMPLETED, Survey.State.FAILED],
    )
    for survey in held.order_by("pk").prefetch_related("attachments"):
        number, day = report_number(survey), survey.completed_on or survey.closed_on
        state = survey.get_state_display() + (f"; {NO_COPY}" if survey.recorded else "")
        yield Entry(str(survey), number, day, state, *filed("reports", latest.get(number)))
        for file in survey.attachments.all():
            stem, _dot, suffix = file.name.rpartition(".")
            path = f"reports/{number}/{file.pk}-{slugify(stem, allow_unicode=True)[:60]}.{suffix}"
            content = read_intact(file.file, file.sha256, file.name)
            yield Entry("Attachment", number, day, file.description, path, content)


def _cover(ship: Ship, today: date) -> str:
    lines = [
        f"{ship.name}, {ship.identifier}",
        f"From {Office.current()}, {spell(today)}",
        "",
        "Copies of the certificates and survey reports, for the Administration of the new flag",
        "(MARPOL Annex VI, regulations 9.9.3 and 9.11.2).",
        "",
        "Each certificate is its latest signed version, and each report is as it stood when the",
        "survey closed. index.csv lists them with their SHA-256 hashes. Void records are left out.",
    ]
    return "".join(f"{one_line(line)}\r\n" for line in lines)
