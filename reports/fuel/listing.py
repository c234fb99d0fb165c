"""The list of fuel reports."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.db.models import Case, F, Q, QuerySet, Value, When
from django.urls import reverse
from django.utils.translation import gettext, ngettext_lazy
from django.utils.translation import gettext_lazy as _

from certificates.models import Certificate
from fuel.models import FuelReport
from fuel.services.reports import REPORTERS
from regulations.fuel.rating import Rating, printed
from regulations.fuel.tables import FIRST_REPORTED_YEAR
from reports.fuel.steps import STEPS, Step
from reports.lists.filters import Choice, Filter, span, yes_or_no
from reports.lists.links import list_url, with_query
from reports.lists.listing import SHIP, TRUTH, Column, Heading, Listing, ship_columns
from ships.models import Office
from ships.roles import STAFF
from ui.dialogs import Action

State = FuelReport.State
STAGES = {
    "submitted": _("Awaiting verification"),
    "returned": _("Returned"),
    "verified": _("Verified, no Statement"),
    "certified": _("Certified"),
}
STAGE_TONES = {"submitted": "info", "returned": "warning", "verified": "info", "certified": "good"}
PASSED = ("verified", "certified")
NOT_RATED = "none"
RATINGS = {rating.value: rating.value for rating in Rating} | {NOT_RATED: _("Not rated")}
RATING_TONES = {"A": "good", "B": "good", "C": "good", "D": "warning", "E": "danger"}
_STANDING = [Certificate.State.ISSUED, Certificate.State.SUPERSEDED, Certificate.State.CEASED]


def at_stage(stage: str, today: date) -> Q:
    certified = Q(statement__state__in=_STANDING)
    if stage in PASSED:
        return Q(state=State.VERIFIED) & (certified if stage == "certified" else ~certified)
    return Q(state=stage)


def rated(rating: str, today: date) -> Q:
    return Q(rating="" if rating == NOT_RATED else rating)


class Year(Filter, forms.IntegerField):
    def __init__(self) -> None:
        limits: dict[str, Any] = {"min_value": FIRST_REPORTED_YEAR, "max_value": 2100}
        super().__init__(label=_("Year"), required=False, **limits)

    def condition(self, value: int, today: date) -> Q:
        return Q(year=value)

    def option(self, today: date) -> F:
        return F("year")


class FuelList(Listing):
    """The reports that stand. A correction is listed beside the report that it corrects."""

    route, title, model = "fuel-list", _("Fuel reports"), FuelReport
    counted = ngettext_lazy("%(count)s report", "%(count)s reports", "number")
    template, related = "fuel.html", ("ship", "statement")

    year = Year()
    stage = Choice(
        _("Stage"), STAGES, at_stage, groups={"passed": (_("Verified or certified"), PASSED)}
    )
    rating = Choice(_("Rating"), RATINGS, rated)
    warned = yes_or_no(_("Warnings"), lambda today: ~Q(warnings=[]), secondary=True)
    kind = Choice(_("Kind"), FuelReport.Kind.choices, "kind", secondary=True)
    by_others = yes_or_no(_("Verified by others"), lambda today: Q(recorded=True), secondary=True)
    sent = yes_or_no(
        _("Sent to IMO"), lambda today: Q(sent_to_imo_on__isnull=False), secondary=True
    )
    ended_from, ended_to = span(_("Period ended"), "end")

    shortcuts = [
        (_("To verify"), {"stage": "submitted"}),
        (_("Returned"), {"stage": "returned"}),
        (_("To certify"), {"stage": "verified", "by_others": "no"}),
        (_("Rated D or E"), {"rating": "D,E"}),
    ]
    headings = [
        SHIP,
        Heading(_("Period"), "period", "end"),
        Heading(_("Stage")),
        Heading(_("Attained"), "attained", "attained"),
        Heading(_("Required"), "required", "required"),
        Heading(_("Rating"), "rating", "rating"),
        Heading(_("Reported"), "reported", "reported_on"),
        Heading(_("Next action")),
    ]
    columns = [
        *ship_columns(),
        Column(_("Year"), "year"),
        Column(_("From"), "start"),
        Column(_("To"), "end"),
        Column(_("Stage"), "at_stage", STAGES, width=22),
        Column(_("Warnings"), "has_warnings", TRUTH),
        Column(_("Attained CII"), "attained"),
        Column(_("Required CII"), "required"),
        Column(_("Rating"), "rating"),
        Column(_("Reported on"), "reported_on"),
        Column(_("Verified on"), "verified_on"),
        Column(_("Statement"), "statement__number", width=20),
        Column(_("Sent to IMO on"), "sent_to_imo_on"),
    ]

    def everything(self) -> QuerySet[Any]:
        return FuelReport.objects.filter(state__in=FuelReport.CURRENT)

    def waiting_for(self, step: Step) -> QuerySet[Any]:
        """Keep those of the listed reports that a step is for."""
        wanted = (self.choice(name).condition([v], self.today) for name, v in step.filters.items())
        return self.rows().filter(step.condition, *wanted)

    def offers(self) -> Iterator[Action]:
        """List what the user can do for all the listed reports at once."""
        office, user = Office.current(), self.user
        if office.kind != Office.Kind.MANAGER:
            for slug, step in STEPS.items():
                if user.has_role(*step.roles) and self.waiting_for(step).exists():
                    url = with_query(reverse("fuel-step", args=[slug]), self.params)
                    yield Action(step.title, url, opens_dialog=False)
            if user.has_role(*STAFF) and "year" in self.chosen:
                url = list_url("fuel-imo-data", **self.params)
                yield Action(gettext("Verified data for IMO"), url, opens_dialog=False)
        if user.has_role(*REPORTERS):
            yield Action(gettext("Upload reports"), reverse("import-fuel"), opens_dialog=False)

    def for_export(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.annotate(
            at_stage=self.choice("stage").option(self.today),
            has_warnings=Case(When(warnings=[], then=Value(False)), default=Value(True)),
        )

    def dress(self, record: Any) -> Any:
        return dressed(record)


def dressed(report: Any) -> Any:
    """Add what a table's row shows of a report."""
    stage = "certified" if report.state == "verified" and report.standing_statement else None
    stage = stage or report.state
    report.stage, report.stage_tone = STAGES[stage], STAGE_TONES[stage]
    report.rating_tone = RATING_TONES.get(report.rating)
    report.values = [printed(v) if v else "" for v in (report.attained, report.required)]
    # Voiding may be all that is left to do, and is no next step.
    done = stage == "returned" or report.recorded or report.sent_to_imo_on
    report.actions_shown = 0 if done else 1
    return report
