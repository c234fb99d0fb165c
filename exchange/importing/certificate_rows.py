"""Building and checking unsaved records from one row of a file of certificates."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from certificates.models import Certificate, Extension
from exchange.importing.carried_over import is_carried
from exchange.importing.frozen_particulars import PARTS
from regulations.certificates import record as law
from regulations.certificates.succession import can_rest_on
from regulations.certificates.takeover import EARLIEST, check_past, check_recorded, earliest_day
from regulations.certificates.types import Provision
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.recording import check_recordable

EXTENSION = ("extended_until", "extended_under", "extended_on", "extension_port")
# The columns for the fields of an extension, which the law's refusals name.
_COLUMNS = {"until": "extended_until", "paragraph": "extended_under", "granted_on": "extended_on"}


def in_law(certificate: Certificate) -> law.Certificate:
    return certificate.as_written()


def check_carried(certificate: Certificate, today: date) -> None:
    """Check a carried-over certificate's dates against each other, not against later events."""
    first_day = EARLIEST if certificate.kind in PARTS else earliest_day(certificate.type)
    what = "The date of issue"
    check_past(certificate.issued_on, today, what=what, field="issued_on", earliest=first_day)
    if certificate.kind in PARTS:
        return
    # A reissue may be dated within an extension, after the expiry that it shows.
    first = Certificate(
        ship=Ship(),
        kind=certificate.kind,
        title=certificate.title,
        company_id=certificate.company_id,
        period_months=certificate.period_months,
        issued_on=certificate.first_issued_on or certificate.issued_on,
        expires_on=certificate.expires_on,
    )
    check_recordable(first, today)


def check_dates(certificate: Certificate, today: date) -> None:
    """Check the dates of a certificate that only an import can give."""
    # The office's own renewal, if dated back, still takes effect after the one it replaces.
    first_day = EARLIEST if certificate.kind in PARTS else earliest_day(certificate.type)
    start = () if certificate.issued_by_office else ("valid_from",)
    for name in (*start, "first_issued_on", "full_survey_on"):
        day = getattr(certificate, name)
        if day and day > certificate.issued_on:
            raise Refusal("This cannot follow the date of issue.", field=name)
    for name in (
        "valid_from",
        "first_issued_on",
        "full_survey_on",
        "taken_over_on",
        "missed_through",
        "presumed_before",
        "inspected_on",
    ):
        if day := getattr(certificate, name):
            check_past(day, today, what="The date", field=name, earliest=first_day)
    limited = certificate.type.months and certificate.expires_on
    if limited and not can_rest_on(certificate.valid_from, limited):
        paragraph = certificate.type.cite(Provision.RENEWAL_IN_WINDOW)
        raise Refusal("No term is that long.", paragraph=paragraph, field="valid_from")


def ending(row: Mapping[str, Any], valid_from: date, today: date) -> tuple[date, str] | None:
    day, ground = row.get("ended_on"), row.get("ground")
    if not (day or ground):
        return None
    if not (day and ground):
        raise Refusal(
            "A certificate that has ended needs both ended_on and ground.",
            field="ground" if day else "ended_on",
        )
    check_past(day, today, what="The end on", field="ended_on")
    if day < valid_from:
        raise Refusal(f"It came into force only on {spell(valid_from)}.", field="ended_on")
    return day, ground


def succession(row: Mapping[str, Any], successors: list[date], today: date) -> date | None:
    """Return the day on which a certificate was superseded, given its successors' first days."""
    if not (successors and is_carried(row) and "superseded_from" in row):
        return min(successors, default=None)
    day: date = row["superseded_from"]
    check_past(day, today, what="The date", field="superseded_from")
    return day


def extension(row: Mapping[str, Any], certificate: Certificate) -> Extension | None:
    if not row.keys() & EXTENSION:
        return None
    if not certificate.expires_on:
        name = "An IEE" if certificate.kind == "IEE" else f"The {certificate.short_title}"
        raise Refusal(
            f"{name} certificate has no expiry to extend.",
            paragraph=certificate.type.cite(Provision.TERM),
            field="extended_until",
        )
    for name in EXTENSION[:2]:
        if name not in row:
            raise Refusal(
                "An extension needs its last day and its paragraph, 9.3 to 9.6.", field=name
            )
    return Extension(
        certificate=certificate,
        paragraph=row["extended_under"],
        until=row["extended_until"],
        # [choice] An extension with no date of grant counts from the certificate's issue.
        granted_on=row.get("extended_on", certificate.issued_on),
        port=row.get("extension_port", ""),
    )


def extended(certificate: law.Certificate, added: Extension, today: date) -> law.Certificate:
    result = replace(certificate, extensions=(*certificate.extensions, added.in_law()))
    try:
        check_recorded(result, today)
    except Refusal as refusal:
        refusal.field = _COLUMNS.get(refusal.field, refusal.field)
        raise
    return result
