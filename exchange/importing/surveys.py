"""Importing surveys, endorsing them on their certificates, and the work that follows from them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from certificates.models import Certificate, Endorsement
from exchange.importing import bookings, carried_surveys, company_rows, task_rows, visits
from exchange.importing import survey_stages as stages
from exchange.importing.carried_over import is_carried, is_exported, keep_only
from exchange.importing.entries import Entry
from exchange.importing.findings import take_finding
from exchange.importing.importer import Batch, Importer, Plan
from exchange.importing.occurrences import nth, numbered, occurrence
from exchange.importing.record_columns import (
    FINDING,
    INCIDENT,
    STABILITY_CHECK,
    TASK,
    Row,
    agree,
    check_agrees,
    check_given,
)
from exchange.importing.record_fields import SURVEY_FIELDS
from exchange.importing.register import Register
from exchange.importing.row_checks import checked_rows
from exchange.importing.ship_plan import (
    ShipPlan,
    SurveyPlan,
    cancel_answered,
    late_cause,
    publish_endorsed,
)
from exchange.importing.survey_stages import DETAILS, STAGES, SURVEY
from regulations.certificates.takeover import RANKED_KINDS, higher_kind
from regulations.dates import spell
from regulations.reasons import Refusal
from ships.changes import Change, describe, differences, updating_derived_once, validate
from ships.models import User
from ships.roles import Role, require
from surveys import recording
from surveys.efficiency.status import EfficiencyStatus
from surveys.models import (
    ChecklistItem,
    DueKind,
    Finding,
    Incident,
    StabilityCheck,
    StabilityDuty,
    Survey,
    Task,
    Visit,
)
from surveys.services import efficiency_surveys

_OTHER_KINDS = {"finding": FINDING, "task": TASK, "stability_check": STABILITY_CHECK}
_COLUMNS = (
    *SURVEY.columns,
    *STAGES,
    *INCIDENT.columns,
    "surveyor_username",
    "certificate",
    *visits.COLUMNS,
)


class SurveyImporter(Importer):
    kind = "surveys"
    fields = SURVEY_FIELDS
    usual_sheets = ("surveys", "visites", "reconocimientos", "освидетельствования")
    creates = (
        *(Incident, Visit, Survey, ChecklistItem, Endorsement),
        *(Finding, Task, StabilityCheck, StabilityDuty),
    )

    def group(self, entries: Iterable[Entry]) -> Batch:
        return company_rows.gathered(super().group(entries), "certificate")

    def identify(self, entry: Entry, register: Register) -> int | str:
        if entry.values["kind"] not in _OTHER_KINDS:
            check_given(entry.values, stages.stage_of(entry.values))
        if entry.values.get("certificate") == "IAPP":
            del entry.values["certificate"]
        return super().identify(entry, register)

    def plan(self, batch: Batch) -> Plan:
        plan = SurveyPlan()
        for records, entries in self.ship_records(checked_rows(self, batch, _identity)):
            work = ShipPlan.of(self, records, plan)
            distinct = self.distinct(self._one_kind_a_visit(entries), numbered(_identity))
            self._take_surveys(work, [e for e in distinct if e.values["kind"] not in _OTHER_KINDS])
            self._take_others(work, [e for e in distinct if e.values["kind"] in _OTHER_KINDS])
        return plan

    def write(self, plan: Plan) -> None:
        assert isinstance(plan, SurveyPlan)
        with updating_derived_once(self.today):
            # Nobody has acted on these, and they take their place in the order of her tasks.
            StabilityDuty.objects.filter(task__in=plan.premature).delete()
            Task._base_manager.filter(pk__in=[task.pk for task in plan.premature]).delete()
            super().write(plan)
            for held, survey in plan.bases:
                # It was frozen by the file before, when its survey had no key yet.
                frozen = held.particulars | {"survey_id": survey.pk}
                Certificate.objects.filter(pk=held.pk).update(particulars=frozen)
            for survey in plan.triggering:
                change = Change(survey.ship, self.actor, self.today)
                efficiency_surveys.fire_triggers(change, survey)
            cancel_answered(self, plan)
        publish_endorsed(self, plan)

    @cached_property
    def _surveyors(self) -> dict[str, User]:
        users = User.objects.filter(is_surveyor=True)
        return {user.username: user for user in users if user.has_role(Role.SURVEYOR)}

    def _one_kind_a_visit(self, entries: list[Entry]) -> list[Entry]:
        """Count a visit that is listed under two kinds once, under the higher."""
        kinds: dict[Hashable, list[str]] = defaultdict(list)
        visits = [entry for entry in entries if _is_visit(entry.values)]
        for entry in visits:
            kinds[_visit(entry.values)].append(entry.values["kind"])
        lower = set()
        for entry in (entry for entry in visits if entry.values["kind"] in Survey.PERIODIC):
            kind = higher_kind(kinds[_visit(entry.values)])
            if kind != entry.values["kind"]:
                self.report.count("repeated", entry.place, f"Part of that day's {kind} survey")
                lower.add(id(entry))
        return [entry for entry in entries if id(entry) not in lower]

    def _take_surveys(self, work: ShipPlan, entries: list[Entry]) -> None:
        by_identity, stored = defaultdict(list), list(work.surveys)
        for survey in stored:
            by_identity[stages.identity(stages.survey_row(survey))].append(survey)
        pairs = [
            (entry, nth(by_identity[stages.identity(entry.values)], occurrence(entry.values)))
            for entry in sorted(entries, key=_turn)
        ]
        claimed = {known for _entry, known in pairs}
        unclaimed = [survey for survey in stored if survey not in claimed]
        for entry, known in pairs:
            try:
                if higher := self._part_of(work, entry, known):
                    work.count(
                        "unchanged", entry, f"{higher}, {spell(entry.values['completed_on'])}"
                    )
                elif known:
                    bookings.compare_circumstances(work, known, entry)
                    self._update(work, known, entry)
                elif not self._has_moved_on(work, entry, unclaimed):
                    self._record(work, entry)
            except Refusal as refusal:
                column = SURVEY.column_of(refusal.field)
                column = column if column in SURVEY.columns else INCIDENT.column_of(column)
                self.source.refuse(entry, refusal, column or "kind")
        carried_surveys.warn_of_misfits(work)

    def _part_of(self, work: ShipPlan, entry: Entry, known: Survey | None) -> Survey | None:
        """Find the survey of a higher kind that is on record for the row's visit."""
        row = entry.values
        if not _is_visit(row) or (known and row["kind"] in (known.kind, RANKED_KINDS[-1])):
            return None
        surveys = work.surveys_for(stages.certificate_of(row))
        return recording.covering_survey(
            surveys, row["kind"], row["completed_on"], row.get("track", "")
        )

    def _has_moved_on(self, work: ShipPlan, entry: Entry, unclaimed: list[Survey]) -> bool:
        """Tell whether the row is an earlier state of a stored survey. Warn if it is later."""
        row, stage = entry.values, stages.stage_of(entry.values)
        for survey in stages.of_kind(unclaimed, row["kind"]):
            if (survey.certificate_kind, survey.track) != _visit(row)[:2]:
                continue
            state = survey.get_state_display()
            if stages.has_passed(survey, row):
                unclaimed.remove(survey)
                work.warn(entry, f"This survey is on record, and is now “{state}”.", stage)
                work.count("unchanged", entry, str(survey))
                return True
            if survey.unfinished and survey.requested_on == row.get("survey_requested_on"):
                cause = f"One requested on that day is still “{state}”. If it is this, cancel it."
                work.warn(entry, cause, "survey_requested_on")
        return False

    def _take_others(self, work: ShipPlan, entries: list[Entry]) -> None:
        task_rows.set_aside_premature(work, entries)
        notices = any(e.values.get("task_duty") == DueKind.TELL_ADMINISTRATION for e in entries)
        for entry in entries:
            kind = entry.values["kind"]
            try:
                if kind == "finding":
                    take_finding(work, entry, notices_given=notices)
                elif kind == "task":
                    task_rows.take_task(work, entry)
                else:
                    task_rows.take_stability_check(work, entry)
            except Refusal as refusal:
                column = _OTHER_KINDS[kind].column_of(refusal.field) or "kind"
                self.source.refuse(entry, refusal, column)

    def _record(self, work: ShipPlan, entry: Entry) -> None:
        row = entry.values
        self._keep_what_it_has(entry)
        survey = bookings.new_survey(work, entry, self._surveyors)
        recording.check_anniversary(survey, row.get("new_anniversary"))
        checklist = bookings.check_unfinished(work, survey, row) if survey.unfinished else []
        if survey.completed_on and survey.kind in Survey.EFFICIENCY:
            self._check_efficiency_survey(work, survey, survey.completed_on, is_carried(row))
        visit = visits.visit_of(work, row, survey)
        if is_carried(row):
            carried_surveys.tie(work, survey, entry)
        elif survey.completed_on:
            self._place(work, survey, entry)
        if survey.incident and survey.incident not in work.incidents:
            work.incidents.append(survey.incident)
            work.plan.new.append(survey.incident)
        visits.join(work, survey, visit)
        work.surveys.append(survey)
        work.touch(survey)
        work.plan.new += checklist
        day = spell(row[stages.stage_of(row)])
        work.add(
            entry, survey, f"{survey}, {day}", _summary(survey, day, row.get("new_anniversary"))
        )

    def _keep_what_it_has(self, entry: Entry) -> None:
        row = entry.values
        if "completed_on" not in row:
            keep_only(self, entry, "uncompleted survey", _COLUMNS, carried_surveys.COLUMNS)
            return
        reason = (
            ["revalidation_reason"] if row["kind"] in (*Survey.PERIODIC, Survey.Kind.BOTTOM) else []
        )
        columns = (*_COLUMNS, "new_anniversary", *reason)
        keep_only(self, entry, "survey", columns, carried_surveys.COLUMNS)
        if row.get("by_exporting_office"):
            row.setdefault("survey_started_on", row["completed_on"])
        elif "survey_started_on" in row:
            cause = "Of a survey that others held, only the completion is kept. It is left out."
            self.source.warn(entry, cause, "survey_started_on")
            del row["survey_started_on"]

    def _check_efficiency_survey(
        self, work: ShipPlan, survey: Survey, day: date, carried: bool
    ) -> None:
        # Otherwise an import would be a way round what the office's own surveys must verify.
        require(self.actor, Role.CERTIFIER)
        scope = EfficiencyStatus(work.records, day).applies.chapter_4
        if scope.applies is False and not carried:
            raise Refusal(f"{scope.reason.text}.", paragraph=scope.reason.paragraph, field="kind")
        converted = survey.kind in Survey.AFTER_CONVERSION and not carried
        own = [s for s in work.records.surveys if s.kind in Survey.EFFICIENCY and s.unfinished]
        if any(not converted or each.state != Survey.State.REQUESTED for each in own):
            raise Refusal("The office has this survey open: complete or cancel it.", field="kind")
        if not converted:
            return
        survey.conversion = efficiency_surveys.check_kind(survey.ship, survey.kind)
        efficiency_surveys.check_day(survey, day)
        if any(s.completed_on and s.conversion_id == survey.conversion_id for s in work.surveys):
            raise Refusal("Another row has the survey of that conversion.", field="kind")
        for request in own:
            bookings.cancel_request(work, request)

    def _place(self, work: ShipPlan, survey: Survey, entry: Entry) -> None:
        row = entry.values
        moved = row.get("new_anniversary")
        periodic, certificates = survey.kind in Survey.PERIODIC, work.held(survey.certificate_kind)
        in_window = periodic or survey.kind == Survey.Kind.BOTTOM
        showing = recording.certificates_showing(certificates, survey) if in_window else []
        late = bool(showing and not moved) and recording.is_late(
            showing, row["completed_on"], survey.kind, survey.track
        )
        work.place(
            survey,
            new_anniversary=moved,
            revalidation_reason=row.get("revalidation_reason", ""),
        )
        if late:
            work.warn(entry, late_cause(survey), "completed_on")
        elif periodic and not showing:
            cause = (
                "No certificate on record was running on that day. The survey is kept, and is "
                "endorsed if that certificate is imported."
            )
            work.warn(entry, cause, "completed_on")

    def _update(self, work: ShipPlan, survey: Survey, entry: Entry) -> None:
        row, records, plan = entry.values, work.records, work.plan
        day, stored = row[stages.stage_of(row)], stages.survey_row(survey)
        if survey.completed_on and not survey.held_by_office:
            del stored["survey_started_on"]
        check_agrees(f"{survey} of {spell(day)}", row, stored, but=("kind", *DETAILS))
        in_law = records.series(survey.certificate_kind).in_law
        written = [e for c in in_law for e in c.endorsements if e.completed_on == day]
        details = {n: row[n] for n in DETAILS if n in row and not agree(row[n], stored[n])}
        differing = [] if survey.recorded else list(details)
        if row["kind"] not in (survey.kind, Survey.Kind.ANNUAL_OR_INTERMEDIATE):
            differing.append("kind")
        moves = {endorsement.new_anniversary for endorsement in written}
        if moves and "new_anniversary" in row and row["new_anniversary"] not in moves:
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
            plan.history.append(self.event(records.ship, "survey.amend", summary, **changes))
        what = f"{records.ship}: {survey}, {spell(day)}"
        self.report.count("changed" if changes else "unchanged", entry.place, what, changes)


