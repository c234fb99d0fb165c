"""A ship's certificates and confirmations as rows."""

from collections.abc import Iterator

from certificates.models import Certificate
from exchange.exporting.records import ExportedRecords
from exchange.exporting.verifications import travelling_confirmations
from exchange.importing.certificate_updates import FROZEN, issuer_of
from exchange.importing.efficiency_fields import PRINTED
from exchange.importing.efficiency_rows import identity
from exchange.importing.frozen_particulars import PARTS, frozen_row, without_present
from exchange.importing.occurrences import number_occurrences
from exchange.importing.record_columns import CERTIFICATE, SEVERAL, Row
from exchange.importing.values import spell_ranges


def rows_of_certificates(records: ExportedRecords) -> Iterator[Row]:
    confirmations = set(travelling_confirmations(records))
    rows = [_identifying(certificate) for certificate in records.certificates]
    number_occurrences(rows, identity)
    for at, (certificate, row) in enumerate(zip(records.certificates, rows, strict=True)):
        row |= (
            _confirmation(certificate)
            if certificate in confirmations
            else _certificate(certificate)
        )
        row |= without_present(frozen_row(certificate), PRINTED, records.ship)
        row |= _ending(certificate, records.certificates[at + 1 :])
        extensions = [each for each in records.extensions if each.certificate_id == certificate.pk]
        if not extensions:
            yield row
        for extension in extensions:
            yield row | {
                "extended_until": extension.until,
                "extended_under": extension.paragraph,
                "extended_on": extension.granted_on,
                "extension_port": extension.port,
            }


def _identifying(certificate: Certificate) -> Row:
    row = CERTIFICATE.row(certificate)
    if certificate.type.several:
        row |= {name: getattr(certificate, name) for name in SEVERAL}
    return row


def _confirmation(certificate: Certificate) -> Row:
    return {"kind": f"SEEMP {PARTS[certificate.kind]}", "issuer": issuer_of(certificate)}


def _certificate(certificate: Certificate) -> Row:
    takeover = ("taken_over_on", "missed_through", "presumed_before", "issue_date_presumed")
    row = {name: getattr(certificate, name) for name in (*FROZEN, *takeover)}
    row["printed_ranges"] = spell_ranges(certificate.printed_ranges)
    if certificate.type.known and certificate.kind != Certificate.Kind.IEE:
        # The office saw every survey of a certificate that it did not take over.
        complete = certificate.complete_history or not certificate.taken_over_on
        # Spelled out, so that neither is left to an option or to a guess.
        row["complete_history"] = "yes" if complete else "no"
        row["short_term"] = "yes" if certificate.short_term else "no"
        row["term"] = certificate.heading
    return row


def _ending(certificate: Certificate, later: list[Certificate]) -> Row:
    if certificate.ground:
        return {"ended_on": certificate.ended_on, "ground": certificate.ground}
    # Its successor at the time may be void by now, or another have been recorded in between.
    successor = next((c.valid_from for c in later if c.series_key == certificate.series_key), None)
    return {} if certificate.ended_on == successor else {"superseded_from": certificate.ended_on}
