"""The form in which a fuel report is entered or corrected."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from fuel.checking import check_report, registered
from fuel.dialogs.notes import all_notes
from fuel.inputs import CARRIED_OVER, GROUPS, groups_for
from fuel.models import FuelReport, spell_period
from fuel.records import load_one
from fuel.services import reports
from fuel.services.switch import check_on
from regulations.efficiency.checking import InvalidInput
from regulations.fuel.periods import Period
from regulations.fuel.scope import is_rated, rated_type, reports_fuel
from regulations.fuel.tables import FIRST_REPORTED_YEAR
from regulations.reasons import Refusal
from ships.models import Ship
from surveys.dialogs.design_form.fields import RowsField, design_from, in_words, mark_faults
from ui.dialogs import Action, Dialog, Note
from ui.fields import LongTextField


class PeriodDialog(Dialog[Ship]):
    """A dialog about one of her periods. The link may name it, by `end` or by `year`."""

    model, listed = Ship, False

    period = forms.ChoiceField(label=_("Period"))

    def prepare(self) -> None:
        self.records = load_one(self.ship)
        years = range(FIRST_REPORTED_YEAR, self.today.year + 1)
        in_scope = (y for y in years if reports_fuel(self.ship.particulars, y).applies is not False)
        periods = [report.period for report in self.records.reports]
        periods += [duty.period for year in in_scope for duty in self.records.periods(year)]
        over = {str(period.end): period for period in periods if period.end <= self.today}
        self.periods = dict(sorted(over.items(), reverse=True))
        year = f"{self.query.get('year')}-"
        named = [
            end for end in self.periods if end == self.query.get("end") or end.startswith(year)
        ]
        if named:
            self.periods = {named[0]: self.periods[named[0]]}
        choices = [(end, spell_period(period)) for end, period in self.periods.items()]
        self.fields["period"] = forms.ChoiceField(label=_("Period"), choices=choices)
        self.initial["period"] = next(iter(self.periods), "")

    @property
    def chosen(self) -> Period:
        check_on()
        if period := self.periods.get(self.typed("period")):
            return period
        scope = reports_fuel(self.ship.particulars, self.today.year)
        if scope.applies is False:
            raise Refusal(f"{scope.reason.text}.", paragraph=scope.reason.paragraph)
        raise Refusal(str(_("Choose a period that is over. A new ship has none yet.")))


class SubmitReport(PeriodDialog):
    slug, title, roles, wide = "submit-fuel", _("Submit the fuel report"), reports.REPORTERS, True

    @classmethod
    def action(cls, pk: int | None = None, **query: Any) -> Action:
        # Too long for a modal.
        return replace(super().action(pk, **query), opens_dialog=False)

    def prepare(self) -> None:
        super().prepare()
        end = max((period.end for period in self.periods.values()), default=self.today)
        ship, earlier = self.ship.particulars, [r for r in self.records.latest() if r.figures]
        own = next((r for r in earlier if r.end == end and len(self.periods) == 1), None)
        last = earlier[-1].figures if earlier else {}
        figures = {name: last[name] for name in CARRIED_OVER if name in last} | registered(
            self.ship
        )
        figures = own.figures if own else figures
        asked = groups_for(
            self.records.edition(end.year, self.today),
            rated_type(ship) or ship.ship_type,
            rated=is_rated(ship, end.year).applies is not False,
        )
        inputs = {group.name: group.inputs for group in asked}
        for group in GROUPS:
            # What an import gave beyond the year's items must not be lost by a correction.
            rows = group.rows_of(figures)
            wanted = {each.key for each in inputs.get(group.name, ())}.union(*(rows if own else ()))
            if shown := tuple(each for each in group.inputs if each.key in wanted):
                self.fields[group.name] = RowsField(replace(group, inputs=shown))
                self.initial[group.name] = [{k: r[k] for k in r if k in wanted} for r in rows]
        if any(self.records.verified(period.end) for period in self.periods.values()):
            label = _("Reason, if this corrects a verified report")
            self.fields["reason"] = LongTextField(label=label, required=False)
            self.initial["reason"] = own.correction_reason if own and own.state in own.OPEN else ""

    def figures(self) -> dict[str, Any]:
        period = self.chosen
        figures, faults = design_from({name: self[name].value() for name in self.fields}, GROUPS)
        if faults:
            raise InvalidInput(faults)
        days = {"year": period.end.year, "start": str(period.start), "end": str(period.end)}
        return {"fuels": [], **figures, **days}

    def checked(self) -> FuelReport:
        return check_report(self.records, self.figures(), self.today)

    def clean(self) -> dict[str, Any] | None:
        try:
            self.checked()
        except InvalidInput as invalid:
            mark_faults(self, invalid.faults, GROUPS)
        except Refusal as refusal:
            self.add_error(None, str(refusal))
        return super().clean()

    def consequences(self) -> Iterator[Note]:
        try:
            report = self.checked()
        except InvalidInput as invalid:
            if not self.is_bound:
                yield Note(_("Her rating and a verifier's warnings appear here as you type."))
            else:
                yield Note(in_words(dict(list(invalid.faults.items())[:3]), GROUPS), "warning")
            return
        yield from all_notes(self.records, report)
        if report.corrects:
            yield Note(_("The verified report stands until this correction is verified."))
        elif self.records.open(report.end) and len(self.periods) > 1:
            yield Note(_("This replaces the figures already submitted for that period."), "warning")

    def perform(self) -> str:
        reason = self.cleaned_data.get("reason", "")
        report = reports.submit_report(self.ship, **self.who, data=self.figures(), reason=reason)
        self.goto = report.get_absolute_url()
        return _("%s is submitted.") % report
