from typing import Any

from pydantic import Field

from api.schemas.common import Output


class CiiResult(Output):
    """What `sextant cii --format json` prints. A value is null where `outcome` says why."""

    name: str | None
    year: int
    attained_cii: float | None
    attained_before_corrections: float | None
    required_cii: float | None
    boundaries: list[float] | None = Field(description="A/B, B/C, C/D and D/E")
    rating: str | None = Field(description="A to E")
    outcome: str = Field(description="rated, not_rated or not_yet_set")
    regulation: str
    reason: str
    metric: str | None = Field(description="AER or cgDIST")
    unit: str | None
    co2_tonnes: float
    missing: list[str]
    warnings: list[str]
    terms: list[dict[str, Any]] = Field(description="Every intermediate term, with its evidence")
    projection: dict[str, Any] | None = Field(description="To 2030, if her CII stays as it is")
