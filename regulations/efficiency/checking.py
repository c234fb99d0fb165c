"""Strict reading of calculator input: every fault at once, each naming its field."""

import re
from collections.abc import Mapping
from datetime import date
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from regulations.reasons import Refusal

FAULTS_SHOWN = 20


class InvalidInput(Refusal):
    """Raised for faulty input.

    `faults` maps each field's path, such as `main_engines[0].sfc`, to what is wrong with it.
    """

    def __init__(self, faults: Mapping[str, str]) -> None:
        lines = [f"{path}: {fault}" for path, fault in faults.items()]
        if len(lines) > FAULTS_SHOWN:
            lines[FAULTS_SHOWN:] = [f"and {len(lines) - FAULTS_SHOWN} more"]
        super().__init__("; ".join(lines), field=next(iter(faults)))
        self.faults = dict(faults)


class Strict(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)


def between(low: float, high: float, description: str) -> Any:
    """Declare a field for a real number: not text, true or NaN.

    The limits are wider than any ship afloat needs.
    """
    return Field(strict=True, allow_inf_nan=False, ge=low, le=high, description=description)


def _day(value: object) -> date:
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\d", value.strip()):
        try:
            value = date.fromisoformat(value.strip())
        except ValueError:
            raise ValueError("must be a day of the calendar") from None
    if not isinstance(value, date):
        raise ValueError("must be a date written as 2027-03-15")
    if not 1800 <= value.year <= 2100:
        raise ValueError("must lie between the years 1800 and 2100")
    return value


def _code(value: object) -> object:
    return re.sub(r"[ -]", "_", value.strip().lower()) if isinstance(value, str) else value


AnyCase = BeforeValidator(_code)
Day = Annotated[date, BeforeValidator(_day)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, Field(strict=True, min_length=1, max_length=200, pattern=r"^[^\x00-\x1f]*$")]
Model = TypeVar("Model", bound=Strict)

_FAULTS = {
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "greater_than_equal": "must be at least {ge:,.10g}",
    "less_than_equal": "must be at most {le:,.10g}",
    "bool_type": "must be true or false",
    "string_type": "must be text",
    "string_too_short": "must not be empty",
    "string_too_long": "must be at most {max_length} characters long",
    "string_pattern_mismatch": "must be one line of text",
    "tuple_type": "must be a list",
    "too_long": "must hold at most {max_length} entries",
    "model_type": "must be an object",
    "enum": "must be one of {expected}",
    "literal_error": "must be one of {expected}",
    "value_error": "{error}",
}


def read(model: type[Model], data: object) -> Model:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        faults = {field_path(each["loc"]): fault_in_words(model, each) for each in error.errors()}
        raise InvalidInput(faults) from None


def field_path(location: tuple[int | str, ...]) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step[:60]}" for step in location)
    return "".join(steps).removeprefix(".") or "ship"


def fault_in_words(model: type[Strict], error: ErrorDetails) -> str:
    if error["type"] == "missing":
        return "is missing"
    if error["type"] == "extra_forbidden":
        *parents, key = error["loc"]
        near = get_close_matches(str(key)[:60].lower(), _keys(model, parents), n=1)
        return "is not a known key" + (f" (did you mean {near[0]}?)" if near else "")
    template = _FAULTS.get(error["type"])
    fault = template.format(**error.get("ctx", {})) if template else error["msg"]
    given = error["input"]
    if isinstance(given, str | float) or (isinstance(given, int) and abs(given) < 10**18):
        return f"{fault}, not {given!r:.40}"
    return fault


def _keys(model: Any, parents: list[int | str]) -> list[str]:
    for step in parents:
        if isinstance(step, str):
            annotation = model.model_fields[step].annotation
            model = (get_args(annotation) or [annotation])[0]
    return list(model.model_fields)
