"""Importing surveys that have been held, and endorsing them on their certificates."""

from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from certificates.documents.publishing import next_version
from certificates.models import Endorsement
from exchange.importing.endorsing import Paper, endorse_all, papers_showing
from exchange.importing.entries import Entry
from exchange.importing.importer import Batch, Importer, Plan
from exchange.importing.record_fields import SURVEY_FIELDS
from exchange.reading.cells import clean
from regulations.dates import spell
from regulations.iapp.cycle import aim_on
from regulations.iapp.takeover import check_past
from regulations.reasons import Refusal
from ships.changes import Change, describe, differences, required, validate
from ships.roles import Role, require
from surveys.due.dossier import Dossier
from surveys.efficiency.position import Position
from surveys.models import Survey

DETAILS = ("place", "remarks", "partial")


class SurveyImporter(Importer):
    kind = "surveys"
    fields = SURVEY_FIELDS
    usual_sheets = ("surveys", "visites", "reconocimientos", "освидетельствования")
    creates = (Survey, Endorsement)

    def plan(self, batch: Batch) -> Plan:
        plan = Plan()
        for dossier, entries in self.dossiers(batch):
            papers = list(map(Paper, dossier.iapps, dossier.iapps_in_law))
            held = {_key(s.kind, s.completed_on): s for s in dossier.surveys if s.completed_on}
            distinct = self.distinct(entries, _entry_key)
            # The law places each survey after those before it, whatever the order of the file.
            for entry in sorted(distinct, key=lambda entry: entry.values["completed_on"]):
                try:
                    if known := held.get(_entry_key(entry)):
                        self._update(dossier, known, entry, plan)
                    else:
                        self._record(dossier, papers, entry, plan)
                except Refusal as refusal:
                    self.source.refuse(entry, refusal)
        return plan

    def write(self, plan: Plan) -> None:
        super().write(plan)
        # The office's own paper shows its endorsements, so it gets a new version.
        endorsed = {e.certificate for e in plan.new if isinstance(e, Endorsement)}
        for stale in endorsed:
            if not stale.recorded:
                change = Change(stale.ship, self.actor, self.today)
                next_version(change, change.fresh(stale), _("Endorsed"))

    def _record(self, dossier: Dossier, papers: list[Paper], entry: Entry, plan: Plan) -> None:
        row, ship = entry.values, dossier.ship
        day = row["completed_on"]
        check_past(day, self.today, what=_("The completion on"), field="completed_on")
        survey = Survey(
            ship=ship,
            kind=row["kind"],
            state=Survey.State.COMPLETED,
            recorded=True,
            requested_on=day,
            completed_on=day,
            **{name: row[name] for name in DETAILS if name in row},
        )
        validate(survey, only=row)
        if survey.kind in Survey.PERIODIC:
            plan.new += self._endorse(papers, survey, entry)
        elif "new_anniversary" in row:
            raise Refusal(
                "Only an annual or intermediate survey moves an anniversary.",
                paragraph="9.8",
                field="new_anniversary",
            )
        elif survey.kind in Survey.EFFICIENCY:
            self._check_efficiency_survey(dossier, day)
        elif survey.kind in Survey.FULL:
            survey.certificate = next((c for c in dossier.iapps if c.full_survey_on == day), None)
        plan.new.append(survey)
        names = {"survey": str(survey), "day": spell(day)}
        summary = _("%(survey)s of %(day)s recorded, as held by others") % names
        if "new_anniversary" in row:
            summary += _("; anniversary moved to %(day)s") % {"day": spell(row["new_anniversary"])}
        plan.history.append(self.event(ship, "survey.record", summary))
        self.report.count("new", entry.place, "{ship}: {survey}, {day}".format(ship=ship, **names))

    def _check_efficiency_survey(self, dossier: Dossier, day: date) -> None:
        # Otherwise an import would be a way round what the office's own surveys must verify.
        require(self.actor, Role.CERTIFIER)
        scope = Position(dossier, day).applies.chapter_4
        if scope.applies is False:
            raise Refusal(f"{scope.reason.text}.", paragraph=scope.reason.paragraph, field="kind")
        if any(
            survey.kind in Survey.EFFICIENCY and survey.unfinished for survey in dossier.surveys
        ):
            raise Refusal(
                "The office has this survey in hand: complete or cancel it.", field="kind"
            )

    def _endorse(self, papers: list[Paper], survey: Survey, entry: Entry) -> list[Endorsement]:
        row, showing = entry.values, papers_showing(papers, survey)
        day, moved = row["completed_on"], row.get("new_anniversary")
        if not showing:
            cause = "No certificate on record was running on that day"
            if moved and not papers:
                raise Refusal(f"{cause}. Import the certificates first.", field="new_anniversary")
            cause += ". The survey is kept, and is endorsed if that certificate is imported."
            self.source.warn(entry, cause, "completed_on")
            return []
        late = not moved and aim_on(showing[0].in_law, day, recorded=True).window.closes < day
        reason = row.get("revalidation_reason", "")
        if not all(paper.record.recorded for paper in showing):
            # Otherwise an import would be a way round the office's own checklist and certifier.
            require(self.actor, Role.CERTIFIER)
            if late:
                required(reason, "revalidation_reason")
        made = endorse_all(showing, survey, new_anniversary=moved, revalidation_reason=reason)
        survey.certificate = showing[0].record
        if late:
            cause = "This is after its window, so it is taken as the revalidation (9.9.1)."
            self.source.warn(entry, cause, "completed_on")
        return made

    def _update(self, dossier: Dossier, survey: Survey, entry: Entry, plan: Plan) -> None:
        row, day = entry.values, entry.values["completed_on"]
        written = [e for c in dossier.iapps_in_law for e in c.endorsements if e.completed_on == day]
        details = {n: row[n] for n in DETAILS if n in row and row[n] != clean(getattr(survey, n))}
        differing = [] if survey.recorded else list(details)
        if row["kind"] not in (survey.kind, Survey.Kind.ANNUAL_OR_INTERMEDIATE):
            differing.append("kind")
        if any(row.get("new_anniversary", e.new_anniversary) != e.new_anniversary for e in written):
            differing.append("new_anniversary")
        if differing:
            raise Refusal(
                f"{survey} of {spell(day)} is on record, and differs in this. "
                "If the record is wrong, void it and import the row again.",
                field=differing[-1],
            )
        before = describe(survey, details)
        for name, value in details.items():
            setattr(survey, name, value)
        changes = differences(before, describe(survey, details))
        if changes:
            validate(survey, only=details)
            plan.edited.append(survey)
            summary = _("%(survey)s of %(day)s amended") % {"survey": survey, "day": spell(day)}
            plan.history.append(self.event(dossier.ship, "survey.amend", summary, **changes))
        what = f"{dossier.ship}: {survey}, {spell(day)}"
        self.report.count("changed" if changes else "unchanged", entry.place, what, changes)


def _key(kind: str, day: Any) -> tuple[str, Any]:
    """A ship has one annual or intermediate survey on a day, under whichever name."""
    return "periodic" if kind in Survey.PERIODIC else kind, day


def _entry_key(entry: Entry) -> tuple[str, Any]:
    return _key(entry.values["kind"], entry.values["completed_on"])
