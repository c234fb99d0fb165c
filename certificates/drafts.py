"""Drafts of certificates. The real issue is run and rolled back, so a draft cannot differ."""

from collections.abc import Iterator
from typing import Any, cast
from urllib.parse import urlencode, urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import Model
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

from certificates.documents import publishing, rendering
from certificates.models import Document
from certificates.pdf import DocumentError
from regulations.reasons import Refusal
from ships.models import EmissionRecord, Office
from ui.dialogs import Dialog, M, Note


class Drafted(Dialog[M]):
    """A dialog that issues or extends a certificate, and can show a draft first."""

    # Whether the certificate carries the record of engines and equipment.
    shows_equipment = False

    def draft_notes(self) -> Iterator[Note]:
        if self.shows_equipment and not EmissionRecord.objects.filter(ship=self.ship).exists():
            text = _(
                "Her engines and equipment are not confirmed, so the supplement will have empty "
                "boxes. Complete them on the ship's page first."
            )
            yield Note(text, "warning")
        if not Office.current().name:
            yield Note(
                _("The office has no name yet, so the certificate will name no issuer."), "warning"
            )
        if address_is_local():
            text = _("The QR code will lead to %s, which only this computer can open.")
            yield Note(text % settings.SEXTANT_URL, "warning")
        typed = {field.name: field.value() for field in self.visible_fields() if field.value()}
        typed.pop("reason", None)
        url = reverse("draft", args=[self.slug, cast(Model, self.record).pk])
        link = '<a href="{}?{}" target="_blank" style="text-decoration: underline">{}</a>'
        yield Note(format_html(link, url, urlencode(typed, doseq=True), _("See a draft (PDF)")))


def address_is_local() -> bool:
    return urlsplit(settings.SEXTANT_URL).hostname in ("127.0.0.1", "localhost", "::1")


def draft_of(form: Drafted[Any]) -> bytes:
    """Render a draft of what the form would issue. Raises the Refusal that confirming would."""
    if not form.is_valid():
        name, errors = next(iter(form.errors.items()))
        label = f"{form[name].label}: " if name in form.fields else ""
        raise Refusal(f"{label}{errors[0]}")
    documents = Document.objects.filter(ship=form.ship).exclude(form=Document.Form.SURVEY_REPORT)
    with publishing.deferred(), transaction.atomic():
        earlier = list(documents.values_list("pk", flat=True))
        form.perform()
        document = documents.exclude(pk__in=earlier).first()
        transaction.set_rollback(True)
    if document is None:
        raise Refusal(_("Others issued this certificate, so this office makes no document for it."))
    try:
        return rendering.draft(document)
    except DocumentError as error:
        raise Refusal(str(error)) from error
