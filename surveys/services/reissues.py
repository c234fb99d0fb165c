"""Saving what a certificate of others makes of the surveys that are already on record."""

from dataclasses import replace

from certificates import ledger
from certificates.models import Certificate
from ships.changes import Change
from surveys import recording
from surveys.due.records import load_one


def save_links(change: Change, links: recording.Links) -> None:
    for endorsement in links.endorsements:
        ledger.add_endorsement(change, endorsement)
    for survey in links.surveys:
        survey.save()
    for summary, cause in links.unendorsed:
        change.record("certificate.unendorsed", summary, reason=cause)


def carry_surveys(change: Change, certificate: Certificate) -> None:
    """Endorse a certificate that has been saved with the surveys of its term."""
    records = load_one(change.ship)
    others = replace(records, certificates=[c for c in records.certificates if c != certificate])
    added = [recording.HeldCertificate(certificate, certificate.as_written())]
    save_links(change, recording.link_surveys(others, recording.held_by(others), added))
