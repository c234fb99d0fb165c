"""Creating documents and their new versions. Each function runs inside a service's `Change`.

A certificate is issued with its signed file or not at all. An endorsement or a survey is a fact
whether or not its document can be made, so that is queued, and made once the change is safe.
"""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.utils.translation import gettext as _

from certificates.documents import content, rendering
from certificates.models import Certificate, Document
from certificates.pdf import DocumentError
from regulations.reasons import Refusal
from ships.changes import Change

logger = logging.getLogger(__name__)
_deferred = ContextVar("deferred", default=False)


@contextmanager
def deferred() -> Iterator[None]:
    """Freeze content but leave every file to be made later: for drafts and made-up fleets."""
    token = _deferred.set(True)
    try:
        yield
    finally:
        _deferred.reset(token)


def first_version(
    change: Change, certificate: Certificate, *, replaces: Certificate | None = None
) -> Document:
    """Create a certificate's first document, with its signed file.

    Raises a Refusal if the file cannot be made, which undoes the issue and frees its number.
    """
    document = _new(
        change,
        content.FORMS[certificate.kind],
        content.of_certificate(certificate, replaces=replaces) | {"version": 1},
        occasion=_("Reissued") if replaces else _("Issued"),
        certificate=certificate,
    )
    if not _deferred.get():
        try:
            for name, value in rendering.write_file(document).items():
                setattr(document, name, value)
        except DocumentError as error:
            logger.warning("No certificate was issued to %s: %s", change.ship.identifier, error)
            text = _("%(cause)s Nothing was issued and no number was used; try again once mended.")
            raise Refusal(text % {"cause": error}) from error
    document.save()
    return document


def next_version(change: Change, certificate: Certificate, occasion: str) -> None:
    """Queue a new version: the same face and supplement, with the present endorsements."""
    last = Document.objects.filter(certificate=certificate).last()
    # A certificate that others issued has no document of ours.
    if last:
        news = {"version": last.version + 1, "endorsements": content.endorsements(certificate)}
        queue(change, last.form, last.content | news, occasion=occasion, certificate=certificate)


def queue(change: Change, form: str, data: dict[str, Any], **fields: Any) -> Document:
    document = _new(change, form, data, **fields)
    document.save()
    if not _deferred.get():
        transaction.on_commit(lambda: rendering.make(document.pk, today=change.today), robust=True)
    return document


def _new(change: Change, form: str, data: dict[str, Any], **fields: Any) -> Document:
    return Document(
        ship=change.ship,
        dated=change.today,
        form=form,
        number=data["number"],
        version=data.get("version", 1),
        content=json.loads(json.dumps(data, cls=DjangoJSONEncoder)),
        **fields,
    )
