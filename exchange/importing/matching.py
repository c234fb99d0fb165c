"""Matching a row to a certificate on record, where a list lacks its number or date of issue."""

from datetime import date

from certificates.models import Certificate
from exchange.importing.carried_over import is_exported
from exchange.importing.record_columns import CERTIFICATE, Row, folded
from regulations.certificates.table import type_of
from regulations.certificates.takeover import likely_paragraph, presumed_issue
from regulations.dates import add_months, spell
from regulations.reasons import Refusal

# 9.4 gives the longest extension.
_EXTENSION_MONTHS = 5


def on_record(certificates: list[Certificate], row: Row) -> Certificate | None:
    """Find it by kind, number and date of issue, or by as much of them as both sides know."""
    if not certificates:
        return None
    if "issued_on" in row and (exact := CERTIFICATE.find(certificates, row)):
        return exact
    if is_exported(row) or "occurrence_number" in row:
        return None
    number = folded(row.get("number"))
    candidates = [
        each
        for each in reversed(certificates)
        if each.kind == row["kind"]
        and not (number and each.number and number != folded(each.number))
    ]
    undated = [c for c in candidates if c.issue_date_presumed or "issued_on" not in row]
    same_day = [c for c in candidates if c.issued_on == row.get("issued_on")]
    same_expiry = [c for c in undated if row.get("expires_on") in _last_days(c)]
    extended = [c for c in undated[:1] if _could_be_extended_to(c, row.get("expires_on"))]
    return next(iter([*same_day, *same_expiry, *extended]), None)


def presume_issue(certificates: list[Certificate], row: Row, today: date) -> None:
    """Give a new row without a date of issue one that puts it in its place among the others."""
    expires_on, short = row.get("expires_on"), row.get("term", "full") != "full"
    type = type_of(row["kind"])
    day = presumed_issue(expires_on, today, short_term=short, type=type) if expires_on else today
    latest = next((c for c in reversed(certificates) if c.kind == row["kind"]), None)
    overlap = 6 if (type.months or 0) > 12 else 0
    earlier_term = latest and expires_on and expires_on <= add_months(latest.valid_from, overlap)
    if latest and not earlier_term:
        if expires_on and latest.expires_on and expires_on < latest.expires_on and not short:
            raise Refusal(
                f"{latest} is on record to {spell(latest.expires_on)}. If a later certificate has "
                "this earlier expiry, give its date of issue.",
                field="expires_on",
            )
        day = max(day, latest.valid_from, latest.ended_on or date.min)
    row.update(issued_on=day, issue_date_presumed=True)


def _last_days(certificate: Certificate) -> list[date | None]:
    extensions = certificate.extensions.all()
    return [certificate.expires_on, *(each.until for each in extensions if not each.voided_on)]


def _could_be_extended_to(certificate: Certificate, day: date | None) -> bool:
    expiry = certificate.expires_on
    if not (expiry and day and expiry < day <= add_months(expiry, _EXTENSION_MONTHS)):
        return False
    return bool(likely_paragraph(certificate.as_written(), day)) or certificate.kind == "IAPP"
