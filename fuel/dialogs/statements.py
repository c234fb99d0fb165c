"""Dialogs for the corrective plan, the Statement of Compliance and the data's sending to IMO."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates import ledger
from fuel.checking import check_recorded
from fuel.dialogs.entry import PeriodDialog
from fuel.dialogs.notes import rating_note, warning_notes
from fuel.models import FuelReport
from fuel.records import load_one
from fuel.services import plans, statements
from regulations.dates import spell
from regulations.fuel.corrective_plans import target_year
from regulations.fuel.deadlines import imo_transfer_due
from regulations.fuel.periods import ReportKind
from regulations.fuel.rating import Rating
from regulations.fuel.statements import expiry
from ships.models import Office, Ship
from ships.roles import WORKERS, Role
from ui.dialogs import Dialog, Note
from ui.fields import DayField, LongTextField


class SubmitPlan(Dialog[FuelReport]):
    slug, title, roles = "submit-plan", _("Hand in the corrective plan"), plans.PLANNERS
    # Whether one is needed takes her other years, so the page and the due item offer it.
    model, listed = FuelReport, False

    plan_revision = forms.CharField(
        label=_("Revision of SEEMP Part III"), max_length=100, help_text=_("As its cover names it.")
    )
    cause = LongTextField(label=_("Cause of the rating"))
    earlier_measures = LongTextField(label=_("Review of earlier measures"), required=False)
    measures = LongTextField(label=_("New measures"))
    responsible = forms.CharField(label=_("Responsible person"), max_length=200)
    file = forms.FileField(label=_("The revised SEEMP"), required=False)

    def consequences(self) -> Iterator[Note]:
        text = _("It must bring her to C or better in %d, and is verified with SEEMP Part III.")
        yield Note(text % target_year(self.record.year))

    def perform(self) -> str:
        answers = self.answers
        answers["revision"] = answers.pop("plan_revision")
        return _("%s is handed in.") % plans.submit_plan(self.record, **answers)


class IssueStatement(Dialog[FuelReport]):
    slug, title, roles = "issue-statement", _("Issue the Statement"), (Role.CERTIFIER,)
    model, tone = FuelReport, "primary"

    place = forms.CharField(label=_("Place of issue"), max_length=100, required=False)

    @classmethod
    def offered(cls, record: FuelReport, today: date) -> bool:
        own = record.state == record.State.VERIFIED and not record.recorded
        return own and not record.standing_statement and record.ship.state != Ship.State.WITHDRAWN

    def prepare(self) -> None:
        self.office = Office.current()
        self.initial["place"] = self.office.place

    def consequences(self) -> Iterator[Note]:
        ledger.check_may_issue(self.ship, self.office)
        statements.check_issue(load_one(self.ship), self.record, self.today)
        yield rating_note(self.record)
        text = _("It is valid until %(until)s. Her data are then due at IMO by %(imo)s.")
        until = expiry(ReportKind(self.record.kind), self.today)
        yield Note(text % {"until": spell(until), "imo": spell(imo_transfer_due(self.today))})

    def perform(self) -> str:
        return _("%s is issued.") % statements.issue_statement(self.record, **self.answers)


class RecordStatement(PeriodDialog):
    slug, title = "record-statement", _("Record the rating and Statement")
    roles = statements.RECORDERS

    rating = forms.ChoiceField(
        label=_("Rating"), required=False, choices=[("", ""), *((r, r) for r in Rating)]
    )
    attained = forms.FloatField(label=_("Attained CII"), required=False)
    issued_on = DayField(
        label=_("Statement issued on"),
        required=False,
        help_text=_("Leave the rest empty to record only the rating of an earlier year."),
    )
    number = forms.CharField(label=_("Number"), required=False, max_length=60)
    issuer = forms.CharField(label=_("Issued by"), required=False, max_length=200)
    expires_on = DayField(
        label=_("Valid until"), required=False, help_text=_("Left empty, as regulation 9.12 says.")
    )

    def prepare(self) -> None:
        super().prepare()
        for report in self.records.latest() if len(self.periods) == 1 else ():
            if str(report.end) in self.periods:
                attained = report.attained and round(report.attained, 3)
                self.initial.update(rating=report.rating, attained=attained)

    def given(self) -> dict[str, Any]:
        end = self.chosen.end
        typed = {
            name: self.typed(name) for name in self.fields if name not in ("period", "revision")
        }
        return {k: v for k, v in typed.items() if v} | {"year": end.year, "end": end}

    def consequences(self) -> Iterator[Note]:
        given = self.given()
        if not self.is_bound:
            return
        report, statement = check_recorded(self.records, self.today, **given)
        yield from warning_notes(report)
        if statement and statement.expires_on:
            yield Note(_("The Statement is valid until %s.") % spell(statement.expires_on))
        if report.corrects:
            yield Note(_("This supersedes what is on record for that period."), "warning")

    def perform(self) -> str:
        report = statements.record_statement(self.ship, **self.who, **self.given())
        return _("The result for %s is recorded.") % report.covers


class MarkSent(Dialog[FuelReport]):
    slug, title, roles, model = "fuel-sent", _("Mark as sent to IMO"), WORKERS, FuelReport

    note = LongTextField(label=_("Note"), required=False)

    @classmethod
    def offered(cls, record: FuelReport, today: date) -> bool:
        own = record.state == record.State.VERIFIED and not record.recorded
        ready = record.standing_statement or record.ship.state == Ship.State.WITHDRAWN
        return own and bool(ready) and not record.sent_to_imo_on

    def consequences(self) -> Iterator[Note]:
        yield Note(_("Sextant sends nothing to IMO. This records that the data went today."))

    def perform(self) -> str:
        return _("%s is marked as sent.") % statements.mark_sent(self.record, **self.answers)
