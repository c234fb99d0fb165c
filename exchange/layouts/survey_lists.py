"""A list of the surveys of all of a ship's certificates, of which only Annex VI's are read."""

# ruff: noqa: SIM905
import re
from collections.abc import Iterable, Iterator

from common.reading.cells import words
from exchange.importing.record_fields import SURVEY_ROW_KINDS
from exchange.layouts.certificate_lists import UNREMARKED
from exchange.layouts.rows import FOLLOWED, ListRow, kind_named
from exchange.layouts.survey_names import split_survey
from regulations.certificates.names import suggest

OTHERS = "Surveys of other certificates"
_OF_CLASS = frozenset(
    "docking drydock drydocking dock bottom tailshaft shaft boiler special hull machinery".split()
)
_NOT_SURVEYS = ("finding", "task", "stability check")
_SEVERAL = re.compile(r"[,;/&+\n]|\band\b", re.IGNORECASE)


def ours_only(rows: Iterable[ListRow]) -> Iterator[ListRow]:
    """Mark the rows that are about another certificate."""
    for row in rows:
        if not row.in_table or not (row.dated or row.ship or len(row.filled) > 1):
            row.left_out = UNREMARKED
        elif not row.fault:
            _sort(row)
        yield row


def _sort(row: ListRow) -> None:
    text, column = row.text("kind"), row.text("certificate")
    known = SURVEY_ROW_KINDS.knows(text)
    if " ".join(words(text)) in _NOT_SURVEYS and not column:
        return
    survey = None if known else split_survey(text)
    within = "" if known else survey.certificate if survey else text
    if (beside := split_survey(column)) and not kind_named(column):
        column = beside.certificate or column
    named = [_kind(name) for name in (column, within) if name]
    if not column and "certificate" in row.values and not (_kind(within) or "iapp" in words(text)):
        row.fault = "Say which certificate the survey was for, such as IAPP."
    elif (column and named[0] not in FOLLOWED) or (within and _is_other(within)):
        row.left_out, row.values["certificate"] = OTHERS, column or within
        if like := suggest(column):
            cause = f"This name is not known, so the row is left out. If it is the {like}"
            row.warning = "certificate", f"{cause} certificate itself, write {like}."
    elif "IEE" in named:
        _as_efficiency_survey(row, text)
    elif survey and not survey.ahead and _kind(within) == "IAPP":
        row.values["kind"] = survey.kind


def _kind(name: str) -> str:
    """Return the certificate named, or "IAPP" if it is one of several: "IOPP, IAPP"."""
    kinds = [kind_named(piece.strip()) for piece in _SEVERAL.split(name) if piece.strip()]
    return kind_named(name) or ("IAPP" if "IAPP" in kinds and all(kinds) else "")


def _is_other(name: str) -> bool:
    kind = _kind(name)
    return kind not in FOLLOWED if kind else not _OF_CLASS.isdisjoint(words(name))


def _as_efficiency_survey(row: ListRow, text: str) -> None:
    """Read a row as a survey for the IEE certificate, which has no annual or renewal survey."""
    survey = split_survey(text)
    if survey and survey.kind == "initial":
        row.values["kind"] = "iee_initial"
    elif survey and not (SURVEY_ROW_KINDS.knows(text) and "conversion" in words(text)):
        row.left_out, row.values["certificate"] = OTHERS, "IEE"
