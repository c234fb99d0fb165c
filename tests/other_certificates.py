"""Short ways to give a ship her other certificates and their surveys, by the real services."""

from surveys.services import attendance, booking, certification, completion
from tests import fleet
from tests.fleet import OFFICE, at, day

TODAY = "2026-12-20"


def record(ship, kind, issued_on="2022-07-12", expires_on="2027-07-11", today=TODAY, **fields):
    """Record one with a complete history. By default its windows run from 11 Apr to 11 Oct."""
    fields = {"number": f"{kind}-1", "complete_history": True, **fields}
    dates = {"issued_on": day(issued_on), "expires_on": day(expires_on)}
    return certification.record_certificate(ship, **at(today), kind=kind, **dates, **fields)


def record_survey(ship, certificate_kind, kind, on, track="", actor=OFFICE, today=TODAY, reason=""):
    return completion.record_survey(
        ship,
        **at(today, actor),
        certificate_kind=certificate_kind,
        kind=kind,
        track=track,
        completed_on=day(on),
        revalidation_reason=reason,
    )


def hold(ship, certificate_kind, kind, on, *, complete=True):
    """Book a survey of the office's own and complete it, or only start it."""
    booked = {"certificate_kind": certificate_kind, "kind": kind, "scheduled_for": day(on)}
    survey = booking.book_survey(ship, **at(on), **booked)
    if not complete:
        return attendance.start_survey(survey, **at(on))
    return completion.complete_survey(survey, **at(on), completed_on=day(on))


def entry(ship, kind, on):
    """Return the certificate's entry in `sextant status --format json`."""
    (found,) = (e for e in fleet.status(ship, on).as_json()["certificates"] if e["kind"] == kind)
    return found


def summary(ship, kind, on):
    """Return its status, and the kind and the days of what it owes first."""
    found = entry(ship, kind, on)
    first = [f"{item['kind']} {item['opens']} {item['closes']}" for item in found["due"][:1]]
    return " ".join([found["status"], *first])
