"""Surveys and findings as the API gives them, and the bodies that change them."""

from datetime import date
from typing import Annotated, Any

from django.utils import timezone
from pydantic import BeforeValidator, Field, model_validator

from api.schemas.common import (
    CertificateKind,
    Id,
    Input,
    Known,
    Line,
    Number,
    Output,
    Prose,
    Reason,
    WithReason,
    among,
    look_up,
    one_of,
)
from api.schemas.ships import ShipName
from regulations.efficiency.checking import Day, Flag, InvalidInput
from ships.models import User
from surveys import models
from surveys.outlook import booking_warnings
from surveys.services.completion import obstacles

Kind = Annotated[str, one_of(models.Survey.Kind)]
Result = Annotated[str, one_of(models.ChecklistItem.Result)]
Severity = Annotated[str, one_of(models.Finding.OF_SURVEYS)]
IncidentKind = Annotated[str, one_of(models.Incident.Kind)]


class Person(Output):
    id: int
    name: str


Surveyor = Annotated[
    Person | None, BeforeValidator(lambda user: user and {"id": user.pk, "name": str(user)})
]


class Survey(Output):
    id: int
    ship: ShipName
    company_id: int | None = Field(description="Set on the survey of a company's own certificate")
    certificate_kind: str = Field(description="IAPP stands for all of Annex VI")
    track: Known
    visit_id: int | None
    kind: str = among(models.Survey.Kind)
    regulation: str
    state: str = among(models.Survey.State)
    partial: bool
    requested_on: date
    note: Known
    scheduled_for: date | None
    place: Known
    surveyor: Surveyor
    started_on: date | None
    completed_on: date | None
    closed_on: date | None = Field(description="When it failed, or was cancelled or voided")
    remarks: Known
    timing: Known = among(models.Survey.Timing)
    recorded: bool = Field(description="Held by others")
    certificate_id: int | None = Field(description="The one that it produced or endorsed")


class ChecklistItem(Output):
    id: int
    regulation: str
    title: str
    look_at: str
    result: Known = among(models.ChecklistItem.Result)
    note: Known


class Finding(Output):
    id: int
    ship: ShipName
    survey_id: int | None = Field(description="A condition or memorandum has none")
    certificate_kind: str = Field(description="IAPP stands for all of Annex VI")
    regulation: str
    severity: str = among(models.Finding.Severity)
    description: str
    state: str = among(models.Finding.State)
    raised_on: date
    due_on: date
    closed_on: date | None


class Incident(Output):
    kind: str = among(models.Incident.Kind)
    occurred_on: date
    description: str
    latitude: float | None
    longitude: float | None
    north_west_european_waters: Annotated[
        bool | None, BeforeValidator(lambda verdict: getattr(verdict, "applies", None))
    ] = Field(validation_alias="special_area", description="The only special area checked")


class SurveyInFull(Survey):
    checklist: list[ChecklistItem]
    findings: list[Finding]
    incident: Incident | None
    warnings: list[str] = Field(description="What follows if it is held on the day booked")
    obstacles: list[str] = Field(description="What stands in the way of completing it today")

    @model_validator(mode="before")
    @classmethod
    def _derive(cls, survey: models.Survey) -> dict[str, Any]:
        day = survey.scheduled_for if survey.unfinished else None
        under_way = survey.state == models.Survey.State.IN_PROGRESS
        blocking = obstacles(survey, on=timezone.localdate()) if under_way else []
        return {name: getattr(survey, name, None) for name in cls.model_fields} | {
            "checklist": list(survey.checklist.all()),
            "findings": list(survey.findings.order_by("pk")),
            "warnings": booking_warnings(
                survey.ship, survey.kind, day, survey.certificate_kind, survey.track
            )
            if day
            else [],
            "obstacles": [str(refusal) for refusal in blocking],
        }


class Task(Output):
    id: int
    ship: ShipName
    kind: str
    regulation: str
    reason: str
    raised_on: date
    due_on: date | None
    done_on: date | None
    note: Known


class OfCertificate(Input):
    certificate_kind: CertificateKind = "IAPP"
    track: Line = Field("", description="One of its type's `track_names`. Default: all of them")


class SurveyRequest(OfCertificate):
    kind: Kind
    note: Prose = ""
    partial: Flag = Field(False, description="For an additional survey or one after a conversion")


class Schedule(Input):
    """A surveyor or place that is left out is cleared."""

    scheduled_for: Day
    surveyor_id: Id | None = None
    place: Line = ""

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        surveyor = look_up(User.objects.all(), given.pop("surveyor_id", None), "surveyor_id")
        return given | {"surveyor": surveyor}


class Booking(Schedule, SurveyRequest):
    pass


class Start(Input):
    started_on: Day | None = Field(None, description="Default: today")


class Examined(Input):
    id: Id
    result: Result | None
    note: Prose = ""


class Checklist(Input):
    items: tuple[Examined, ...] = Field(max_length=200, description="Others stay as they are")

    def arguments(self) -> dict[str, Any]:
        results = {item.id: (item.result or "", item.note) for item in self.items}
        if len(results) < len(self.items):
            raise InvalidInput({"items": "an item is given twice"})
        return {"results": results}


class Completion(Input):
    completed_on: Day
    kind: Kind | None = Field(
        None, description="Turns an annual into an intermediate survey, or back"
    )
    new_anniversary: Day | None = Field(None, description="After an early survey (9.8)")
    revalidation_reason: Prose = Field("", description="After a missed window; takes a certifier")
    remarks: Prose = ""


class SurveyOfOthers(Completion, OfCertificate):
    kind: Kind
    place: Line = ""


class IncidentReport(Input):
    kind: IncidentKind
    occurred_on: Day
    description: Reason
    partial: Flag = Field(True, description="A partial survey will do")
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[Number, Field(ge=-180, le=180)] | None = None


class NewFinding(Input):
    regulation: Line = Field("", description="Under Annex VI, required: that of its checklist item")
    severity: Severity
    description: Reason
    due_on: Day


class NewCondition(Input):
    description: Reason
    due_on: Day
    certificate_kind: CertificateKind = "CLASS"
    severity: Annotated[str, one_of(models.Finding.WITHOUT_SURVEY)] = "condition"
    raised_on: Day | None = Field(None, description="Default: today")
    regulation: Line = Field("", description="The issuer's own reference")


class Postponement(WithReason):
    due_on: Day


class Done(Input):
    note: Reason
