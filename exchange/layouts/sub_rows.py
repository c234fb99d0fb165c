"""Surveys in rows of their own in a list of certificates. Those held join their certificate."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from common.reading import Cell, Table
from common.reading.cells import as_text, clean, says_nothing, words
from exchange.layouts.rows import ListRow, has_date, kind_named
from exchange.layouts.survey_names import SurveyName, split_survey
from regulations.certificates.table import type_of

SURVEYS = "Rows of surveys (a certificate keeps the days of those held)"
_COLUMNS = {
    "annual": "last_annual",
    "intermediate": "last_intermediate",
    "annual_or_intermediate": "last_endorsed",
    "periodical": "last_periodical",
    "bottom": "last_bottom",
    "renewal": "last_renewal",
}
_DONE = ("last_endorsed", "surveyed_on", "last_annual", "last_intermediate", "last_renewal")


def with_surveys(rows: Iterable[ListRow], table: Table) -> Iterator[ListRow]:
    """Put the day of each survey held into its certificate's row."""
    # Other columns that may say which survey a row is about.
    places = [
        at
        for at, heading in enumerate(table.header)
        if table.mapping.get(at, "term") == "term"
        and {"next", "due", "remarks", "remark", "notes", "comments"}.isdisjoint(words(heading))
    ]
    shared = not {"done", "last", "endorsed"}.isdisjoint(words(table.heading("issued_on")))
    done = (*_DONE, "issued_on") if shared else _DONE
    for _ship, hers in groupby(rows, key=lambda row: (row.sheet_name, row.ship)):
        yield from _folded(list(hers), places, done)


def _folded(rows: list[ListRow], places: list[int], done: Sequence[str]) -> list[ListRow]:
    above: ListRow | None = None
    certificates: list[ListRow] = []
    surveys: list[tuple[ListRow, SurveyName, ListRow | None]] = []
    for row in rows:
        name = row.text("kind")
        above = None if row.follows_header and row.among_surveys else above
        survey = None if row.fault or not row.in_table else _survey(row, name, places)
        if survey and _is_another_certificate(row, survey, above):
            survey = None
        if survey and _is_certificate_too(row, above):
            surveys.append((row, survey, row))
            row.values["term"] = "" if split_survey(row.text("term")) else row.text("term")
            survey = None
        if survey:
            row.left_out = SURVEYS
            own = survey.certificate and not _are_same(survey.certificate, above)
            surveys.append((row, survey, None if own else above))
            above = row if own else above
        else:
            above = row
            if row.among_surveys:
                row.left_out = SURVEYS
            elif row.dated:
                certificates.append(row)
    for row, survey, parent in surveys:
        kind = kind_named(_name_of(parent) if parent else survey.certificate)
        if survey.kind == "bottom" and not survey.certificate and not _has_bottom(kind):
            kind = "CLASS"
        if kind and type_of(kind).is_surveyed:
            alike = [each for each in certificates if kind_named(each.text("kind")) == kind]
            _fold(row, survey, [each for each in alike if each is parent] or alike, done, kind)
    return rows


def _survey(row: ListRow, name: str, places: list[int]) -> SurveyName | None:
    if not kind_named(name) and (survey := split_survey(name)):
        return survey
    for cell in row.as_saved or [row.cells[at] for at in places if at < len(row.cells)]:
        survey = split_survey(as_text(clean(cell))) if isinstance(cell, str) and cell else None
        if survey and (not survey.certificate or kind_named(survey.certificate)):
            return survey._replace(certificate=survey.certificate or name)
    return None


def _has_bottom(kind: str) -> bool:
    return "bottom" in type_of(kind).survey_kinds


def _is_another_certificate(row: ListRow, survey: SurveyName, above: ListRow | None) -> bool:
    """Tell "Life raft annual service" or a lone "Dry docking", with an expiry, from a survey."""
    name = row.text("kind")
    if row.among_surveys or kind_named(name) or not has_date([row.values.get("expires_on", "")]):
        return False
    if survey.certificate:
        return not kind_named(survey.certificate)
    return survey.kind == "bottom" and not (above and _has_bottom(kind_named(_name_of(above))))


def _is_certificate_too(row: ListRow, above: ListRow | None) -> bool:
    """Tell whether the row gives a certificate, with a survey beside it."""
    name = row.text("kind")
    if row.among_surveys or not name or (split_survey(name) and not kind_named(name)):
        return False
    if above and _are_same(name, above) and not above.left_out:
        numbers = row.text("number"), above.text("number")
        return all(numbers) and numbers[0] != numbers[1]
    return has_date(row.values.get(column, "") for column in ("issued_on", "expires_on"))


def _name_of(row: ListRow) -> str:
    name = row.text("kind")
    survey = None if kind_named(name) else split_survey(name)
    return survey.certificate if survey else name


def _are_same(name: str, other: ListRow | None) -> bool:
    return bool(other and kind_named(name) and kind_named(name) == kind_named(_name_of(other)))


def _fold(
    row: ListRow, survey: SurveyName, parents: list[ListRow], done: Sequence[str], kind: str
) -> None:
    column = _COLUMNS.get(survey.kind)
    if not row.left_out:
        # Beside the certificate, only "last done" belongs to the survey that the row names.
        day = row.values.get("last_endorsed", "")
        if day != "" and column != "last_endorsed" and not survey.ahead:
            row.values["last_endorsed"] = ""
            _add(row, column, day)
        return
    days = [day for name in done if _says_something(day := row.values.get(name, ""))]
    if not column or (survey.ahead and not row.text("last_endorsed")):
        return
    if not days:
        day = row.values.get("issued_on", "")
        if has_date([day]) and not any(day == each.values.get("issued_on") for each in parents):
            cause = "Nothing says that the survey was held on this day, so it is not recorded."
            row.warning = "issued_on", f"{cause} If it was, put it in a column “Last done”."
    elif len(parents) != 1:
        cause = f"The file has no one {type_of(kind).short_title} certificate for this survey."
        row.warning = "kind", f"{cause} It is left out. Import it in a file of surveys."
    else:
        _add(parents[0], column, days[0])


def _says_something(cell: Cell) -> bool:
    return not says_nothing(cell) and any(digit in as_text(cell) for digit in "123456789")


def _add(row: ListRow, column: str | None, day: Cell) -> None:
    """Append a day to a cell. The latest is chosen once the order of day and month is known."""
    if column:
        earlier = row.values.get(column, "")
        row.values[column] = (
            f"{as_text(earlier)}; {as_text(day)}" if _says_something(earlier) else day
        )
