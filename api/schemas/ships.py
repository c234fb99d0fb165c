"""Ships as the API gives them, and the bodies that change them."""

from datetime import date, datetime
from typing import Annotated, Any

from django.utils import timezone
from pydantic import AliasPath, Field, computed_field

from api.schemas.common import (
    FlagCode,
    Id,
    Input,
    Known,
    Line,
    Number,
    Output,
    Prose,
    Reason,
    among,
    look_up,
    one_of,
)
from regulations.certificates.standing import Status
from regulations.efficiency.checking import Day, Flag
from regulations.particulars import Propulsion, ShipType, TankerKind
from ships import models
from surveys.models import MayTrade

TypeCode = Annotated[str, one_of(ShipType)]
KindCode = Annotated[str, one_of(TankerKind)]
PropulsionCode = Annotated[str, one_of(Propulsion)]


class ShipName(Output):
    id: int
    imo: Known
    name: str


class Company(Output):
    id: int
    name: str


class Ship(ShipName):
    official_number: Known
    call_sign: Known
    flag: str | None = Field(validation_alias="flag_id", description="ISO 3166 code")
    port_of_registry: Known
    company: Company | None
    company_since: date | None = Field(description="Her last change of company, if one is known")
    ship_type: Known = among(ShipType)
    other_type: Known
    tanker_kind: Known = among(TankerKind)
    gross_tonnage: float | None
    deadweight: float | None
    propulsion: Known = among(Propulsion)
    contract_date: date | None
    no_contract: bool
    keel_date: date | None
    delivery_date: date | None
    year_built: int | None
    declared_eedi: float | None = Field(description="As reported by others, and unverified")
    domestic_only: bool
    polar_category_a: bool
    opted_in: bool
    state: str = among(models.Ship.State)
    revision: int = Field(description="Rises with each change to her or her records: her ETag")
    iapp_valid_until: date | None = Field(validation_alias=AliasPath("standing", "valid_until"))
    iee_status: str = Field(validation_alias=AliasPath("standing", "iee"))
    certificates_needed: dict[str, bool] = Field(description="The office's marks, by kind")
    standing: Any = Field(exclude=True)

    @computed_field(description=f"Today. One of: {', '.join(Status)}")  # type: ignore[prop-decorator]
    @property
    def iapp_status(self) -> str:
        return str(self.standing.iapp_on(timezone.localdate()))

    @computed_field(description=f"Today. One of: {', '.join(MayTrade)}")  # type: ignore[prop-decorator]
    @property
    def may_trade(self) -> str:
        return str(self.standing.may_trade_on(timezone.localdate()))


class HistoryEntry(Output):
    id: int
    revision: int
    at: datetime
    actor_name: str
    event: str
    summary: str
    reason: str
    changes: dict[str, Any] = Field(description="Each label, with its old and new value in words")


class Particulars(Input):
    """Null is "not known". An edit leaves alone whatever is not given."""

    name: Line = ""
    imo: Annotated[str, Field(pattern=r"^[0-9]{7}$", examples=["9074729"])] | None = None
    official_number: Line | None = None
    call_sign: Line | None = None
    flag: FlagCode | None = None
    port_of_registry: Line | None = None
    company_id: Id | None = None
    company_since: Day | None = Field(
        None, description="Default: today, if her company changes. Null for a mere correction"
    )
    ship_type: TypeCode | None = None
    other_type: TypeCode | None = None
    tanker_kind: KindCode | None = None
    gross_tonnage: Number | None = None
    deadweight: Number | None = None
    propulsion: PropulsionCode | None = None
    contract_date: Day | None = None
    no_contract: Flag = False
    keel_date: Day | None = None
    delivery_date: Day | None = None
    year_built: Annotated[int, Field(strict=True, ge=1800, le=2100)] | None = None
    declared_eedi: Number | None = None
    domestic_only: Flag = False
    polar_category_a: Flag = False
    opted_in: Flag = False

    def arguments(self) -> dict[str, Any]:
        given = super().arguments()
        for name, value in given.items():
            if value is None and not models.Ship._meta.get_field(name).null:
                given[name] = ""
        if "flag" in given:
            given["flag"] = _flag(self.flag)
        if "company_id" in given:
            given["company"] = look_up(
                models.Company.objects.all(), given.pop("company_id"), "company_id"
            )
        return given


class NewShip(Particulars):
    """She needs a name, and an IMO number, official number or call sign."""

    name: Line
    under_construction: Flag = False


class ShipEdit(Particulars):
    reason: Prose = ""


class Remark(Input):
    reason: Prose = ""


class Delivery(Input):
    delivered_on: Day


class Withdrawal(Input):
    on: Day
    reason: Reason


class FlagChange(Remark):
    flag: FlagCode
    on: Day
    port_of_registry: Line = ""
    official_number: Line = ""
    call_sign: Line = ""

    def arguments(self) -> dict[str, Any]:
        return super().arguments() | {"flag": _flag(self.flag)}


class FlagChangeVoiding(Input):
    on: Day = Field(description="The day of the change, so that a retry cannot void an earlier one")
    reason: Reason


def _flag(code: str | None) -> Any:
    return look_up(models.Flag.objects.all(), code and code.upper(), "flag")
