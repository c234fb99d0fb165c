"""Adding what a later list gives to a certificate on record. No known value is changed."""

from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from certificates.models import Certificate, Extension
from exchange.importing import certificate_rows as rows
from exchange.importing.entries import Entry, shown
from exchange.importing.frozen_particulars import PARTS, frozen_row
from exchange.importing.record_columns import Row, agree, check_agrees
from exchange.importing.ship_plan import ShipPlan
from regulations.certificates.takeover import likely_paragraph
from regulations.dates import DAY, add_years, spell
from regulations.reasons import Refusal
from ships.changes import in_words, label_of, validate
from surveys import recording
from surveys.recording import HeldCertificate

# What the certificate shows, or what follows from it. None of it changes once it is on record.
FROZEN = (
    *("kind", "number", "issued_on", "valid_from", "expires_on", "short_term", "issuer", "place"),
    *("surveyed_on", "full_survey_on", "first_issued_on", "longest_term", "inspected_on"),
    "period_months",
)


def update(work: ShipPlan, certificate: Certificate, group: list[Entry]) -> dict[str, list[str]]:
    """Plan what the rows add, and return it in words. Raises a Refusal if they contradict it."""
    row = group[0].values
    held = work.find_held(certificate)
    if held:
        _read_later_expiry(work, held, group[0])
    _check_unedited(certificate, row)
    ending = rows.ending(row, certificate.valid_from, work.importer.today)
    if ending and ending != (certificate.ended_on, certificate.ground):
        raise Refusal(
            f"{certificate} is on record otherwise. Enter what ended it on the ship's page.",
            field="ended_on",
        )
    unknown = _now_known(work, certificate, row)
    extended = held and HeldCertificate(certificate, held.in_law)
    extensions = new_extensions(work, certificate, extended, group)
    if extensions and not certificate.recorded:
        raise Refusal(
            "The office issued this certificate: extend it on the ship's page.",
            field="extended_until",
        )

    changes = {
        label_of(certificate, name): ["", in_words(value)] for name, value in unknown.items()
    }
    certificate.fill_in(**unknown)
    if missed := _newly_missed(work, certificate, row):
        changes[_("History complete to")] = ["", spell(missed)]
        certificate.missed_through = missed
    if changes:
        work.plan.edited.append(certificate)
    if held and extended and (changes or extensions):
        held.in_law = replace(certificate.as_written(), extensions=extended.in_law.extensions)
        recording.put_in_terms(
            work.held(*certificate.series_key), work.surveys_for(certificate.kind)
        )
    work.plan.new += extensions
    changes |= extension_changes(extensions)
    if changes:
        work.touch(certificate)
        summary = _("%(certificate)s brought up to date") % {"certificate": certificate}
        work.note("certificate.update", summary, **changes)
    return changes


def new_extensions(
    work: ShipPlan, certificate: Certificate, held: HeldCertificate | None, group: list[Entry]
) -> list[Extension]:
    """Return the rows' extensions that the certificate lacks, and add them to `held`."""
    found = []
    for entry in group:
        row = entry.values
        if (
            held
            and "extended_until" in row
            and "extended_under" not in work.importer.source.headings
        ):
            _infer_paragraph(work, held, entry)
        extension = rows.extension(row, certificate)
        if not (extension and held):
            continue
        written = {(e.paragraph, e.until) for e in held.in_law.extensions}
        if (extension.paragraph, extension.until) not in written:
            validate(extension, only=["port"])
            held.in_law = rows.extended(held.in_law, extension, work.importer.today)
            found.append(extension)
    return found


def extension_changes(extensions: list[Extension]) -> dict[str, list[str]]:
    return {_("Extended to"): ["", f"{spell(e.until)} ({e.citation})"] for e in extensions[-1:]}


def issuer_of(certificate: Certificate) -> str:
    """Return a certificate's issuer, or the signatory of a confirmation that names none."""
    return certificate.issuer or (certificate.signed_by if certificate.kind in PARTS else "")


def _read_later_expiry(work: ShipPlan, held: HeldCertificate, entry: Entry) -> None:
    """Read a later expiry as an extension: a list often writes the new day over the old one."""
    row, expiry = entry.values, held.in_law.expires_on
    day = row.get("expires_on")
    if not day or day <= expiry or row.get("extended_until", day) != day:
        return
    known = any(extension.until == day for extension in held.in_law.extensions)
    # [choice] Over a year before the expiry, a changed day is likelier to be a slip.
    plausible = expiry <= add_years(work.importer.today, 1) and likely_paragraph(held.in_law, day)
    if known or plausible or "extended_under" in row:
        row.update(expires_on=expiry, extended_until=day)
        _infer_paragraph(work, held, entry)


def _infer_paragraph(work: ShipPlan, held: HeldCertificate, entry: Entry) -> None:
    row = entry.values
    until = row["extended_until"]
    if "extended_under" in row:
        return
    if known := [e.paragraph for e in held.in_law.extensions if e.until == until]:
        row["extended_under"] = known[-1]
    elif paragraph := likely_paragraph(held.in_law, until):
        row["extended_under"] = paragraph
        cited = held.in_law.type.cite(paragraph)
        cause = f"Taken as an extension under {cited}. For another, give extended_under."
        work.warn(entry, cause, "extended_until")


def _check_unedited(certificate: Certificate, row: Row) -> None:
    stored = {name: getattr(certificate, name) for name in FROZEN[3:]}
    stored["issuer"] = issuer_of(certificate)
    # A list may say only whether it is short-term.
    if (row.get("term", certificate.term) == "full") == certificate.short_term:
        stored["term"] = certificate.term
    for name, old in stored.items():
        if name in row and not agree(row[name], old):
            raise Refusal(
                f"{certificate} is on record with “{shown(old) or 'nothing'}”, and is never "
                "edited. If the record is wrong, void it and import the row again.",
                field=name,
            )
    check_agrees(certificate, row, frozen_row(certificate))


def _now_known(work: ShipPlan, certificate: Certificate, row: Row) -> Row:
    """Return the number and the date of issue, where the row has them and the record does not."""
    known = {"number": row["number"]} if "number" in row and not certificate.number else {}
    if certificate.issue_date_presumed and not row.get("issue_date_presumed"):
        known["issued_on"] = row["issued_on"]
    if known:
        filled = Certificate(
            ship=work.records.ship,
            kind=certificate.kind,
            title=certificate.title,
            company_id=certificate.company_id,
            state=certificate.state,
            expires_on=certificate.expires_on,
            **{"issued_on": certificate.issued_on} | known,
        )
        validate(filled, only=known)
        recording.check_recordable(filled, work.importer.today)
    return known


def _newly_missed(work: ShipPlan, certificate: Certificate, row: Row) -> date | None:
    """Return the day through which windows are missed, once a row calls the history complete."""
    if (
        not certificate.type.is_surveyed
        or certificate.complete_history
        or not certificate.taken_over_on
    ):
        return None
    last = certificate.taken_over_on - DAY
    complete = row.get("complete_history", work.importer.options.complete_history)
    missed = last if complete else min(last, row.get("missed_through", date.min))
    return missed if missed > (certificate.missed_through or date.min) else None
