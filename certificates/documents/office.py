"""The office's letterhead, wording, fonts and signing key."""

import gettext
from pathlib import Path
from typing import TYPE_CHECKING, Any

import django_countries
from django.conf import settings
from django.utils import timezone

from certificates.models import DocumentSettings
from certificates.pdf import Style
from ships.models import Office

if TYPE_CHECKING:
    from certificates.pdf.signing import Key


def house_style(*, english: bool = False, chosen: DocumentSettings | None = None) -> Style:
    """Return the office's style, or that of `chosen`. `english` is for untranslated documents."""
    chosen = chosen or DocumentSettings.current()
    return Style(
        office=Office.current().name,
        address=chosen.address,
        language="en" if english else chosen.language,
        second_language="" if english else chosen.second_language,
        seal=bytes(chosen.seal) or None,
        wording_folder=Path(settings.SEXTANT_WORDING),
        font_folder=Path(settings.SEXTANT_FONTS),
    )


def heading(issued_by: str) -> dict[str, Any]:
    """Return the signatory and letterhead that a document keeps for all its versions."""
    chosen = DocumentSettings.current()
    return {
        "signatory": {"name": chosen.signatory or issued_by, "title": chosen.signatory_title},
        "letterhead": {
            "office": Office.current().name,
            "address": chosen.address,
            "language": chosen.language,
            "second_language": chosen.second_language,
        },
    }


def state_names(name: str, letterhead: dict[str, str]) -> dict[str, str]:
    """Translate a country into the document's languages. A name that the office edited stays."""
    catalogues = Path(django_countries.__file__).parent / "locale"
    return {"en": name} | {
        code: gettext.translation("django", catalogues, [code], fallback=True).gettext(name)
        for code in (letterhead["language"], letterhead["second_language"])
        if code and name
    }


def signing_key() -> "Key":
    # pyHanko takes half a second to import, which most commands need not pay.
    from certificates.pdf import signing

    if settings.SEXTANT_SIGNING_KEY:
        path = Path(settings.SEXTANT_SIGNING_KEY)
        return signing.office_key(path, settings.SEXTANT_SIGNING_PASSWORD, now=timezone.now())
    return signing.generated_key(settings.SEXTANT_HOME / "keys/signing.p12", Office.current().name)
