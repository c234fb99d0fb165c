"""Certificates as the API gives them, and the bodies that change them."""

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
    Output,
    Prose,
    WithReason,
    among,
    look_up,
    one_of,
)
from api.schemas.ships import ShipName
from certificates import models
from certificates.models.certificate import TERMS
from certificates.verification.standing import public_standing
from regulations.certificates.extensions import GROUNDS
from regulations.certificates.table import TYPES
from regulations.efficiency.checking import Day, Flag
from surveys.services.certification import grounds_for_ending

Rows = BeforeValidator(lambda related: list(related.all()))
ENDING_GROUNDS = sorted({ground for type in TYPES.values() for ground in grounds_for_ending(type)})

Paragraph = Annotated[str, one_of(GROUNDS)]
Term = Annotated[str, one_of(["", *TERMS])]
Recordable = CertificateKind


class Endorsement(Output):
    kind: str = among(models.Endorsement.Kind)
    track: Known = Field(description="Where its parts are endorsed apart")
    completed_on: date
    new_anniversary: date | None
    revalidation_reason: Known
    place: Known
    signed_by: Known
    voided_on: date | None


class Extension(Output):
    paragraph: str = Field(description="Annex VI's, or its like paragraph for another certificate")
    regulation: str = Field(validation_alias="citation", description="Its own citation")
    granted_on: date
    until: date
    port: Known
    reason: Known
    voided_on: date | None


class Scan(Output):
    id: int
    name: str
    description: Known
    size: int
    sha256: str


class Certificate(Output):
    id: int
    ship: ShipName
    company_id: int | None = Field(
        description="Set on a company's own; `ship` is where it was entered"
    )
    kind: str = Field(description="A `kind` of /certificate-types, SEEMP2 or SEEMP3")
    title: str
    period_months: int | None
    number: str
    state: str = Field(
        description="What was done to it: issued, superseded, withdrawn, ceased, void"
    )
    status: str = Field(description="Today: valid, unconfirmed, lapsed, expired, or else its state")
    issued_on: date
    issue_date_presumed: bool = Field(description="The list that it came from gave none")
    valid_from: date
    expires_on: date | None = Field(description="As printed, without extensions")
    last_day: date | None = Field(description="The expiry with every extension")
    short_term: bool
    term: str = Field(description="full, interim, conditional or short_term")
    inspected_on: date | None = Field(
        description="After a change of flag, with the term carried on"
    )
    surveyed_on: date | None
    term_paragraph: Known = Field(description="The regulation that set the longest term")
    issuer: Known
    place: Known
    recorded: bool = Field(description="Issued by others, so there is no PDF")
    tracking_number: str | None
    ended_on: date | None
    ground: Known = among(models.Certificate.Ground)
    endorsements: Annotated[list[Endorsement], Rows]
    extensions: Annotated[list[Extension], Rows]
    scans: Annotated[list[Scan], Rows]

    @model_validator(mode="before")
    @classmethod
    def _derive(cls, record: models.Certificate) -> dict[str, Any]:
        return {name: getattr(record, name, None) for name in cls.model_fields} | {
            "title": record.title
            or (record.type.title if record.type.known else record.get_kind_display()),
            "status": public_standing(record, timezone.localdate()).status,
            "last_day": record.in_law().last_day(date.max) if record.expires_on else None,
            "tracking_number": None if record.recorded else record.tracking_number,
        }


class Issue(Input):
    issued_on: Day | None = Field(None, description="Default: today")
    place: Line = ""
    on_behalf_of: Line = Field("", description="The flag that asked for it (regulation 7)")


class IappIssue(Issue):
    expires_on: Day | None = Field(None, description="Default: the longest lawful term")
    special_circumstances: Prose = Field("", description="Why regulation 9.7 is used, if it is")
    term: Term = Field("", description="Default: as the expiry suggests")
    carry_on: Flag = Field(False, description="After a change of flag: keep her term")


class Reissue(WithReason):
    term: Term = Field("", description="Default: as it is")
    expires_on: Day | None = Field(None, description="For one that ends before her term")


class CertificateOfOthers(Input):
    kind: Recordable = "IAPP"
    number: Line = Field(description="May be empty beyond Annex VI")
    issued_on: Day
    expires_on: Day | None = None
    issuer: Line = ""
    surveyed_on: Day | None = None
    short_term: Flag = False
    term: Term = ""
    complete_history: Flag = Field(False, description="A window with no survey entered was missed")
    title: Line = Field("", description="Where she may hold several of the kind")
    period_months: int | None = Field(
        None, strict=True, ge=1, le=600, description="Sets the expiry"
    )
    replaces_id: Id | None = Field(None, description="Of several, the one that it follows")

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        replaced = given.pop("replaces_id", None)
        return given | {
            "replaces": look_up(models.Certificate.objects.all(), replaced, "replaces_id")
        }


class ScanRemoval(WithReason):
    scan_id: Id


class Ending(WithReason):
    on: Day = Field(description="The first day on which it is not valid")
    ground: Annotated[str, one_of(ENDING_GROUNDS)]


class NewExtension(WithReason):
    paragraph: Paragraph = Field(description="One of its type's `extensions`")
    until: Day | None = Field(None, description="Default: as long as the paragraph allows")
    granted_on: Day | None = Field(None, description="Default: today")
    port: Line = Field("", description="Regulation 9.5: the port of survey")


class Enforcement(WithReason):
    port_state: Line = Field("", description="The Party in whose port she lies, if any")
