"""Base classes and field types that the other schemas share."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

from django.db.models import QuerySet
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetPydanticSchema,
)
from pydantic_core import PydanticCustomError, core_schema

from regulations.certificates.table import TYPES
from regulations.efficiency.checking import InvalidInput, Strict

LARGEST_ID = 2**63 - 1

Id = Annotated[int, Field(strict=True, ge=1, le=LARGEST_ID)]
Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Line = Annotated[str, Field(max_length=200, pattern=r"^[^\x00-\x1f]*$")]
Prose = Annotated[str, Field(max_length=5000, pattern=r"^[^\x00]*$")]
Reason = Annotated[Prose, Field(min_length=1)]
FlagCode = Annotated[str, Field(pattern=r"^[A-Za-z]{2}$", examples=["MT"])]
# What is not known is null, though the register stores it as empty text.
Known = Annotated[str | None, BeforeValidator(lambda text: text or None)]


def one_of(values: Iterable[Any]) -> GetPydanticSchema:
    """Limit text to a model's choices, without an enum whose name would clash in OpenAPI."""
    return GetPydanticSchema(lambda *_: core_schema.literal_schema([str(v) for v in values]))


def kind_in(table: Callable[[], Iterable[str]]) -> AfterValidator:
    """Limit text to the kinds that `table` gives when the request comes."""

    def check(kind: str) -> str:
        if kind not in (kinds := list(table())):
            raise PydanticCustomError("unknown_kind", f"must be one of {', '.join(kinds)}")
        return kind

    return AfterValidator(check)


CertificateKind = Annotated[
    str,
    kind_in(lambda: TYPES),
    Field(description="A `kind` of /certificate-types", examples=["LOAD_LINE"]),
]


def among(values: Iterable[Any]) -> Any:
    """Describe a choice in a response without closing it, as later releases may add to it."""
    return Field(description=f"One of: {', '.join(map(str, values))}")


def look_up(rows: QuerySet[Any], key: int | str | None, field: str) -> Any:
    if key is None:
        return None
    if found := rows.filter(pk=key).first():
        return found
    raise InvalidInput({field: f"there is no {rows.model._meta.verbose_name} {key}"})


class Input(Strict):
    """A body whose fields are named like the parameters of its service."""

    def arguments(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


class WithReason(Input):
    reason: Reason


class Output(BaseModel):
    model_config = ConfigDict(from_attributes=True)
