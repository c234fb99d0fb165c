"""Finds the table in a file: its sheet, its separator, its header and its rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice

from common.reading.cells import Cell, as_text, clean, words
from common.reading.charsets import detect_encoding
from common.reading.delimited import candidate_sheets, row_fault
from common.reading.errors import ReadingError
from common.reading.headers import Column, Match, Vocabulary
from common.reading.limits import Limits
from common.reading.numbers import is_number
from common.reading.sheets import Line, Sheet
from common.reading.workbooks import (
    counts_from_1904,
    error_cells_note,
    is_workbook,
    workbook_sheets,
)

HEADER_DEPTH = 50
_FIGURES = re.compile(r"\d{4}")
_UNIT = re.compile(
    r"[(\[].*[)\]]|-|%|°|t|mt|kg|gt|dwt|tonnes?|tons?|m|cm|mm|ft|kw|kn|deg|degrees|rad|m.?rad|т|м|"
    r"units?|text|date|[dmy]{1,4}[-./][dmy]{1,4}[-./][dmy]{1,4}",
    re.IGNORECASE,
)


@dataclass(slots=True)
class Row:
    number: int
    # Named only where the table runs over several sheets.
    sheet: str
    # Cleaned, by column name. An empty cell is "".
    values: dict[str, Cell]
    # Every cell as it was saved.
    cells: Sequence[Cell]
    # Why the cells cannot be trusted to lie under their headings.
    fault: str = ""
    # Which of the rows that one row of the file has become: a ship's or a certificate's name.
    part: str = ""
    # Why it is not to be imported. Rows with one reason share a note.
    left_out: str = ""
    # A column and a cause.
    warning: tuple[str, str] | None = None
    note: str = ""
    # If it is refused, it is left out with a warning and does not hold up the file.
    lenient: bool = False
    # The name of its certificate as listed, where that is not known or the user has mapped it.
    unknown_name: str = ""

    @property
    def place(self) -> str:
        return f"row {self.number}" + (f" of sheet “{self.sheet}”" if self.sheet else "")


@dataclass(slots=True)
class Part:
    """A sheet with its header."""

    sheet: Sheet
    header_row: int
    header: tuple[str, ...]
    match: Match
    score: tuple[int, ...]
    units: tuple[str, ...] = ()
    # Where the header begins. `header_row` is where it ends, with its units.
    first_row: int = 0


@dataclass(slots=True, kw_only=True)
class Table:
    header: tuple[str, ...]
    # The row of units under the header, where there is one.
    units: tuple[str, ...]
    # A heading's index, to the name of its column.
    mapping: dict[int, str]
    # All that the workbook has; none for text.
    sheet_names: tuple[str, ...]
    # What was decided on the user's behalf.
    notes: list[str]
    limits: Limits
    parts: list[Part] = field(repr=False)
    # The indexes that the user has mapped or set aside.
    chosen: frozenset[int] = frozenset()
    from_1904: bool = False

    @property
    def ignored(self) -> list[str]:
        return [text for at, text in enumerate(self.header) if text and at not in self.mapping]

    def heading(self, name: str) -> str:
        """Return the file's own heading for a column."""
        return next((self.header[at] for at, n in self.mapping.items() if n == name), "") or name

    def rows(self) -> Iterator[Row]:
        """Yield the rows, read afresh on each call so that two passes need no more memory."""
        count, width, mapping = 0, len(self.header), list(self.mapping.items())
        headings = {name: self.header[at] for at, name in mapping}
        for part in filter(lambda part: _same_header(part.header, self.header), self.parts):
            name, separator = part.sheet.name if len(self.parts) > 1 else "", part.sheet.separator
            for number, cells in part.sheet.lines():
                if number <= part.header_row:
                    continue
                size = len(cells)
                values = {n: clean(cells[at]) if at < size else "" for at, n in mapping}
                if not any(values.values()) and all(clean(cell) == "" for cell in cells):
                    continue
                # Printed reports repeat the header on every page.
                if values and values == headings:
                    continue
                count += 1
                if count > self.limits.rows:
                    self.limits.check_shape(rows=count)
                fault = row_fault(cells, width, separator) if separator else ""
                yield Row(number, name, values, cells, fault)


