"""A sheet with a title and one table or several, each under a header of its own."""

# ruff: noqa: SIM905
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from common.reading import Cell, Table
from common.reading.cells import as_text, clean, words
from common.reading.delimited import row_fault
from common.reading.headers import Vocabulary
from exchange.layouts.rows import FOLLOWED, ListRow, has_date, kind_named, texts_of

_DATE_COLUMNS = {"issued_on", "expires_on", "completed_on", "last_endorsed"}
_HEADING_WORDS = frozenset(
    "due range window from to postponed last next date dates status assigned limit description "
    "survey surveys code item remarks".split()
)
_SURVEYS = frozenset("survey surveys audit audits inspection inspections".split())


@dataclass(frozen=True)
class _Section:
    mapping: dict[int, str]
    width: int
    # Where each column of the file's main header lies, unless this is that header.
    order: list[int | None] | None = None
    of_surveys: bool = False


def rows_of(table: Table, vocabulary: Vocabulary, names: str) -> Iterator[ListRow]:
    """Give every line but the headers. `names` is the column that names the certificate."""
    count, main = 0, _Section(table.mapping, len(table.header))
    for part in table.parts:
        sheet, section, fresh = part.sheet, None, False
        place = sheet.name if len(table.parts) > 1 else ""
        part_at = part.header.index(sheet.part_heading) if sheet.part_heading in part.header else -1
        for number, cells in sheet.lines():
            if part.first_row <= number <= part.header_row:
                section, fresh = _section(part.header, table, vocabulary, names, main), True
                continue
            dated = has_date(cells)
            if not dated:
                if not any(texts := texts_of(cells)):
                    continue
                if _is_header(texts, table, vocabulary):
                    found = _section(texts, table, vocabulary, names, section or main)
                    below = number > part.header_row
                    readable = names in found.mapping.values() or (below and not found.order)
                    readable |= below and names not in table.mapping.values()
                    section, fresh = found if readable else None, True
                    continue
            row = ListRow(number, place, {}, cells, sheet_name=sheet.name, dated=dated)
            row.in_table, row.follows_header, fresh = bool(section), fresh, False
            if section:
                count += 1
                if count > table.limits.rows:
                    table.limits.check_shape(rows=count)
                _fill(row, section, sheet.separator)
                row.part = as_text(clean(cells[part_at])) if 0 <= part_at < len(cells) else ""
            yield row


def _fill(row: ListRow, section: _Section, separator: str) -> None:
    cells, size = row.cells, len(row.cells)
    row.values = {n: clean(cells[at]) if at < size else "" for at, n in section.mapping.items()}
    row.among_surveys = section.of_surveys
    row.fault = row_fault(cells, section.width, separator) if separator else ""
    if section.order:
        aligned: list[Cell] = [
            cells[a] if a is not None and a < size else "" for a in section.order
        ]
        row.cells, row.as_saved = aligned, cells


def _is_header(texts: list[str], table: Table, vocabulary: Vocabulary) -> bool:
    if tuple(texts) == table.header:
        return True
    headings = {text for text in texts if text and len(text) < 40 and not text.endswith(":")}
    if len(headings) < 2 or any(kind_named(text) in FOLLOWED for text in texts):
        return False
    known = vocabulary.match(texts).mapping
    loose = {text for text in headings if words(text) and _HEADING_WORDS.issuperset(words(text))}
    about_dates = _DATE_COLUMNS.intersection(known.values()) or any(
        {"due", "date", "range"}.intersection(words(text)) for text in loose
    )
    return bool(about_dates) and len(loose | {texts[at] for at in known}) > 1


def _section(
    header: Sequence[str], table: Table, vocabulary: Vocabulary, names: str, before: _Section
) -> _Section:
    """Map a header. A heading that the main header has too is read as it is there."""
    keys, main = [words(text) for text in header], [words(text) for text in table.header]
    if keys == main:
        return _Section(table.mapping, len(header))
    order = [keys.index(key) if key and key in keys else None for key in main]
    mapping = {at: table.mapping.get(ours, "") for ours, at in enumerate(order) if at is not None}
    for at, name in vocabulary.match(header).mapping.items():
        if name not in mapping.values():
            mapping.setdefault(at, name)
    mapping = {at: name for at, name in mapping.items() if name}
    about = [at for at, key in enumerate(keys) if key and key[-1] in _SURVEYS and at not in mapping]
    about += [at for at, key in enumerate(keys) if key[:1] == ("survey",) and at not in mapping]
    dated = {"issued_on", "expires_on"}.intersection(mapping.values())
    of_surveys = names == "kind" and (not dated or (bool(about) and "issued_on" not in dated))
    if names in table.mapping.values() and names not in mapping.values():
        usual = [at for at, name in before.mapping.items() if name == names]
        free = [at for at in (*(about if of_surveys else ()), *usual, 0) if at not in mapping]
        mapping |= dict.fromkeys(free[:1], names)
    return _Section(mapping, max(len(header), before.width), order, of_surveys)
