"""The results of the calculators."""

from typing import Any

from pydantic import ConfigDict, Field

from api.schemas.common import Output

VERDICTS = "complies, fails, not_required or cannot_tell"


class EediResult(Output):
    """What `sextant eedi --format json` prints. An index is null where it does not apply."""

    model_config = ConfigDict(extra="allow")

    name: str | None
    attained_eedi: float | None
    required_eedi: float | None
    phase: int | None
    verdict: str = Field(description=f"Of the EEDI and minimum propulsion power: {VERDICTS}")
    attained_eexi: float | None
    required_eexi: float | None
    eexi_verdict: str = Field(description=VERDICTS)
    missing: list[str]
    warnings: list[str]
    applies: list[dict[str, Any]]
    eedi: dict[str, Any] = Field(description="Every intermediate term")
    eexi: dict[str, Any]


class Criterion(Output):
    key: str
    name: str
    value: float
    limit: float
    margin: float
    unit: str
    passed: bool
    regulation: str
    note: str


class JudgedCondition(Output):
    name: str
    at_sea: bool
    passed: bool
    criteria: list[Criterion]
    warnings: list[str]


class StabilityResult(Output):
    """What `sextant stability --format json` prints."""

    passed: bool
    conditions: list[JudgedCondition]
    method: str
    source: str


class SpecialArea(Output):
    north_west_european_waters: bool
