"""What an import did, or would do, row by row."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

OUTCOMES = ("new", "changed", "unchanged", "repeated", "refused")
# Of each outcome, for the preview.
SAMPLE = 100
_FEW = 12
# What differs between two rows that are refused for one cause.
_PARTICULARS = re.compile(r"“[^”]*”|\d+ [A-Z][a-z]+ \d{4}|\S*\d\S*")


class Place(NamedTuple):
    sheet: str
    row: int
    # The ship or certificate, where the row has columns for several.
    part: str = ""

    def __str__(self) -> str:
        sheet = f" of sheet “{self.sheet}”" if self.sheet else ""
        return f"row {self.row}{sheet}" + (f" ({self.part})" if self.part else "")

    def as_json(self) -> dict[str, Any]:
        return {"sheet": self.sheet, "row": self.row} | ({"part": self.part} if self.part else {})


class Problem(NamedTuple):
    place: Place
    column: str
    value: str
    cause: str

    def __str__(self) -> str:
        column = f", column “{self.column}”" if self.column else ""
        value = f", value “{self.value}”" if self.value else ""
        return f"{self.place}{column}{value}: {self.cause}"

    def as_json(self) -> dict[str, Any]:
        return {**self.place.as_json(), "column": self.column, "value": self.value} | {
            "cause": self.cause
        }


@dataclass
class Report:
    kind: str
    # By index: each heading, and the column that it was read as, or "".
    columns: list[tuple[str, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)
    # An error refuses its row. A warning does not.
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    samples: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    saved: bool = False
    # The warnings that cost a list a row. Such rows are in the file of refused rows too.
    left_out: list[Problem] = field(default_factory=list)
    # The rows of each name that is not known or that the user has mapped, and what it is read as.
    name_counts: Counter[str] = field(default_factory=Counter)
    names: dict[str, str] = field(default_factory=dict)
    # The kinds in the file that the office did not follow, and whether it now does.
    unfollowed: list[str] = field(default_factory=list)
    followed: bool = False

    @property
    def ignored(self) -> list[str]:
        return [heading for heading, name in self.columns if heading and not name]

    def count(
        self, outcome: str, place: Place, what: str, changes: dict[str, list[str]] | None = None
    ) -> None:
        self.counts[outcome] += 1
        if self.counts[outcome] <= SAMPLE:
            # A list, because PostgreSQL does not keep the order of a JSON object's keys.
            listed = [(label, *change) for label, change in (changes or {}).items()]
            sample = {**place.as_json(), "what": what, "changes": listed}
            self.samples.setdefault(outcome, []).append(sample)

    def grouped_errors(self) -> list[list[Problem]]:
        """Group the errors by column and cause, whatever values the cause quotes."""
        groups: dict[tuple[str, str], list[Problem]] = {}
        for error in self.errors:
            cause = error.cause.removeprefix(error.value)
            groups.setdefault((error.column, _PARTICULARS.sub("", cause)), []).append(error)
        return list(groups.values())

    def examples(self, group: list[Problem], most: int) -> list[Problem]:
        """Give the first of a group. For a column that the file lacks, one is enough."""
        first = group[0]
        headings = {text for pair in self.columns for text in pair}
        if len(group) == 1 or not first.column or first.value or first.column in headings:
            return group[:most]
        return [first._replace(cause=f"The file has no such column. {first.cause}")]

    def grouped_warnings(self) -> list[list[Problem]]:
        """Group the warnings by column and cause: a file may have thousands of one kind."""
        groups: dict[tuple[str, str], list[Problem]] = {}
        for warning in self.warnings:
            groups.setdefault((warning.column, warning.cause), []).append(warning)
        found: list[list[Problem]] = []
        for group in groups.values():
            by_value: dict[str, list[Problem]] = {}
            for warning in group:
                by_value.setdefault(warning.value, []).append(warning)
            # Each unknown flag deserves its line; each of a thousand figures does not.
            found += by_value.values() if len(by_value) <= _FEW else [group]
        return found

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "saved": self.saved,
            **{outcome: self.counts[outcome] for outcome in OUTCOMES},
            "left_out": len({problem.place for problem in self.left_out}),
            "names": self.names,
            "not_followed": [] if self.followed else self.unfollowed,
            "columns": {heading: name for heading, name in self.columns if name},
            "ignored_columns": self.ignored,
            "notes": self.notes,
            "errors": [error.as_json() for error in self.errors],
            "warnings": [warning.as_json() for warning in self.warnings],
        }
