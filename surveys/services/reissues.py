"""A certificate that others reissued in mid-term shows the surveys of that term."""

from datetime import date

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.models import Certificate
from regulations.dates import spell
from regulations.iapp.takeover import bearing
from regulations.reasons import Refusal
from ships.changes import Change
from surveys.due.dossier import load_one
from surveys.models import Survey


def carry_surveys(change: Change, certificate: Certificate) -> None:
    """Endorse a newly recorded certificate with those that are already on record."""
    dossier = load_one(change.ship)
    papers = dossier.iapps_in_law
    new = papers[dossier.iapps.index(certificate)]
    moves = {e.completed_on: e.new_anniversary for paper in papers for e in paper.endorsements}
    for survey in dossier.completed_by(date.max):
        day = survey.completed_on
        if not day or survey.kind not in Survey.PERIODIC:
            continue
        if any(paper is new for paper in bearing(papers, day)):
            shown = {"kind": survey.kind, "place": survey.place, "new_anniversary": moves.get(day)}
            try:
                ledger.endorse(change, certificate, completed_on=day, recorded=True, **shown)
            except Refusal as refusal:
                text = _("The survey of %(day)s cannot be endorsed on %(certificate)s")
                summary = text % {"day": spell(day), "certificate": certificate}
                change.record("certificate.unendorsed", summary, reason=str(refusal))
