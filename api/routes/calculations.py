"""The calculators. They store nothing, so any token may use them."""

from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from ninja import Query, Router
from pydantic import Field

from api.paging import Parameters
from api.schemas import calculations as schemas
from regulations.annex_i.loading import Loading, read_loading
from regulations.annex_i.special_area import in_special_area
from regulations.annex_i.stability import assess
from regulations.efficiency.calculator import ShipInput, calculate
from regulations.efficiency.checking import Day

router = Router(tags=["Calculations"])


class Position(Parameters):
    lat: float = Field(ge=-90, le=90, allow_inf_nan=False, description="Degrees north")
    lon: float = Field(ge=-180, le=180, allow_inf_nan=False, description="Degrees east")
    on: Day | None = Field(None, description="Default: today")


@router.post("/eedi", response=schemas.EediResult)
def calculate_eedi(request: HttpRequest, body: ShipInput) -> Any:
    """The attained and required EEDI and EEXI of one ship, as `sextant eedi` reads her."""
    return calculate(body.model_dump(exclude_unset=True), timezone.localdate())


@router.post("/stability", response=schemas.StabilityResult)
def check_stability(request: HttpRequest, body: Loading) -> Any:
    """Annex I regulation 25A, as `sextant stability`. A failed criterion is a result."""
    return assess(read_loading(body.model_dump()))


@router.get("/special-area", response=schemas.SpecialArea)
def check_special_area(request: HttpRequest, at: Query[Position]) -> Any:
    """The North West European waters are the only special area checked."""
    verdict = in_special_area(at.lat, at.lon, at.on or timezone.localdate())
    return {"north_west_european_waters": verdict.applies}
