"""Which column holds which field of a record, for the export and the import alike."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from math import isclose
from typing import Any, TypeVar

from django.db import models

from exchange.importing.entries import shown
from exchange.importing.exact_text import tidy
from exchange.importing.occurrences import nth, number_occurrences, occurrence
from regulations.reasons import Refusal

M = TypeVar("M", bound=models.Model)
Row = dict[str, Any]


@dataclass(frozen=True)
class Layout:
    # Each column, with its field.
    columns: Mapping[str, str]
    # The columns that tell one of a ship's records from another, unless they are identical.
    key: tuple[str, ...] = ()

    def row(self, record: models.Model) -> Row:
        return {column: getattr(record, name) for column, name in self.columns.items()}

    def rows(self, records: list[M]) -> list[tuple[M, Row]]:
        pairs = [(record, self.row(record)) for record in records]
        number_occurrences([row for _record, row in pairs], self.identity)
        return pairs

    def fields(self, row: Mapping[str, Any]) -> dict[str, Any]:
        return {name: row[column] for column, name in self.columns.items() if column in row}

    def identity(self, row: Mapping[str, Any]) -> Hashable:
        return tuple(folded(row.get(column)) for column in self.key)

    def find(self, records: Iterable[M], row: Mapping[str, Any]) -> M | None:
        wanted = self.identity(row)
        matches = [record for record in records if self.identity(self.row(record)) == wanted]
        return nth(matches, occurrence(row))

    def column_of(self, name: str) -> str:
        """Return the column for a model field, such as the one that a refusal names."""
        return next((column for column, ours in self.columns.items() if ours == name), name)


def folded(value: Any) -> Any:
    return " ".join(tidy(value).casefold().split()) or None if isinstance(value, str) else value


def agree(given: Any, stored: Any) -> bool:
    if isinstance(given, float) and isinstance(stored, int | float):
        # A workbook keeps one digit fewer than a calculated value has.
        return isclose(given, stored, rel_tol=1e-9)
    if isinstance(given, str) and isinstance(stored, str):
        return tidy(given) == tidy(stored)
    return bool(given == stored or not (given or stored))


def check_agrees(
    what: object, row: Mapping[str, Any], stored: Row, *, but: Collection[str] = ()
) -> None:
    """Refuse a row that contradicts the stored record.

    An import only adds records. Changing one takes the roles and checks of its page.
    """
    for column, value in stored.items():
        if column in row and column not in but and not agree(row[column], value):
            raise Refusal(
                f"{what} is on record with “{shown(value) or 'nothing'}”. "
                "An import does not change it: do that on the ship's page.",
                field=column,
            )


def check_given(row: Mapping[str, Any], *columns: str) -> None:
    for column in columns:
        if column not in row:
            raise Refusal("This is needed.", field=column)


CERTIFICATE = Layout(
    {name: name for name in ("kind", "number", "issued_on")}, key=("kind", "number", "issued_on")
)
# What else tells apart the certificates of a kind that she may hold several of.
SEVERAL = ("title", "expires_on", "series")
INDEX = Layout(
    {
        "number": "number",
        "issued_on": "verified_on",
        "issuer": "verified_by",
        "attained": "attained",
        "required_when_verified": "required",
        "phase_when_verified": "phase",
    },
    key=("number", "issued_on"),
)
_PLAN = {
    "number": "revision",
    "issuer": "verified_by",
    "plan_paragraph": "regulation",
    "plan_deficient_on": "deficient_on",
    "plan_deficiency": "deficiency",
}
VERIFIED_PART_I = Layout(
    {**_PLAN, "issued_on": "verified_on", "plan_raised_on": "raised_on"},
    key=("number", "issued_on"),
)
PLAN = Layout(
    {
        **_PLAN,
        "issued_on": "raised_on",
        "plan_verified_on": "verified_on",
        "first_year": "first_year",
    },
    key=("issued_on",),
)
CONVERSION = Layout(
    {
        "issued_on": "started_on",
        "conversion_work": "description",
        "conversion_contract_on": "contract_date",
        "treated_as_newly_built": "newly_built",
        "conversion_decision": "decision",
        "conversion_survey": "survey_kind",
        "conversion_paragraph": "regulation",
        "conversion_consequence": "consequence",
    },
    key=("issued_on",),
)
WAIVER = Layout(
    {"issued_on": "granted_on", "waiver_grounds": "reason", "ended_on": "ended_on"},
    key=("issued_on",),
)
INCIDENT = Layout(
    {
        "reported_incident": "kind",
        "incident_occurred_on": "occurred_on",
        "incident_account": "description",
        "incident_reported_by": "reported_by",
        "incident_latitude": "latitude",
        "incident_longitude": "longitude",
    }
)
FINDING = Layout(
    {
        "finding_text": "description",
        "finding_severity": "severity",
        "finding_regulation": "regulation",
        "finding_raised_on": "raised_on",
        "finding_due_on": "due_on",
        "finding_closed_on": "closed_on",
        "finding_stage": "state",
        "finding_certificate": "certificate_kind",
    },
    key=("finding_raised_on", "finding_regulation", "finding_text"),
)
VISIT = Layout(
    {
        "visit_first_day": "first_day",
        "visit_last_day": "last_day",
        "visit_port": "place",
        "visit_society": "society",
        "visit_docks": "docks",
        "visit_booked_on": "booked_on",
        "visit_stage": "state",
        "visit_closed_on": "closed_on",
    },
    key=("visit_first_day", "visit_last_day", "visit_port", "visit_society", "visit_stage"),
)
TASK = Layout(
    {
        "task_duty": "kind",
        "task_text": "reason",
        "task_regulation": "regulation",
        "task_raised_on": "raised_on",
        "task_due_on": "due_on",
        "task_done_on": "done_on",
        "task_done_note": "note",
    },
    key=("task_duty", "task_raised_on", "task_text"),
)
STABILITY_CHECK = Layout(
    {
        "completed_on": "checked_on",
        "stability_passed": "passed",
        "stability_curves": "reference",
        "stability_checked_by": "checked_by",
    },
    key=("completed_on", "stability_curves"),
)