def _is_visit(row: Row) -> bool:
    """Tell whether a row may be merged with others of its day. An exported row never is."""
    typed = not is_exported(row) and "occurrence_number" not in row
    return typed and "completed_on" in row and row["kind"] in RANKED_KINDS


def _visit(row: Row) -> tuple[str, str, date | None]:
    return stages.certificate_of(row), row.get("track", ""), row.get("completed_on")


def _summary(survey: Survey, day: str, new_anniversary: date | None) -> str:
    names = {"survey": survey, "day": day, "state": survey.get_state_display()}
    if not survey.completed_on:
        return _("%(survey)s recorded: %(state)s, %(day)s") % names
    summary = _("%(survey)s of %(day)s recorded, as held by others") % names
    if survey.held_by_office:
        summary = _("%(survey)s of %(day)s carried over from the installation that held it") % names
    if new_anniversary:
        summary += _("; anniversary moved to %(day)s") % {"day": spell(new_anniversary)}
    return summary


def _identity(row: Row) -> Hashable:
    layout = _OTHER_KINDS.get(row["kind"])
    return (row["kind"], layout.identity(row)) if layout else stages.identity(row)


def _turn(entry: Entry) -> date:
    """Return the sort key: the day of completion, but carried-over rows keep their order."""
    day: date = entry.values.get("completed_on", date.max)
    return date.min if is_carried(entry.values) else day
