from datetime import date

from regulations.certificates.cycle import endorse
from regulations.certificates.record import Certificate, Endorsement, Kind, Takeover
from regulations.certificates.standing import certificate_standing

d = date.fromisoformat


def issued(on="2022-03-16", expires="2027-03-15", **fields):
    """By default the windows run from 15 Dec to 15 Jun."""
    return Certificate(issued_on=d(on), expires_on=d(expires), full_survey_on=d(on), **fields)


def taken_over(on="2022-03-16", expires="2027-03-15", at="2026-12-20", complete=False, **fields):
    takeover = Takeover(on=d(at), complete_history=complete)
    return Certificate(issued_on=d(on), expires_on=d(expires), takeover=takeover, **fields)


def held(certificate, *surveys, **fields):
    """Each survey is "kind day" or "kind day new-anniversary"."""
    for survey in surveys:
        kind, day, *moved = survey.split()
        entry = Endorsement(
            kind=Kind(kind),
            completed_on=d(day),
            new_anniversary=d(moved[0]) if moved else None,
            **{"recorded": bool(certificate.takeover), **fields},
        )
        certificate = endorse(certificate, entry)
    return certificate


def status(certificate, on):
    return certificate_standing(certificate, d(on)).status


def owed(certificate, on):
    return [f"{w.kind} {w.due}" for w in certificate_standing(certificate, d(on)).owed]