def read_table(
    source: bytes | str,
    columns: Sequence[Column],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    usual_sheets: Sequence[str] = (),
    mapping: Mapping[str, str] | None = None,
    headerless: bool = False,
    check: bool = True,
    limits: Limits = Limits(),  # noqa: B008 (frozen)
    reshape: Callable[[Sheet], Sheet] = lambda sheet: sheet,
    depth: int = HEADER_DEPTH,
    akin: Callable[[set[str], set[str]], bool] = lambda one, other: False,
) -> Table:
    """Find the table in a file's bytes or in pasted text. Raises ReadingError.

    `mapping` corrects the matching: a heading, or "#3" for the third, to a column's name or to ""
    for none. `usual_sheets` are the names of sheets to prefer. With `headerless`, a table of
    numbers alone is taken to hold `columns` in order. Without `check`, missing and doubled columns
    pass, so that the user can be shown the header and asked.

    Each sheet passes through `reshape` first, and its header is looked for in `depth` rows. A sheet
    with another header is among the table's `parts` if `akin` says so of the two sets of columns.
    """
    limits.check_size(len(source))
    if isinstance(source, str):
        source, encoding = source.encode(errors="replace"), "utf-8"
    if is_workbook(source):
        sheets, note = workbook_sheets(source, limits), error_cells_note(source)
    else:
        encoding, note = detect_encoding(source, encoding)
        sheets = candidate_sheets(source, encoding)
    notes = [note] if note else []
    names = tuple(each.name for each in sheets if each.name)

    vocabulary = Vocabulary(columns)
    found = [
        table
        for each in _eligible(sheets, sheet if names else None)
        if (table := _find_header(reshape(each), vocabulary, columns, headerless, limits, depth))
    ]
    if not found:
        raise ReadingError("The file is empty.")
    usual = {words(name) for name in usual_sheets}
    best = max(found, key=lambda f: (f.score[0], words(f.sheet.name) in usual, f.score))
    ours = set(best.match.mapping.values())
    parts = [
        f
        for f in found
        if f is best
        or (names and _same_header(f.header, best.header))
        or (names and f.score[0] and akin(ours, set(f.match.mapping.values())))
    ]
    notes += dict.fromkeys(part.sheet.note for part in parts if part.sheet.note)
    from_1904 = bool(names) and counts_from_1904(source)
    if from_1904:
        notes.append("The workbook counts its days from 1904, so serial numbers are read that way.")
    if len(names) > 1:
        notes.append(_sheets_note([part.sheet.name for part in parts], names))

    chosen, decided, given = _corrected(best, mapping or {}, columns)
    if check:
        _check(best, chosen, best.match.doubled - decided, columns)
    return Table(
        header=best.header,
        units=best.units,
        mapping=chosen,
        sheet_names=names,
        notes=notes,
        limits=limits,
        parts=parts,
        chosen=frozenset(given),
        from_1904=from_1904,
    )


def _eligible(sheets: list[Sheet], wanted: str | None) -> list[Sheet]:
    if not wanted:
        return [sheet for sheet in sheets if not sheet.hidden] or sheets
    named = [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()]
    if not named:
        have = ", ".join(f"“{sheet.name}”" for sheet in sheets)
        raise ReadingError(f"There is no sheet “{wanted}”, only {have}.", option="sheet")
    return named


def _same_header(one: Sequence[str], other: Sequence[str]) -> bool:
    return [words(text) for text in one] == [words(text) for text in other]


def _sheets_note(read: list[str], names: Sequence[str]) -> str:
    left = [name for name in names if name not in read]
    note = f"Sheets read: {', '.join(read)}."
    return f"{note} Not read: {', '.join(left)}." if left else note


