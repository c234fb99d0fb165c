"""The surveyor on board: starting, the checklist, attachments, and a survey that fails."""

from collections.abc import Mapping
from datetime import date

from django.core.files import File
from django.utils.translation import gettext as _

from regulations.certificates.takeover import check_past
from regulations.reasons import Refusal
from ships.attachments import attach
from ships.changes import Change, changing, describe, required, validate
from ships.models import Attachment, User
from ships.roles import WORKERS, Actor, Role
from surveys.documents.report import file_report
from surveys.models import Survey
from surveys.services.booking import close_if_done, raise_survey
from surveys.services.efficiency_surveys import fire_triggers


def start_survey(
    survey: Survey, *, actor: Actor, today: date, started_on: date | None = None
) -> Survey:
    with changing(survey.ship_id, Role.SURVEYOR, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        start(change, survey, started_on or today)
    return survey


def start(change: Change, survey: Survey, day: date) -> None:
    check_past(day, change.today, what=_("The first visit on"), field="started_on")
    surveyor = survey.surveyor or (change.actor if isinstance(change.actor, User) else None)
    summary = _("%(survey)s started") % {"survey": survey}
    change.transition(survey, "start", summary, started_on=day, surveyor=surveyor)


def record_checklist(
    survey: Survey, *, actor: Actor, today: date, results: Mapping[int, tuple[str, str]]
) -> Survey:
    """`results` maps an item's id to its result and note. The first entry starts the survey."""
    with changing(survey.ship_id, Role.SURVEYOR, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        if survey.state != Survey.State.IN_PROGRESS:
            start(change, survey, min(survey.scheduled_for or today, today))
        items = survey.checklist.in_bulk()
        if not results.keys() <= items.keys():
            raise Refusal(_("That item is not on this survey's checklist."), field="results")
        changes = {}
        for pk, (result, note) in results.items():
            item, shown = items[pk], ("result", "note")
            before = ". ".join(filter(None, describe(item, shown).values()))
            item.result, item.note = result, note.strip()
            validate(item)
            after = ". ".join(filter(None, describe(item, shown).values()))
            if before != after:
                item.save()
                changes[item.title] = [before, after]
        if changes:
            summary = _("%(survey)s: checklist updated") % {"survey": survey}
            change.record("survey.checklist", summary, changes=changes)
    return survey


def attach_to_survey(
    survey: Survey, *, actor: Actor, today: date, file: File, description: str = ""
) -> Attachment:
    with changing(survey.ship_id, *WORKERS, actor=actor, today=today) as change:
        attachment = attach(change, file, description=description)
        survey.attachments.add(attachment)
    return attachment


def fail_survey(survey: Survey, *, actor: Actor, today: date, reason: str) -> Survey:
    """Nothing is endorsed, and what the survey was to meet stays due."""
    with changing(survey.ship_id, Role.SURVEYOR, actor=actor, today=today) as change:
        survey = change.fresh(survey)
        fail(change, survey, reason=reason)
    return survey


def fail(change: Change, survey: Survey, *, reason: str) -> None:
    summary = _("%(survey)s failed") % {"survey": survey}
    change.transition(survey, "fail", summary, reason=required(reason), closed_on=change.today)
    if survey.is_annex_vi:
        file_report(change, survey)
    raise_again(change, survey)
    close_if_done(change, survey.visit_id)


def record_failure(change: Change, survey: Survey, day: date, *, reason: str) -> None:
    """Enter that a survey failed when others held it."""
    summary, reason = _("%(survey)s failed, as held by others"), required(reason)
    survey.recorded, survey.requested_on = True, min(survey.requested_on, day)
    change.transition(
        survey,
        "record_failure",
        summary % {"survey": survey},
        reason=reason,
        closed_on=day,
        remarks=reason,
    )
    survey.checklist.filter(result="").delete()
    raise_again(change, survey)


def raise_again(change: Change, survey: Survey) -> None:
    """An incident or conversion still needs its survey when the one held has failed or is void."""
    fire_triggers(change, survey)
    incident, conversion = survey.incident, survey.conversion
    cause = incident or (conversion if conversion and not conversion.voided_on else None)
    if cause is None or change.ship.state == change.ship.State.WITHDRAWN:
        return
    if not cause.surveys.filter(state__in=[*Survey.UNFINISHED, Survey.State.COMPLETED]).exists():
        raise_survey(
            change, kind=survey.kind, note=survey.note, partial=survey.partial, incident=incident
        )
