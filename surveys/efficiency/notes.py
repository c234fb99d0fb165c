"""What regulation 5.4 adds to the consequences shown before a survey is completed."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from regulations.dates import spell
from regulations.efficiency.verifications import report_to_imo
from regulations.reasons import Reason
from surveys.due.records import load_one
from surveys.efficiency.obstacles import triggers_of
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import Survey
from ui.dialogs import Note


def efficiency_notes(survey: Survey, kind: str, day: date) -> Iterator[Note]:
    efficiency = EfficiencyStatus(load_one(survey.ship), day)
    if kind not in Survey.EFFICIENCY:
        yield from (_outstanding(trigger.reason) for trigger in triggers_of(kind, efficiency))
        return
    yield from (_outstanding(owed.reason) for _conversion, owed in efficiency.part_ii_rebuildings)
    yield Note(_("A certifier can then issue her IEE certificate (regulation 6.4)."))
    if efficiency.applies.required_eedi.applies and kind != Survey.Kind.EEXI_CONVERSION:
        text = _("Her EEDI is to be reported to IMO by %(day)s (regulation 22.3).")
        yield Note(text % {"day": spell(report_to_imo(day).closes)})


def _outstanding(what: Reason) -> Note:
    text = _("Still outstanding, though it does not hold this survey up: %(what)s.")
    return Note(text % {"what": what}, "warning")
