"""The list of verified EEDI and EEXI values."""

from datetime import date
from typing import Any

from django.db.models import F, Q, QuerySet
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext_lazy

from regulations.efficiency.terms import printed
from reports.lists.filters import Choice, span
from reports.lists.fleet import UNKNOWN
from reports.lists.listing import SHIP, Column, Heading, Listing, ship_columns
from ships import labels
from surveys.models import TechnicalFile

VERDICTS = {
    "complies": _("Within the required value"),
    "fails": _("Above the required value"),
    "not_required": _("No required value"),
}
PHASES = {
    **{str(number): format_lazy(_("Phase {number}"), number=number) for number in range(4)},
    "none": _("No phase"),
}


def has_verdict(verdict: str, today: date) -> Q:
    return {
        "complies": Q(attained__lte=F("required")),
        "fails": Q(attained__gt=F("required")),
        "not_required": Q(required=None) | Q(attained=None),
    }[verdict]


def in_phase(phase: str, today: date) -> Q:
    return Q(phase=None if phase == "none" else int(phase))


def of_type(ship_type: str, today: date) -> Q:
    return Q(ship_type="" if ship_type == UNKNOWN else ship_type)


class IndexList(Listing):
    """The verified technical files that stand: at most one EEDI and one EEXI for a ship."""

    route, title, model = "index-list", _("Verified EEDI and EEXI"), TechnicalFile
    counted = ngettext_lazy("%(count)s verified index", "%(count)s verified indices", "number")
    template = "indices.html"

    index = Choice(_("Index"), TechnicalFile.Index.choices, "index")
    verdict = Choice(_("Verdict"), VERDICTS, has_verdict)
    phase = Choice(_("Phase"), PHASES, in_phase, secondary=True)
    assessed_as = Choice(
        _("Assessed as"),
        labels.SHIP_TYPES | {UNKNOWN: _("Type not known")},
        of_type,
        secondary=True,
    )
    verified_from, verified_to = span(_("Verified"), "verified_on")

    shortcuts = [(_("EEDI"), {"index": "eedi"}), (_("EEXI"), {"index": "eexi"})]
    headings = [
        SHIP,
        Heading(_("Technical file")),
        Heading(_("Assessed as"), "type", "ship_type"),
        Heading(_("Phase"), "phase", "phase"),
        Heading(_("Attained"), "attained", "attained"),
        Heading(_("Required"), "required", "required"),
        Heading(_("Verdict")),
        Heading(_("Verified"), "verified", "verified_on"),
    ]
    columns = [
        *ship_columns(),
        Column(_("Index"), "index", dict(TechnicalFile.Index.choices)),
        Column(_("File number"), "number", width=20),
        Column(_("Assessed as"), "ship_type", labels.SHIP_TYPES, width=22),
        Column(_("Phase"), "phase"),
        Column(_("Attained"), "attained"),
        Column(_("Required"), "required"),
        Column(_("Verdict"), "outcome", VERDICTS, width=26),
        Column(_("Verified on"), "verified_on"),
    ]

    def everything(self) -> QuerySet[Any]:
        return TechnicalFile.objects.filter(state=TechnicalFile.State.VERIFIED)

    def for_export(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(outcome=self.choice("verdict").option(self.today))

    def for_page(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return self.for_export(rows).defer("design", "result")

    def dress(self, record: Any) -> Any:
        record.verdict = VERDICTS[record.outcome]
        record.tone = {"complies": "good", "fails": "danger"}.get(record.outcome, "neutral")
        record.assessed_as = labels.SHIP_TYPES.get(record.ship_type, "")
        record.values = [printed(v) if v else "" for v in (record.attained, record.required)]
        return record
