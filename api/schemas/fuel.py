"""Fuel reports as the API takes and gives them."""

from datetime import date
from typing import Any

from pydantic import Field, field_validator

from api.schemas.common import Input, Known, Line, Output, Prose, among
from fuel import models
from regulations.efficiency.checking import Day
from regulations.fuel.assessment import Outcome


class Statement(Output):
    id: int
    number: Known
    issued_on: date
    expires_on: date | None
    issuer: Known


class FuelWarning(Output):
    field: str
    text: str


class FuelReport(Output):
    id: int
    ship_id: int
    year: int = Field(description="That the data cover")
    kind: str = among(models.FuelReport.Kind)
    start: date
    end: date
    state: str = among(models.FuelReport.State)
    figures: dict[str, Any] = Field(description="Empty where only others' rating is recorded")
    warnings: list[FuelWarning]
    outcome: Known = among(Outcome)
    attained_before_corrections: float | None = Field(validation_alias="before_corrections")
    attained_cii: float | None = Field(validation_alias="attained", description="Of her whole year")
    required_cii: float | None = Field(validation_alias="required")
    rating: Known = Field(description="A to E; it stands once the report is verified")
    reported_on: date
    returned_on: date | None
    return_reason: Known
    verified_on: date | None
    verified_by: Known
    note: Known
    recorded: bool = Field(description="Verified by others, and only recorded here")
    corrects_id: int | None
    statement: Statement | None = Field(validation_alias="standing_statement")
    sent_to_imo_on: date | None

    @field_validator("warnings", mode="before")
    @classmethod
    def _named(cls, pairs: Any) -> Any:
        return [{"field": field, "text": text} for field, text in pairs]


class NewFuelReport(Input):
    data: dict[str, Any] = Field(
        description="The keys of POST /cii, with the rest of appendix IX. The register fills in "
        "her particulars, and the period is the year's last unless start and end are given",
        examples=[{"year": 2025, "distance": 60000, "fuels": [{"fuel": "hfo", "tonnes": 6400}]}],
    )
    reason: Prose = Field("", description="Needed to correct a report that is verified")


class Verification(Input):
    note: Prose = Field("", description="Why it passes. Needed if it raises warnings")


class StatementIssue(Input):
    place: Line = ""


class RecordedStatement(Input):
    year: int = Field(strict=True, ge=2000, le=2100)
    end: Day | None = Field(None, description="The last day of a part-year")
    rating: Line = ""
    attained: float | None = Field(None, strict=True, allow_inf_nan=False)
    issuer: Line = ""
    number: Line = ""
    issued_on: Day | None = None
    expires_on: Day | None = None


class NewPlan(Input):
    revision: Line = Field(description="Of her SEEMP Part III")
    cause: Prose
    measures: Prose
    responsible: Line
    earlier_measures: Prose = ""


class Sending(Input):
    note: Prose = ""
