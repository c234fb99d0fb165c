"""Storing a user's file with a ship."""

import hashlib
from pathlib import PurePath

from django.core.files import File
from django.utils.translation import gettext as _

from regulations.reasons import Refusal
from ships.changes import Change, validate
from ships.models import Attachment

MAX_BYTES = 25 * 1024 * 1024
SUFFIXES = (".pdf", ".png", ".jpg", ".jpeg", ".txt", ".csv", ".docx", ".xlsx", ".odt", ".ods")


def attach(change: Change, file: File, *, description: str = "") -> Attachment:
    name = PurePath(file.name or "").name
    if PurePath(name).suffix.lower() not in SUFFIXES:
        raise Refusal(
            _("%(name)s is not of a type that can be attached: %(types)s.")
            % {"name": name, "types": ", ".join(SUFFIXES)},
            field="file",
        )
    if not 0 < file.size <= MAX_BYTES:
        raise Refusal(_("An attachment must hold something, and at most 25 MB."), field="file")
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    attachment = Attachment(
        ship=change.ship,
        file=file,
        name=name,
        description=description,
        size=file.size,
        sha256=digest.hexdigest(),
        added_by=str(change.actor),
    )
    validate(attachment)
    attachment.save()
    change.record("attachment.add", _("Attached %(name)s") % {"name": name}, reason=description)
    return attachment
