"""Saving what a certificate of others makes of the surveys that are already on record."""

from certificates import ledger
from ships.changes import Change
from surveys import recording


def save_links(change: Change, links: recording.Links) -> None:
    for endorsement in links.endorsements:
        ledger.add_endorsement(change, endorsement)
    for survey in links.surveys:
        survey.save()
    for summary, cause in links.unendorsed:
        change.record("certificate.unendorsed", summary, reason=cause)
