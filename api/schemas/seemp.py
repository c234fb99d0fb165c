"""SEEMP verifications as the API gives them, and the bodies that change them."""

from datetime import date
from typing import Annotated, Any

from pydantic import Field, model_validator

from api.schemas.common import Input, Known, Line, Output, Prose, among, one_of
from api.schemas.ships import ShipName
from regulations.efficiency.checking import Day, Flag
from regulations.efficiency.seemp import Part, includes_2025_revision
from surveys import models

PartName = Annotated[str, one_of(Part)]


class SeempVerification(Output):
    id: int
    ship: ShipName
    part: str = among(Part)
    state: str = among(models.SeempVerification.State)
    revision: Known = Field(description="Of the plan, as its cover names it")
    verified_on: date | None
    verified_by: Known
    first_year: int | None = Field(description="Part III: the first of its three years")
    covers_2025_revision: bool | None = Field(
        description="A verified Part II: it is so marked, or was verified since 2026"
    )
    confirmation_id: int | None = Field(description="Parts II and III: see /certificates")

    @model_validator(mode="before")
    @classmethod
    def _derive(cls, record: models.SeempVerification) -> dict[str, Any]:
        covers = None
        if record.part == Part.FUEL_DATA and record.verified_on:
            covers = includes_2025_revision(record.verified_on, marked=record.covers_2025_revision)
        shown = {name: getattr(record, name) for name in cls.model_fields}
        return shown | {"covers_2025_revision": covers}


class VerifiedPlan(Input):
    part: PartName
    revision: Line = Field("", description="Default: that of the plan handed in")
    verified_on: Day | None = Field(None, description="Default: today")
    first_year: Annotated[int, Field(strict=True, ge=1, le=9999)] | None = Field(
        None, description="Part III: the first of its three years"
    )
    verified_by: Line = Field("", description="Only to record another body's verification")
    confirmation_number: Line = Field("", description="Of that body's confirmation")
    covers_2025_revision: Flag = Field(False, description="For a Part II from before 2026")


class RevisionMark(Input):
    covers_2025_revision: Flag = Field(True, description="False takes the mark back")
    reason: Prose = ""
