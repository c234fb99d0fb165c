"""The content of a certificate, as the plain data that the templates read."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.urls import reverse

from certificates.documents import office
from certificates.models import Certificate, Document, Endorsement
from regulations.certificates.cycle import cycle
from regulations.certificates.windows import ANNIVERSARIES
from regulations.fuel.rating import printed

FORMS = {
    "IAPP": Document.Form.IAPP,
    "IEE": Document.Form.IEE,
    "SEEMP2": Document.Form.SEEMP,
    "SEEMP3": Document.Form.SEEMP,
    "SOC": Document.Form.STATEMENT,
}
CII_VALUES = ("attained", "required")
SHIP_FACTS = [
    "name",
    "imo",
    "port_of_registry",
    "gross_tonnage",
    "deadweight",
    "ship_type",
    "contract_date",
    "keel_date",
]


def grouped(tracking_number: str) -> str:
    return "-".join(tracking_number[i : i + 4] for i in range(0, len(tracking_number), 4))


def verification(tracking_number: str) -> dict[str, str]:
    number = grouped(tracking_number)
    url = settings.SEXTANT_URL + reverse("verify", args=[number])
    return {"tracking_number": number, "url": url}


def common(particulars: dict[str, Any], *, issued_by: str) -> dict[str, Any]:
    """Return what all forms show: the letterhead, signatory and ship, from a `ledger.snapshot`."""
    heading = office.heading(issued_by)
    numbers = filter(None, (particulars["official_number"], particulars["call_sign"]))
    ship = {name: particulars[name] for name in SHIP_FACTS}
    return heading | {
        "government": office.state_names(particulars["flag_name"], heading["letterhead"]),
        "ship": ship | {"distinctive_number": " / ".join(numbers)},
    }


def of_certificate(certificate: Certificate, *, replaces: Certificate | None) -> dict[str, Any]:
    frozen = certificate.particulars
    content = common(frozen, issued_by=certificate.signed_by) | {
        "number": certificate.number,
        "issued_on": certificate.issued_on,
        "place": certificate.place,
        "survey_completed_on": certificate.surveyed_on,
        "at_request_of": certificate.on_behalf_of,
        "replaces": replaces.number if replaces else "",
        "verification": verification(certificate.tracking_number),
    }
    if certificate.kind == Certificate.Kind.IAPP:
        return content | {
            "valid_until": certificate.expires_on,
            "short_term": certificate.short_term,
            "term": certificate.term,
            "inspected_on": certificate.inspected_on,
            "endorsements": endorsements(certificate),
            "supplement": frozen["equipment"],
        }
    if certificate.kind == Certificate.Kind.IEE:
        return content | {"supplement": frozen.get("supplement", {})}
    if declared := frozen.get("statement"):
        figures = {name: printed(declared[name]) for name in CII_VALUES if declared[name]}
        return content | {"valid_until": certificate.expires_on, "statement": declared | figures}
    plan = frozen.get("seemp", {})
    years = [str(plan[end]) for end in ("first_year", "last_year") if plan.get(end)]
    return content | {
        "part": int(certificate.kind[-1]),
        "revision": plan.get("revision"),
        "verified_on": plan.get("verified_on"),
        "years": "–".join(years),
    }


def endorsements(certificate: Certificate) -> list[dict[str, Any]]:
    """List an IAPP certificate's endorsements and extensions, each with its block of the form."""
    # The caller's copy may have prefetched the entries before the newest was written.
    certificate = Certificate.objects.prefetch_related("endorsements", "extensions").get(
        pk=certificate.pk
    )
    # A late survey that clears several windows is written once, against the last of them.
    slots = {window.held_on: window.number for window in cycle(certificate.in_law()).windows}
    blocks = [
        block
        for survey in certificate.endorsements.all()
        if not survey.voided_on
        for block in _survey_blocks(survey, slots.get(survey.completed_on))
    ]
    return blocks + [
        {
            "block": "extension_" + extension.paragraph.replace("9.6", "9.5").replace(".", "_"),
            "paragraph": extension.paragraph,
            "until": extension.until,
            "port": extension.port if extension.paragraph == "9.5" else "",
            "date": extension.granted_on,
            "place": extension.place,
            "signed_by": extension.signed_by,
            "by_others": not extension.signed_by,
        }
        for extension in certificate.extensions.all()
        if not extension.voided_on
    ]


def _survey_blocks(survey: Endorsement, slot: int | None) -> Iterator[dict[str, Any]]:
    signed = {
        "date": survey.completed_on,
        "place": survey.place,
        "signed_by": survey.signed_by,
        "by_others": survey.recorded,
    }
    unstruck = survey.kind == Endorsement.Kind.ANNUAL_OR_INTERMEDIATE
    yield signed | {
        "block": f"survey_{slot}" if slot and slot <= ANNIVERSARIES else "survey_9_8_3",
        "survey": "either" if unstruck else survey.kind,
        "revalidates": bool(survey.revalidation_reason),
    }
    if survey.new_anniversary:
        yield signed | {"block": "anniversary", "anniversary": survey.new_anniversary}
