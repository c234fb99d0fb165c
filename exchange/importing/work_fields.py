"""The further columns of a file of surveys: open surveys, findings, tasks and stability checks.

They have no other headings, so that none takes a column of an office's own file for itself.
"""

from exchange.importing import values
from exchange.importing.carried_fields import AFTER_CONVERSION, BY_OFFICE, CARRIED_OVER, OCCURRENCE
from exchange.importing.fields import Field
from exchange.importing.values import Choice, yes_or_no
from surveys.models import DueKind, Incident, Visit

# Each kind of task, with the regulation that sets it.
TASK_PARAGRAPHS = {
    DueKind.TELL_ADMINISTRATION.value: "5.3.3",
    DueKind.TELL_PORT_STATE.value: "5.3.3",
    DueKind.COPIES_TO_FLAG.value: "7.2",
    DueKind.TELL_IMO.value: "19.6",
    DueKind.REPORT_EEDI.value: "22.3",
    DueKind.STABILITY.value: "25A",
    DueKind.DOCUMENT.value: "8",
}
_STAGES = Choice(
    {
        "open": "",
        "rectified": "reported as rectified",
        "not_corrected": "corrective action not taken",
        "closed": "",
    }
)


def work_fields(survey_kinds: Choice) -> tuple[Field, ...]:
    return (
        CARRIED_OVER,
        BY_OFFICE,
        OCCURRENCE,
        Field("survey_requested_on", values.day, "When it was called for; today if empty."),
        Field("survey_booked_for", values.day, "The day of the booked visit."),
        Field("survey_started_on", values.day, "The day of the first visit."),
        Field("survey_failed_on", values.day, "For a survey that failed."),
        Field("survey_cancelled_on", values.day, "For a survey that was called off."),
        Field("survey_request_note", values.paragraphs, "Why it was called for."),
        Field("surveyor_username", values.text, "The user who is to hold it."),
        Field("visit_first_day", values.day, "Of the visit that the survey is part of."),
        Field("visit_last_day", values.day, "The same as the first, if empty."),
        Field("visit_port", values.text, "Where the visit takes place."),
        Field("visit_society", values.text, "Who attends in the office's place."),
        Field("visit_docks", yes_or_no, "She docks during the visit."),
        Field("visit_booked_on", values.day, "The day on which the visit was entered."),
        Field("visit_stage", Choice(dict.fromkeys(Visit.State.values, "")), "Of the visit."),
        Field("visit_closed_on", values.day, "When it was completed or cancelled."),
        Field("with_seemp_verification", yes_or_no, "Her open SEEMP Part I goes with this survey."),
        Field(
            "on_certificates",
            values.text,
            "The certificates that it is endorsed on, or that were issued on it.",
        ),
        AFTER_CONVERSION,
        Field(
            "reported_incident",
            Choice(dict.fromkeys(Incident.Kind.values, "")),
            "What called for an additional survey.",
        ),
        Field("incident_occurred_on", values.day, "The day of that incident."),
        Field("incident_account", values.paragraphs, "What happened."),
        Field("incident_reported_by", values.text, "Who reported it."),
        Field("incident_latitude", values.degrees, "In degrees; south is negative."),
        Field("incident_longitude", values.degrees, "In degrees; west is negative."),
        Field("finding_text", values.paragraphs, "What was found."),
        # Lenient, since a file of surveys may have it with other words. A finding still needs it.
        Field(
            "finding_severity",
            Choice(
                {"minor": "", "major": "", "condition": "condition of class", "memorandum": "memo"}
            ),
            "Minor or major on a survey. A condition or a memorandum has no survey.",
            lenient=True,
        ),
        Field(
            "finding_certificate",
            values.certificate_kind,
            "That of its survey if empty, or CLASS for a condition.",
        ),
        Field("finding_regulation", values.regulation, "The regulation of Annex VI, such as 14."),
        Field("finding_raised_on", values.day, "The day on which it was found."),
        Field("finding_due_on", values.day, "The last day for correcting it."),
        Field("finding_closed_on", values.day, "Empty while it is outstanding."),
        Field("finding_stage", _STAGES, "Open if empty, unless it has its day of closing."),
        Field(
            "task_duty",
            Choice({kind: str(DueKind(kind).label) for kind in TASK_PARAGRAPHS}, noise="the"),
            "What is to be done.",
        ),
        Field("task_text", values.paragraphs, "What the work queue says of it."),
        Field("task_regulation", values.regulation, "That of its duty, if empty."),
        Field("task_raised_on", values.day, "The day on which it arose."),
        Field("task_due_on", values.day, "Its last day, if it has one."),
        Field("task_done_on", values.day, "Empty while it is outstanding."),
        Field("task_done_note", values.paragraphs, "How it was done."),
        Field("source_survey_kind", survey_kinds, "The survey that a finding or task came from."),
        Field(
            "source_survey_certificate",
            values.certificate_kind,
            "That survey's certificate, if no IAPP.",
        ),
        Field("source_survey_date", values.day, "Its day of completion, or else of its request."),
        Field("source_survey_occurrence", values.ordinal, "2 for the second of that kind and day."),
        Field("stability_passed", yes_or_no, "The result of a stability check."),
        Field("stability_curves", values.text, "The source of its curves."),
        Field("stability_checked_by", values.text, "Who made the check."),
    )
