"""The dialog to retry a document that could not be made."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.documents import rendering
from certificates.models import Document
from certificates.pdf import DocumentError, MissingGlyph, check_glyphs
from regulations.reasons import Refusal
from ui.dialogs import Dialog, Note


class RetryDocument(Dialog[Document]):
    slug, title, model = "retry-document", _("Try again"), Document
    roles, tone = rendering.MAKERS, "primary"

    spell_out = forms.BooleanField(
        label=_("Print what no font has as its code, such as [U+6D77]"), required=False
    )

    @classmethod
    def offered(cls, record: Document, today: date) -> bool:
        return bool(record.error)

    def prepare(self) -> None:
        try:
            check_glyphs(self.record.content, rendering.style_of(self.record))
        except MissingGlyph:
            return
        except DocumentError:
            pass
        del self.fields["spell_out"]

    def consequences(self) -> Iterator[Note]:
        if self.record.error:
            yield Note(self.record.error, "danger")

    def perform(self) -> str:
        document = rendering.make(self.record.pk, **self.answers)
        if document.error:
            raise Refusal(document.error)
        return _("%(document)s is made and signed.") % {"document": document}
