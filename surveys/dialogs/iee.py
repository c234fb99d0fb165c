"""Dialogs to issue or end an IEE certificate."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from certificates.drafts import Drafted
from certificates.models import Certificate
from ships.models import Office, Ship
from ships.roles import Role
from surveys.dialogs.common import ReasonDialog, ShipDialog
from surveys.efficiency.obstacles import to_issue
from surveys.services import iee
from surveys.services.efficiency_surveys import efficiency_of
from ui.dialogs import Note
from ui.fields import DayField

VALUES = {
    "3.1": _("attained EEDI"),
    "4.1": _("required EEDI"),
    "5.1": _("attained EEXI"),
    "6.1": _("required EEXI"),
}


class IssueIee(Drafted[Ship], ShipDialog):
    slug, title, listed = "issue-iee", _("Issue the IEE certificate"), False
    roles, tone = (Role.CERTIFIER,), "primary"

    issued_on = DayField(label=_("Date of issue"))
    place = forms.CharField(label=_("Place of issue"), required=False, max_length=100)
    on_behalf_of = forms.CharField(
        label=_("At the request of"),
        required=False,
        max_length=200,
        help_text=_("The flag's government, if another Party certifies for it (regulation 7.1)."),
    )

    def prepare(self) -> None:
        self.initial.update(issued_on=self.today, place=Office.current().place)

    def consequences(self) -> Iterator[Note]:
        ledger.check_may_issue(self.ship, Office.current())
        efficiency = efficiency_of(self.ship, self.typed("issued_on") or self.today)
        if problems := list(to_issue(efficiency)):
            yield from (Note(str(problem), "danger") for problem in problems)
            return
        entries = efficiency.supplement()["entries"]
        shown = [f"{name} {entries[item]}" for item, name in VALUES.items() if entries[item]]
        text = _("It has no expiry (regulation 9.10). Its supplement is filled in from her record")
        yield Note(f"{text}: {', '.join(shown)}." if shown else f"{text}.")
        if old := efficiency.valid_iee:
            yield Note(_("%(certificate)s is superseded.") % {"certificate": old})
        yield from self.draft_notes()

    def perform(self) -> str:
        certificate = iee.issue_iee(self.ship, **self.answers)
        self.goto = self.ship.get_absolute_url()
        return _("%(certificate)s is issued.") % {"certificate": certificate}


class EndIee(ReasonDialog[Certificate]):
    slug, title, model = "end-iee", _("End for unapproved changes"), Certificate
    roles, tone = (Role.CERTIFIER,), "danger"
    service, done = iee.end_for_unapproved_changes, _("The IEE certificate has ceased.")
    effect = _("It ceases from that day (regulation 9.11). She needs a survey for a new one.")
    field_order = ["on"]

    on = DayField(label=_("Changed on"))

    @classmethod
    def offered(cls, record: Certificate, today: date) -> bool:
        return record.kind == Certificate.Kind.IEE and record.state == Certificate.State.ISSUED

    def prepare(self) -> None:
        self.initial["on"] = self.today