def top_lines(sheet: Sheet, depth: int, limits: Limits) -> list[Line]:
    """Give the first rows that hold anything, without the empty cells at their ends."""
    top: list[Line] = []
    try:
        for number, cells in islice(sheet.lines(), 20 * depth):
            kept = [clean(cell) for cell in cells]
            while kept and kept[-1] == "":
                kept.pop()
            if sheet.separator != " ":
                limits.check_shape(columns=len(kept))
            if kept:
                top.append((number, kept))
            if len(top) > depth:
                break
    except ReadingError:
        # It may be the wrong separator. Under the right one, reading the rows raises it again.
        if not top:
            raise
    return top


def _find_header(
    sheet: Sheet,
    vocabulary: Vocabulary,
    columns: Sequence[Column],
    bare: bool,
    limits: Limits,
    depth: int,
) -> Part | None:
    top = [(n, tuple(map(as_text, cells))) for n, cells in top_lines(sheet, depth, limits)]
    if not top:
        return None
    width, even = Counter(len(texts) for _, texts in top).most_common(1)[0]
    candidates = []
    for at, (number, texts) in enumerate(top):
        # Far down, only a row without figures is worth a look.
        if at > HEADER_DEPTH and (sheet.separator == " " or any(map(_FIGURES.search, texts))):
            continue
        match = vocabulary.match(texts)
        named = set(match.mapping.values())
        # With no known heading, the header is the first full row under the most regular separator.
        shape = (sheet.separator != " ", sum(map(bool, texts)) >= width > 1, even)
        whole = bool(named) and not any(column.lacking(named) for column in columns)
        score = (whole, len(named), *shape)
        candidates.append(Part(sheet, number, texts, match, score, first_row=number))
    best = max(candidates, key=lambda candidate: candidate.score)

    if bare and not best.score[0] and len(top[0][1]) > 1 and all(map(is_number, top[0][1])):
        header = tuple(column.name for column in columns[: len(top[0][1])])
        match = Match(dict(enumerate(header)), frozenset())
        return Part(sheet, 0, header, match, (True, 0, even))
    with suppress(StopIteration):
        number, texts = next(line for line in top if line[0] > best.header_row)
        if all(_UNIT.fullmatch(text) for text in texts if text):
            best.header_row, best.units = number, texts
    return best


def _corrected(
    found: Part, corrections: Mapping[str, str], columns: Sequence[Column]
) -> tuple[dict[int, str], set[str], dict[int, str]]:
    """Apply the user's corrections to the mapping.

    Returns the new mapping, the columns that they decide, and the corrections by index.
    """
    names = [column.name for column in columns]
    given: dict[int, str] = {}
    for heading, name in corrections.items():
        places = [
            at
            for at, text in enumerate(found.header)
            if heading == f"#{at + 1}" or (heading[:1] != "#" and words(text) == words(heading))
        ]
        if len(places) != 1:
            many = "several columns" if places else "no column"
            raise ReadingError(f"The file has {many} headed “{heading}”.", option="column")
        if name and name not in names:
            raise ReadingError(f"“{name}” is not one of: {', '.join(names)}.", option="column")
        if name and name in given.values():
            raise ReadingError(f"Two columns are chosen for {name}. Keep one.", option="column")
        given[places[0]] = name
    kept = {at: name for at, name in found.match.mapping.items() if name not in given.values()}
    mapping = {at: name for at, name in sorted((kept | given).items()) if name}
    return mapping, {*given.values(), *(found.match.mapping.get(at, "") for at in given)}, given


def _check(
    found: Part, mapping: dict[int, str], doubled: frozenset[str], columns: Sequence[Column]
) -> None:
    missing = [c.name for c in columns if c.lacking(mapping.values())]
    if missing or not mapping:
        seen = ", ".join(f"“{text[:40]}”" for text in found.header[:15] if text)
        raise ReadingError(
            f"No column was found for {' or '.join(missing) or 'anything that can be read'}. "
            f"The header seems to be row {found.header_row}: {seen}.",
            option="column",
        )
    if doubled:
        raise ReadingError(
            f"Two columns are headed as {min(doubled)}. Say which one to read.", option="column"
        )
