"""Opening a file of certificates or surveys as plain rows: the layouts, in their order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import islice

from common.reading import Column, Limits, Table, read_table
from common.reading.headers import Vocabulary
from common.reading.sheets import Sheet
from common.reading.table import top_lines
from exchange.importing.options import Options
from exchange.importing.register import Register
from exchange.layouts import (
    certificate_lists,
    certificates_across,
    ships_across,
    survey_lists,
    two_row_headers,
)
from exchange.layouts.certificate_above import with_certificates
from exchange.layouts.chosen_names import chosen_kinds, with_chosen_kinds
from exchange.layouts.name_column import ask, find_name_column
from exchange.layouts.row_numbers import correct_mapping
from exchange.layouts.rows import SHIP_COLUMNS, ListRow
from exchange.layouts.sections import rows_of
from exchange.layouts.ship_above import is_named_once, with_ships
from exchange.layouts.sub_rows import with_surveys

# A tanker questionnaire has its certificates after some hundred other items.
_DEPTH = 400
_ACROSS_DEPTH = 60
_SAMPLE = 5000


@dataclass
class PlainList:
    table: Table
    vocabulary: Vocabulary
    register: Register
    # The column that names the certificate: "kind" in a file of certificates.
    names: str
    # The ship of the rows that name none.
    ship: dict[str, str]
    named_once: bool = False
    # The kind that the office has chosen for each name, by its key.
    chosen_kinds: dict[str, str] = field(default_factory=dict)

    def lines(self) -> Iterator[ListRow]:
        return rows_of(self.table, self.vocabulary, self.names)

    def rows(self) -> Iterator[ListRow]:
        """Give each row with its ship and its certificate, or marked as left out."""
        table, rows = self.table, self.lines()
        read = table.mapping.values()
        if self.names not in read:
            rows = with_certificates(rows, self.names, [part.sheet.name for part in table.parts])
        has_column = any(name in read for name in SHIP_COLUMNS)
        rows = with_ships(rows, self.register, has_column=has_column, named_once=self.named_once)
        if self.chosen_kinds:
            rows = with_chosen_kinds(rows, self.names, self.chosen_kinds)
        if self.names == "kind":
            rows = certificate_lists.ours_only(with_surveys(rows, table), table)
        else:
            rows = survey_lists.ours_only(
                rows, table.heading("kind") in table.header and table.heading("kind") == "kind"
            )
        for row in rows:
            if self.ship and not row.ship:
                row.values |= self.ship
            yield row


def open_list(
    data: bytes,
    columns: Sequence[Column],
    options: Options,
    *,
    usual_sheets: Sequence[str],
    today: date,
    check: bool = True,
) -> PlainList:
    """Find the table and its layout. Raises ReadingError, as `read_table` does."""
    register, vocabulary = Register(), Vocabulary(columns)
    names = "certificate" if any(column.name == "certificate" for column in columns) else "kind"
    if names == "kind":
        # A row may do without its date of issue, but a file needs a date of some kind.
        needed = {"required": True, "unless": ("expires_on",)}
        columns = [replace(c, **needed) if c.name == "issued_on" else c for c in columns]  # type: ignore[arg-type]

    def reshape(sheet: Sheet) -> Sheet:
        if names == "kind":
            top = top_lines(sheet, _ACROSS_DEPTH, Limits())
            unfolded = ships_across.unfolded(sheet, top, today, register)
            if found := unfolded or certificates_across.unfolded(
                sheet, top, today, options.mapping
            ):
                return found
        return replace(sheet, lines=lambda: two_row_headers.joined(sheet.lines(), vocabulary))

    table = read_table(
        data,
        columns,
        encoding=options.encoding,
        sheet=options.sheet,
        usual_sheets=usual_sheets,
        mapping=options.mapping,
        check=check,
        reshape=reshape,
        depth=_DEPTH,
        akin=_are_sheets_of_ships,
    )
    ship = register.chosen(options.ship) if options.ship and check else {}
    found = PlainList(table, vocabulary, register, names, ship)
    found.chosen_kinds = chosen_kinds(options.names)
    # Without such a column every row would be the IAPP's, so then every row is looked at.
    sample = islice(found.lines(), _SAMPLE if names in table.mapping.values() else None)
    question = find_name_column(table, sample, names, table.chosen)
    ask(question if check else "")
    correct_mapping(table, islice(found.lines(), _ACROSS_DEPTH), vocabulary)
    several = names != "kind" or names in table.mapping.values()
    found.named_once = several and is_named_once(islice(found.lines(), _SAMPLE))
    return found


def _are_sheets_of_ships(one: set[str], other: set[str]) -> bool:
    """Tell whether two sheets are each one ship's list, though their columns may differ."""
    return len(one & other) > 1 and (one | other).isdisjoint(SHIP_COLUMNS)
