"""A list of the surveys of all of a ship's certificates: which certificate each row is for."""

# ruff: noqa: SIM905
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from common.reading.cells import words
from exchange.importing.record_fields import SURVEY_ROW_KINDS
from exchange.layouts.certificate_lists import UNREMARKED
from exchange.layouts.rows import FOLLOWED, ListRow, kind_named
from exchange.layouts.survey_names import split_survey
from regulations.certificates.names import suggest
from regulations.certificates.table import type_of

OTHERS = "Surveys that no certificate of Sextant's has"
_OF_CLASS = frozenset(
    "docking drydock drydocking dock bottom tailshaft shaft boiler special hull machinery".split()
)
_SEVERAL = re.compile(r"[,;/&+\n]|\band\b", re.IGNORECASE)


def ours_only(rows: Iterable[ListRow], strict: bool = False) -> Iterator[ListRow]:
    """Give each row its kind of certificate, or mark it as left out.

    In a `strict` file, which has Sextant's own headings, every fault is an error.
    """
    for row in rows:
        if not row.in_table or not (row.dated or row.ship or len(row.filled) > 1):
            row.left_out = row.left_out or UNREMARKED
        if row.fault or row.left_out:
            yield row
            continue
        for each in _one_for_each_certificate(row):
            _sort(each, strict)
            yield each


def _one_for_each_certificate(row: ListRow) -> list[ListRow]:
    """Split a row that names several: "IOPP, IAPP"."""
    name = row.text("certificate")
    pieces = [piece.strip() for piece in _SEVERAL.split(name) if piece.strip()]
    if kind_named(name) or len(pieces) < 2 or not all(map(kind_named, pieces)):
        return [row]
    return [replace(row, values=row.values | {"certificate": each}, part=each) for each in pieces]


def _sort(row: ListRow, strict: bool) -> None:
    text, column = row.text("kind"), row.text("certificate")
    known = SURVEY_ROW_KINDS.knows(text)
    if row.is_other_work and not column:
        return
    survey = None if known else split_survey(text)
    within = (
        "IAPP"
        if known and "iapp" in words(text)
        else ""
        if known
        else survey.certificate
        if survey
        else text
    )
    if (beside := split_survey(column)) and not kind_named(column):
        column = beside.certificate or column
    kinds = {kind_named(name) for name in (column, within) if name} - {""}
    kind = "IEE" if kinds == set(FOLLOWED) else min(kinds, default="IAPP")
    if not column and "certificate" in row.values and not kinds:
        row.fault = "Say which certificate the survey was for, such as IAPP."
    elif column and not kind_named(column):
        row.left_out, row.values["certificate"], row.unknown_name = OTHERS, column, column
        if like := suggest(column):
            cause = f"This name is not known, so the row is left out. If it is the {like}"
            row.warning = "certificate", f"{cause} certificate itself, write {like}."
    elif len(kinds) > 1 and kind != "IEE":
        row.fault, row.lenient = "The row names two certificates. Keep one.", not strict
    elif kind == "IEE":
        row.values["certificate"] = "IAPP"
        _as_efficiency_survey(row, text)
    elif _is_not_its_survey(kind, text, within, strict):
        row.left_out = OTHERS
        row.values["certificate"] = " ".join(filter(None, (column, text)))
    else:
        if kinds:
            row.values["certificate"] = kind
        row.lenient = not strict and kind != "IAPP"
        if survey and not survey.ahead and (kind_named(within) or (kind != "IAPP" and not within)):
            vague = survey.kind == "periodical" and kind == "IAPP"
            row.values["kind"] = "annual_or_intermediate" if vague else survey.kind


def _is_not_its_survey(kind: str, text: str, within: str, strict: bool) -> bool:
    """Tell whether it is a survey of class's own, or of a certificate that has none."""
    survey = split_survey(text)
    if survey and survey.kind == "bottom" and not (within and not kind_named(within)):
        return not strict and "bottom" not in type_of(kind).survey_kinds
    of_class = not kind_named(within) and not _OF_CLASS.isdisjoint(words(within))
    of_class |= kind == "IAPP" and "special" in words(text)
    return of_class or not (strict or type_of(kind).is_surveyed)


def _as_efficiency_survey(row: ListRow, text: str) -> None:
    """Read a row as a survey for the IEE certificate, which has no annual or renewal survey."""
    survey = split_survey(text)
    if survey and survey.kind == "initial":
        row.values["kind"] = "iee_initial"
    elif survey and not (SURVEY_ROW_KINDS.knows(text) and "conversion" in words(text)):
        row.left_out, row.values["certificate"] = OTHERS, "IEE"
