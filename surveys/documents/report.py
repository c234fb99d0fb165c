"""The report of a survey, frozen on the day that it is completed or fails."""

from typing import Any

from django.utils.translation import gettext as _

from certificates import ledger
from certificates.documents import content, publishing
from certificates.models import Document
from certificates.pdf import languages
from ships.changes import Change
from ships.models import Office
from surveys.models import ChecklistItem, Finding, Survey
from surveys.services.efficiency_surveys import paragraph_of


def report_number(survey: Survey) -> str:
    return f"SR-{survey.pk:06d}"


def report_of(survey: Survey) -> Document | None:
    reports = Document.objects.filter(form=Document.Form.SURVEY_REPORT)
    return reports.filter(number=report_number(survey)).first()


def file_report(change: Change, survey: Survey) -> Document:
    passed = survey.state == Survey.State.COMPLETED
    surveyor = str(survey.surveyor or change.actor)
    data = content.common(ledger.snapshot(change.ship), issued_by=str(change.actor)) | {
        # A report is the word of whoever closed the survey, not of the office's signatory.
        "signatory": {"name": str(change.actor)},
        "number": report_number(survey),
        "issued_on": change.today,
        "place": survey.place or Office.current().place,
        "survey": {
            "kind": survey.kind,
            "title": str(survey),
            "regulation": paragraph_of(survey, change.today),
            "started_on": survey.started_on,
            "completed_on": survey.completed_on,
            "place": survey.place,
            "surveyor": surveyor,
            "outcome": "satisfactory" if passed else "unsatisfactory",
            "certificate": survey.certificate.number if survey.certificate else "",
            "remarks": survey.remarks if passed else _why_it_failed(change),
        },
        "checklist": [_item(item) for item in ChecklistItem.objects.filter(survey=survey)],
        "findings": [
            {
                "regulation": finding.regulation,
                "text": finding.description,
                "severity": finding.severity,
                "due_on": finding.due_on,
                "closed_on": finding.closed_on,
            }
            for finding in survey.findings.exclude(state=Finding.State.VOID).order_by("pk")
        ],
    }
    occasion = (_("%s completed") if passed else _("%s failed")) % survey
    return publishing.queue(change, Document.Form.SURVEY_REPORT, data, occasion=occasion)


def _why_it_failed(change: Change) -> str:
    entry = change.ship.history.filter(event="survey.fail").first()
    return entry.reason if entry else ""


def _item(item: ChecklistItem) -> dict[str, Any]:
    # A topic is translated only while the wording files say what the surveyor was asked.
    topic, english = "r" + item.regulation.replace(".", "_"), languages.wording("en")
    known = [english.get(f"topic.{topic}{part}") for part in ("", "_detail")]
    return {
        "regulation": item.regulation,
        "topic": topic if known == [item.title, item.look_at] else None,
        "text": item.title,
        "detail": item.look_at,
        "result": item.result or "pending",
        "remark": item.note,
    }
