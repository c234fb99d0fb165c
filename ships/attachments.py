"""Storing a user's file with a ship."""

import hashlib
from pathlib import PurePath, PureWindowsPath

from django.core.files import File
from django.utils.translation import gettext as _

from common.plain_text import one_line
from regulations.reasons import Refusal
from ships.changes import Change, validate
from ships.models import Attachment

MAX_BYTES = 25 * 1024 * 1024
SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".txt", ".csv", ".docx", ".xlsx", ".odt", ".ods")
PICTURE = (b"\x89PNG\r\n", b"\xff\xd8\xff")
# How each type begins. An office file with a password is not a zip file but a compound one.
OFFICE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
OPENINGS = dict.fromkeys((".png", ".jpg", ".jpeg"), PICTURE)
OPENINGS |= dict.fromkeys((".docx", ".xlsx", ".odt", ".ods"), OFFICE)


def attach(
    change: Change, file: File, *, description: str = "", company_id: int | None = None
) -> Attachment:
    given = PurePath(one_line(PureWindowsPath(file.name or "").name))
    name, suffix = given.stem[:190] + given.suffix, given.suffix.lower()
    if suffix not in SUFFIXES:
        raise Refusal(
            _("%(name)s is not of a type that can be attached: %(types)s.")
            % {"name": name, "types": ", ".join(SUFFIXES)},
            field="file",
        )
    if not 0 < file.size <= MAX_BYTES:
        raise Refusal(_("An attachment must hold something, and at most 25 MB."), field="file")
    file.seek(0)
    if not _is_what_it_says(suffix, file.read(1024)):
        raise Refusal(
            _("%(name)s does not hold what its name says. Save it again as a real %(type)s file.")
            % {"name": name, "type": suffix},
            field="file",
        )
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    attachment = Attachment(
        ship=change.ship,
        company_id=company_id,
        file=file,
        name=name,
        description=description,
        size=file.size,
        sha256=digest.hexdigest(),
        added_by=str(change.actor),
    )
    validate(attachment)
    try:
        attachment.save()
    except OSError as error:
        text = _("%(name)s could not be stored: %(cause)s.")
        raise Refusal(text % {"name": name, "cause": error.strerror}, field="file") from error
    change.record("attachment.add", _("Attached %(name)s") % {"name": name}, reason=description)
    return attachment


def _is_what_it_says(suffix: str, opening: bytes) -> bool:
    if suffix == ".pdf":
        # Readers accept a few stray bytes before the header, and some scanners write them.
        return b"%PDF-" in opening
    if suffix in OPENINGS:
        return opening.startswith(OPENINGS[suffix])
    return b"\x00" not in opening or opening.startswith((b"\xff\xfe", b"\xfe\xff"))
