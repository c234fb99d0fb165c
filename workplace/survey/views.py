"""The view of a survey's page."""

from datetime import date

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from regulations.reasons import Refusal
from ships.changes import lock
from ships.roles import Role
from surveys import outlook
from surveys.models import ChecklistItem, Survey
from surveys.services import attendance, completion
from surveys.services.efficiency_surveys import paragraph_of
from ui.dialogs import Note, actions_for
from ui.pages import for_roles, render_page, user_of
from workplace.page_sections import SURVEY_SECTIONS
from workplace.survey import checklist

# The dialogs that get a button of their own; the rest are under "More".
LEADING = ("schedule-survey", "raise-finding", "attach-file")
REPORTED = (Survey.State.COMPLETED, Survey.State.FAILED)


@for_roles()
@require_http_methods(["GET", "HEAD", "POST"])
def survey(request: HttpRequest, pk: int) -> HttpResponse:
    user, today = user_of(request), timezone.localdate()
    surveys = Survey.objects.visible_to(user)
    found = get_object_or_404(
        surveys.select_related("ship", "surveyor", "certificate", "visit"), pk=pk
    )
    if request.method != "POST":
        return _page(request, found, checklist.read(list(found.checklist.all())), today)
    if not user.has_role(Role.SURVEYOR):
        raise PermissionDenied
    lines = []
    try:
        with transaction.atomic():
            lock(found.ship_id, user)
            lines = checklist.read(list(found.checklist.all()), request.POST)
            if results := checklist.changes(lines, rest_satisfactory="rest" in request.POST):
                attendance.record_checklist(found, actor=user, today=today, results=results)
    except Refusal as refusal:
        return _page(request, found, lines, today, fault=str(refusal))
    messages.success(request, _("The checklist is saved."))
    return redirect(found)


def _page(
    request: HttpRequest, survey: Survey, lines: list[checklist.Line], today: date, fault: str = ""
) -> HttpResponse:
    user = user_of(request)
    offered = actions_for(survey, user, today)
    leading = [a for a in offered if a.tone == "primary" and a.slug not in LEADING]
    society = survey.visit.society if survey.visit else ""
    if society:
        # Their survey is entered with its visit, and the office's checklist is not theirs.
        leading, lines = [], []
    if survey.state == Survey.State.REQUESTED or not leading:
        leading += [action for action in offered if action.slug == "schedule-survey"]
    on_board = survey.state in (Survey.State.SCHEDULED, Survey.State.IN_PROGRESS)
    findings = list(survey.findings.order_by("pk"))
    context = {
        "title": f"{survey} · {survey.ship}",
        "survey": survey,
        "ship": survey.ship,
        "paragraph": paragraph_of(survey, today),
        "society": society,
        "acting": user,
        "leading": leading,
        "more": [a for a in offered if a not in leading and a.slug not in LEADING[1:]],
        "has_report": survey.state in REPORTED and survey.is_annex_vi and not survey.recorded,
        "notes": _notes(survey, today),
        "fault": fault,
        "lines": lines,
        "examined": sum(bool(line.item.result) for line in lines),
        "editable": on_board and user.has_role(Role.SURVEYOR),
        "results": ChecklistItem.Result.choices,
        "findings": findings,
        "raised": {finding.regulation for finding in findings if finding.state != "void"},
        "attachments": survey.attachments.order_by("pk"),
        "sections": [section(request, survey, today) for section in SURVEY_SECTIONS],
    }
    return render_page(request, "workplace/survey.html", context)


def _notes(survey: Survey, today: date) -> list[Note]:
    if not survey.unfinished:
        return []
    day = max(survey.scheduled_for or today, today)
    notes = outlook.booking_notes(
        survey.ship, survey.kind, day, survey.certificate_kind, survey.track
    )
    if survey.state == Survey.State.IN_PROGRESS:
        notes += [Note(str(each), "warning") for each in completion.obstacles(survey, on=today)]
    return notes
