"""The CII calculator. Nothing is stored, so any token may use it."""

from typing import Any

from django.http import HttpRequest
from ninja import Router

from api.schemas.cii import CiiResult
from regulations.fuel.calculator import CiiInput, calculate

router = Router(tags=["Calculations"])


@router.post("/cii", response=CiiResult)
def calculate_cii(request: HttpRequest, body: CiiInput) -> Any:
    """The attained and required CII and the rating of one ship, as `sextant cii` reads her."""
    return calculate(body.model_dump(exclude_unset=True))
