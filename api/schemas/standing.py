"""A ship's status and her due items, as the API gives them."""

from datetime import date

from pydantic import Field

from api.schemas.common import Input, Known, Line, Output, among
from api.schemas.ships import ShipName
from regulations.certificates.standing import Status
from regulations.certificates.windows import State
from regulations.efficiency.checking import Day
from surveys.models import DueKind, MayTrade


class Due(Output):
    kind: str = among(DueKind)
    opens: date | None
    due: date | None
    closes: date | None = Field(description="The last day, itself included")
    state: str = among(State)
    regulation: str
    reason: str


class DueOfCertificate(Due):
    track: Known = Field(description="Where its parts are surveyed apart")


class DueItem(DueOfCertificate):
    ship: ShipName
    title: str
    certificate_kind: Known = Field(description="The certificate whose cycle it belongs to, if any")
    key: str = Field(description="With the ship, names this duty even when its dates move")
    unconfirmed: bool = Field(description="Nobody knows yet whether the survey was held")
    survey_id: int | None = Field(description="The survey requested or booked for it")
    booked_for: date | None
    printed_opens: date | None
    printed_closes: date | None = Field(description="As its issuer printed it, if entered")
    finding_id: int | None
    task_id: int | None


class Standing(Output):
    status: str = among(Status)
    regulation: str
    reason: str


class IappStanding(Standing):
    valid_until: date | None
    number: str | None


class CertificateStatus(IappStanding):
    kind: str
    title: str
    followed: bool
    due: list[DueOfCertificate] = Field(description="In order of last day")


class ShipStatus(ShipName):
    """What `sextant status --format json` prints, with the ship's id and the day."""

    on: date
    iapp: IappStanding
    iee: Standing
    due: list[Due] = Field(description="What Annex VI and Annex I ask of her")
    may_trade: str = among(MayTrade)
    certificates: list[CertificateStatus] = Field(description="Each that is held or followed")


class PrintedRange(Input):
    item: Line = Field(description="The window's `key` in /due")
    opens: Day | None = None
    closes: Day | None = Field(description="Null removes the range")
