"""Parsing a file into rows of values. Nothing here reads the database."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from common.reading import Cell, ReadingError, Row, Table
from common.reading.cells import as_text
from common.reading.dates import OrderEvidence
from common.reading.numbers import AmbiguousNumber, find_decimal_mark
from exchange.importing import values
from exchange.importing.exact_text import restore
from exchange.importing.fields import IDENTIFIERS, Field
from exchange.importing.options import Options, Progress
from exchange.importing.report import Place, Problem, Report
from exchange.importing.values import Conventions, LeftOut, OnlyYear
from regulations.reasons import Refusal

DATES = (values.day, values.building_day, values.latest_day)
_NAMING = frozenset(each.name for each in IDENTIFIERS)
# A lenient row that loses one of these claims less, and never more.
_DISPENSABLE = re.compile(r"last_.*|issued_on|surveyed_on|extended_until")
_STEP = 1000
_NAMED = 6
_SHOWN = 80
_REMEMBERED = 20_000
_TOTAL = re.compile(r"((grand |sub-?)?totals?|итого|всего)\b.*", re.IGNORECASE)


@dataclass(slots=True)
class Entry:
    """A row that was understood. An empty cell has no key: it says nothing, and changes nothing."""

    place: Place
    values: dict[str, Any]
    # A list's row of a certificate beyond Annex VI. If it is refused, the file still goes in.
    lenient: bool = False


@dataclass
class Source:
    """The table, and where to tell the user about its rows."""

    table: Table
    fields: Sequence[Field]
    report: Report
    conventions: Conventions = field(default_factory=Conventions)
    size: int = 0
    # The rows once their layout is undone. They may have columns that the header has not.
    plain_rows: Callable[[], Iterator[Row]] | None = None
    # The ship that the user has chosen for the whole file.
    ship: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._offered = self.fields
        self._keep(set(self.table.mapping.values()))

    def _keep(self, given: set[str]) -> None:
        self.fields = [each for each in self._offered if each.name in given]
        self.headings = {name: self.table.heading(name) for name in given}
        # Flags, types and dates come again and again.
        self._understood: dict[str, dict[Cell, Any]] = {name: {} for name in given}

    def rows(self) -> Iterator[Row]:
        return (self.plain_rows or self.table.rows)()

    def refuse(self, entry: Entry, cause: str | Refusal, name: str = "") -> None:
        name = name or getattr(cause, "field", "")
        self._refuse(entry, [self._problem(entry, name, entry.values.get(name), str(cause))])

    def _refuse(self, entry: Entry, problems: list[Problem]) -> None:
        if not entry.lenient:
            self.report.errors += problems
            self.report.counts["refused"] += 1
            return
        self.report.left_out += problems
        self.report.warnings += [
            each._replace(cause=f"{each.cause} The row is left out.") for each in problems
        ]

    def warn(self, entry: Entry, cause: str, name: str) -> None:
        self.report.warnings.append(self._problem(entry, name, entry.values.get(name), cause))

    def _problem(self, entry: Entry, name: str, value: Any, cause: str) -> Problem:
        return Problem(entry.place, self.headings.get(name, name), shown(value), cause)

    def find_conventions(self, options: Options, progress: Progress) -> None:
        """Read the whole file once to find its order of dates and its decimal mark."""
        dated = {each.name: each.parse for each in self._offered if each.parse in DATES}
        numeric = (values.tonnage, values.quantity, values.eedi, values.imo)
        numbered = [each.name for each in self.fields if each.parse in numeric]
        evidence, aside, seen, marked = OrderEvidence(), OrderEvidence(), set[Any](), set[Cell]()
        given, read = set(self.headings), 0
        for row in self.rows():
            self.size += 1
            if self.size % _STEP == 0:
                progress("reading", self.size, 0)
            if not row.left_out:
                given.update(row.values)
                read += 1
            if row.fault:
                continue
            for name, cell in row.values.items():
                if cell and name in dated and (key := (cell, bool(row.left_out))) not in seen:
                    seen.add(key)
                    for each in values.listed(cell):
                        (aside if row.left_out else evidence).observe(each, row.place)
            for name in () if row.left_out else numbered:
                cell = row.values.get(name, "")
                if isinstance(cell, str) and ("," in cell or "." in cell):
                    marked.add(values.without_unit(cell))
        self._keep(given)
        if read or not self.size:
            self._check_names_ships()
        evidence.consult(aside)
        order, note = (options.date_order, "") if options.date_order else evidence.decide()
        mark = options.decimal or find_decimal_mark(marked)
        self.conventions = Conventions(order, mark, self.table.from_1904)
        self.report.notes += [note] if note else []
        if mark and not options.decimal:
            self.report.notes.append(f"Numbers are read with a decimal {mark}.")

    def _check_names_ships(self) -> None:
        if _NAMING.intersection(self.headings) or (self.plain_rows and "name" in self.headings):
            return
        header = ", ".join(f"“{text[:40]}”" for text in self.table.header[:15] if text)
        missing = "No column was found for the IMO number (imo), official number or call sign"
        if self.plain_rows:
            raise ReadingError(
                f"The file names no ship of the register. {missing}, or for her name. "
                f"The header seems to be: {header}. Say which ship it is about.",
                option="ship",
            )
        raise ReadingError(f"{missing}. The header seems to be: {header}.", option="column")

    def entries(self, progress: Progress) -> Iterator[Entry]:
        """Yield the parsed rows. One with errors is left out, and all of them are reported."""
        left_out: dict[str, Counter[str]] = {}
        for done, row in enumerate(self.rows(), start=1):
            if done % _STEP == 0 or done == self.size:
                progress("reading", done, self.size)
            entry = Entry(Place(row.sheet, row.number, row.part), {}, row.lenient)
            if row.unknown_name:
                self.report.name_counts[row.unknown_name] += 1
                kind = row.values.get("certificate") or row.values.get("kind")
                self.report.names[row.unknown_name] = "" if row.left_out else as_text(kind or "")
            if row.warning:
                name, cause = row.warning
                self.report.warnings.append(self._problem(entry, name, row.values.get(name), cause))
            if row.left_out:
                name = row.unknown_name or shown(
                    row.values.get("certificate") or row.values.get("kind")
                )
                left_out.setdefault(row.left_out, Counter())[name] += 1
                continue
            if row.note and row.note not in self.report.notes:
                self.report.notes.append(row.note)
            if row.fault:
                self.refuse(entry, row.fault)
                continue
            errors = self._read_all(row, entry)
            if _NAMING.isdisjoint(entry.values) and _is_total(row):
                self.report.notes.append(f"The totals in {row.place} are left out.")
            elif errors:
                self._refuse(entry, errors)
            else:
                restore(entry.values, self.fields)
                yield entry
        self.report.notes += [_left_out(*each) for each in left_out.items() if each[0].strip()]

    def _read_all(self, row: Row, entry: Entry) -> list[Problem]:
        errors = {
            each.name: problem
            for each in self.fields
            if ((cell := row.values.get(each.name, "")) != "" or each.required)
            and (problem := self._read(each, cell, entry))
            and not _is_excused(each, row)
        }
        if errors and "expires_on" in entry.values and entry.lenient:
            for name in list(filter(_DISPENSABLE.fullmatch, errors)):
                problem = errors.pop(name)
                cause = f"{problem.cause} The value is left out."
                self.report.warnings.append(problem._replace(cause=cause))
        return list(errors.values())

    def _read(self, each: Field, cell: Cell, entry: Entry) -> Problem | None:
        name = each.name
        known = self._understood[name]
        if cell in known:
            entry.values[name] = known[cell]
            return None
        if cell == "":
            return self._problem(entry, name, "", "This is needed.") if each.required else None
        try:
            # A ship or a certificate may really be called "NA".
            if name != "name" and not each.required and values.is_blank_word(cell, each.parse):
                raise LeftOut("This is read as an empty cell.")
            entry.values[name] = value = each.parse(cell, self.conventions)
            if len(known) < _REMEMBERED:
                known[cell] = value
        except AmbiguousNumber as doubt:
            raise ReadingError(
                f"In {entry.place}, column “{self.headings[name]}”, {doubt} The file's other "
                "numbers do not decide it. Say whether the decimal mark is a point or a comma.",
                option="decimal",
            ) from None
        except LeftOut as cause:
            self.report.warnings.append(self._problem(entry, name, cell, str(cause)))
            if isinstance(cause, OnlyYear) and name == "delivery_date":
                entry.values["year_built"] = cause.year
        except ValueError as cause:
            if not each.lenient:
                return self._problem(entry, name, cell, str(cause))
            self.report.warnings.append(
                self._problem(entry, name, cell, f"{cause} The value is left out.")
            )
        return None


def shown(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(value).strip()[:_SHOWN]
    if isinstance(value, bool):
        return "yes" if value else "no"
    spelled = "" if value is None else as_text(value)
    return spelled if len(spelled) <= _SHOWN else f"{spelled[:_SHOWN]}…"


def _left_out(reason: str, names: Counter[str]) -> str:
    listed = [name for name, _count in names.most_common() if name]
    more = f"; and {len(listed) - _NAMED:,} more" if len(listed) > _NAMED else ""
    which = f" ({'; '.join(listed[:_NAMED])}{more})" if listed else ""
    return f"{reason}: {names.total():,} left out{which}."


def _is_excused(each: Field, row: Row) -> bool:
    """Tell whether a cell is empty in a kind of row that does not need it."""
    return row.values.get(each.name, "") == "" and any(row.values.get(name) for name in each.unless)


def _is_total(row: Row) -> bool:
    texts = [spelled for cell in row.cells if (spelled := as_text(cell).strip())]
    rest_are_sums = not any(letter.isalpha() for spelled in texts[1:] for letter in spelled)
    return bool(texts and _TOTAL.fullmatch(texts[0])) and rest_are_sums and not _has_imo(texts)


def _has_imo(texts: list[str]) -> bool:
    """Tell whether the second cell looks like an IMO number.

    A mistyped number beside a ship called TOTAL is an error, not a row of sums.
    """
    return len(texts) > 1 and len(texts[1]) == 7 and texts[1].isdigit()
