"""The office's own IAPP certificates that today's rules would have issued otherwise."""

from collections.abc import Iterator
from datetime import date

from certificates.models import Certificate
from regulations.certificates import record as law
from regulations.certificates.cycle import cycle
from regulations.certificates.terms import Limit, is_short_term, longest_term
from regulations.dates import spell
from surveys.due.records import load
from surveys.due.rewrite import batches


def judged_otherwise(today: date) -> Iterator[str]:
    """Describe each certificate in force that is at odds with today's rules. Nothing changes."""
    standing = Certificate.objects.filter(kind="IAPP", state="issued", recorded=False)
    for batch in batches(standing.order_by("ship").values_list("ship", flat=True).distinct()):
        for records in load(batch):
            record, certificate = records.iapps[-1], records.iapps_in_law[-1]
            if today <= certificate.last_day(today):
                for difference in _differences(record, certificate):
                    yield f"{records.ship} ({records.ship.identifier}), {record}: {difference}"


def _differences(record: Certificate, certificate: law.Certificate) -> Iterator[str]:
    expires_on, term = certificate.expires_on, certificate.term
    if record.short_term and not record.heading:
        if not term.short and expires_on == term.expires_on:
            yield "headed short-term, but it carries on the full term of her former flag."
        elif record.full_survey_on and not is_short_term(
            _limit(record, record.full_survey_on),
            completed_on=record.full_survey_on,
            expires_on=expires_on,
        ):
            yield f"headed short-term, but to {spell(expires_on)} it would now be full-term."
    for endorsement, refusal in cycle(certificate).misfits:
        yield f"the survey of {spell(endorsement.completed_on)} does not count. {refusal}"


def _limit(record: Certificate, completed_on: date) -> Limit:
    limit = longest_term(completed_on=completed_on, old_expiry=None)
    return Limit(record.longest_term or limit.latest, limit.reason)
