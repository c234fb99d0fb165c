"""Version 1 of the API, and its OpenAPI description."""

from typing import Any

from django.http import Http404, HttpRequest
from ninja import NinjaAPI, Swagger
from ninja.errors import HttpError, ValidationErrorContext
from ninja.operation import Operation
from ninja.parser import Parser

from api.access import Token
from api.problems import PROBLEMS, Problem, answer
from api.routes import (
    calculations,
    certificates,
    cii,
    documents,
    findings,
    fuel,
    office,
    scans,
    seemp,
    ships,
    standing,
    surveys,
    types,
    visits,
)
from common.json_input import parse_json
from regulations.efficiency.checking import InvalidInput, fault_in_words, field_path

DESCRIPTION = """
Ships, their standing, surveys and certificates under MARPOL Annex VI, through the same checks and
roles as the pages. Make a token under [API tokens](/tokens/), then press **Authorize**.

- Dates are written 2027-03-15, and every period includes its last day.
- A list comes a page at a time: follow *next*. Repeat a filter to accept any of its values.
- Lists keep to Annex VI. Ask for her other certificates with *certificate=KIND* or *all*.
- A record's ETag is its ship's revision. Send it back in If-Match; PATCH requires it.
- A refusal is a 409 that names the cause, and the regulation where one forbids it.
"""
ETAG = {"description": "The ship's revision, for If-Match", "schema": {"type": "string"}}


class StrictJson(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return parse_json(request.body)


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__

    def validation_error_from_error_contexts(
        self, error_contexts: list[ValidationErrorContext[Any]]
    ) -> Any:
        """Word validation errors as the commands do, without the view's parameter name."""
        faults = {}
        for context in error_contexts:
            model: Any = context.model
            for error in context.pydantic_validation_error.errors():
                fault, pattern = (
                    fault_in_words(model, error),
                    error.get("ctx", {}).get("pattern", ""),
                )
                if pattern and not pattern.startswith("^[^"):
                    fault = f"is not in the right form, {pattern}"
                faults[field_path(error["loc"][1:] or error["loc"])] = fault
        return InvalidInput(faults)

    def get_openapi_schema(self, **kwargs: Any) -> Any:
        """Build the OpenAPI description, adding the failures of each operation."""
        schema = super().get_openapi_schema(**kwargs)
        schema["components"]["schemas"]["Problem"] = Problem.model_json_schema()
        content = {"application/json": {"schema": {"$ref": "#/components/schemas/Problem"}}}
        for path, operations in schema["paths"].items():
            for method, operation in operations.items():
                operation["summary"] = _sentence(operation["operationId"])
                for success in operation["responses"].values():
                    if _has_etag(path, operation["operationId"]):
                        success["headers"] = {"ETag": ETAG}
                for status in _failures(path, method):
                    described = {"description": PROBLEMS[status][1], "content": content}
                    operation["responses"][status] = described
        return schema


def _sentence(name: str) -> str:
    acronyms = ("iapp", "iee", "eedi", "cii", "pdf")
    return " ".join(w.upper() if w in acronyms else w for w in name.capitalize().split("_"))


def _has_etag(path: str, name: str) -> bool:
    about_one = "{id}" in path or name == "register_ship"
    return about_one and not path.endswith(("/history", "/pdf", "/report", "/scan"))


def _failures(path: str, method: str) -> list[int]:
    statuses = {401, 403, 422, 429, 503}
    if method != "get":
        statuses |= {400, 409, 413}
    if "{id}" in path:
        statuses |= {404} if method == "get" else {404, 412}
    if method == "patch":
        statuses.add(428)
    if path.endswith(("/pdf", "/report", "/scan", "/proposals")):
        statuses.add(409)
    return sorted(statuses)


api = Api(
    title="Sextant API",
    version="1",
    description=DESCRIPTION,
    urls_namespace="api-v1",
    auth=Token(),
    parser=StrictJson(),
    # Swagger UI would otherwise send the description to a validator on another host.
    docs=Swagger(settings={"validatorUrl": None, "defaultModelsExpandDepth": 0}),
)
for kind in (Exception, Http404, HttpError):
    api.add_exception_handler(kind, answer)
for module in (
    ships,
    standing,
    surveys,
    visits,
    findings,
    certificates,
    scans,
    types,
    documents,
    seemp,
    fuel,
    calculations,
    cii,
    office,
):
    api.add_router("", module.router)
