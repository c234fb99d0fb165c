"""Visits as the API gives them, and the bodies that book and complete them."""

from datetime import date
from typing import Annotated, Any

from pydantic import AliasPath, BeforeValidator, Field

from api.schemas.common import (
    CertificateKind,
    Id,
    Input,
    Known,
    Line,
    Output,
    Prose,
    among,
    look_up,
    one_of,
)
from api.schemas.ships import ShipName
from api.schemas.surveys import Kind, Survey, Surveyor
from regulations.efficiency.checking import Day, Flag
from ships.models import User
from surveys import models
from surveys.proposals import Credit
from surveys.services import visits


class Visit(Output):
    id: int
    ship: ShipName
    state: str = among(models.Visit.State)
    first_day: date
    last_day: date
    place: Known
    surveyor: Surveyor
    society: Known = Field(description="Who attends in the office's place")
    docks: bool
    booked_on: date
    closed_on: date | None
    surveys: Annotated[list[Survey], BeforeValidator(lambda related: list(related.all()))] = Field(
        description="Of every certificate: read each one's `certificate_kind`"
    )


class Proposal(Output):
    certificate_kind: str
    track: Known
    kind: str
    kinds: list[str] = Field(description="All that it may be held as")
    title: str
    credit: str = among(Credit)
    days: list[date] | None = Field(description="The first and last day on which it counts")
    regulation: str = Field(validation_alias=AliasPath("reason", "paragraph"))
    reason: str = Field(validation_alias=AliasPath("reason", "text"))
    survey_id: int | None = Field(
        None, validation_alias=AliasPath("booking", "pk"), description="If already open"
    )


class VisitSurvey(Input):
    certificate_kind: CertificateKind
    kind: Kind
    track: Line = ""
    survey_id: Id | None = Field(None, description="Needed only for an additional survey")

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        survey = look_up(models.Survey.objects.all(), given.pop("survey_id", None), "survey_id")
        return given | {"booking": survey}


class Outcome(VisitSurvey):
    result: Annotated[str, one_of(visits.Result)] = "passed"
    completed_on: Day | None = Field(None, description="Default: the visit's last day")
    reason: Prose = Field("", description="Why it failed, or why a late survey revalidates")
    new_anniversary: Day | None = Field(None, description="After an early survey")


class Call(Input):
    first_day: Day
    last_day: Day | None = Field(None, description="Default: the first")
    place: Line = ""
    docks: Flag = Field(False, description="Her bottom can be inspected")


class VisitBooking(Call):
    surveyor_id: Id | None = None
    society: Line = Field("", description="An outside society, in place of a surveyor")
    surveys: tuple[VisitSurvey, ...] | None = Field(
        None, max_length=100, description="Default: all that it can credit; on a move, its own"
    )

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        if "surveyor_id" in given:
            given["surveyor"] = look_up(User.objects.all(), given.pop("surveyor_id"), "surveyor_id")
            given.setdefault("society", "")
        if self.surveys is not None:
            given["surveys"] = [visits.VisitSurvey(**each.arguments()) for each in self.surveys]
        return given


class WithOutcomes(Input):
    outcomes: tuple[Outcome, ...] = Field(max_length=100)

    def arguments(self) -> dict[str, Any]:
        outcomes = [visits.Outcome(**each.arguments()) for each in self.outcomes]
        return super().arguments() | {"outcomes": outcomes}


class VisitCompletion(WithOutcomes):
    first_day: Day | None = Field(None, description="Default: as booked")
    last_day: Day | None = Field(None, description="Default: as booked")


class VisitOfOthers(Call, WithOutcomes):
    society: Line
