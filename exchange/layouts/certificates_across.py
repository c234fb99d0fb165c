"""One row for each ship, with columns for each certificate: "IAPP issued", "IAPP expiry"."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date

from common.reading import Cell
from common.reading.cells import words
from common.reading.sheets import Line, Sheet
from exchange.layouts.bare_dates import heading_for_bare_dates
from exchange.layouts.rows import (
    SHIP_COLUMNS,
    column_headed,
    has_date,
    kind_named,
    never_expires,
    texts_of,
)
from exchange.layouts.two_row_headers import spanning
from regulations.certificates.names import cached_by_name

CERTIFICATE = "Certificate name"
_DATES = {"issued_on", "expires_on"}
# The heading of each column in the plain table.
_HEADINGS = {
    "number": "Number",
    "issued_on": "Issued",
    "expires_on": "Expires",
    "term": "Term",
    "kind": "Term",
    "short_term": "Interim",
    "issuer": "Issued by",
    "place": "Place of issue",
    "surveyed_on": "Survey date",
    "extended_until": "Extended to",
    "extended_under": "Extension regulation",
    "last_annual": "Last annual",
    "last_intermediate": "Last intermediate",
    "last_endorsed": "Last endorsed",
    "last_renewal": "Last renewal",
    "last_periodical": "Last periodical",
    "last_bottom": "Last bottom",
    "valid_from": "Valid from",
}
# Each certificate's columns: its place under each heading, which is "" for a date alone.
Groups = dict[str, dict[str, int]]


def unfolded(sheet: Sheet, top: list[Line], today: date, mapped: Collection[str]) -> Sheet | None:
    """Give the sheet with a row for each certificate, or None if it is not laid out so."""
    for at, (number, cells) in enumerate(top):
        if has_date(cells) or len(upper := texts_of(cells)) < 2:
            continue
        choices = [(number, upper, top[at + 1 :])]
        if at + 1 < len(top) and not has_date(top[at + 1][1]):
            lower = texts_of(top[at + 1][1])
            if sum(column_headed(text) in _HEADINGS for text in lower) > 1 and any(
                map(kind_named, upper)
            ):
                both = [" ".join(pair).strip() for pair in spanning(upper, lower)]
                choices.insert(0, (top[at + 1][0], both, top[at + 2 :]))
        for last, header, below in choices:
            groups = _groups(header, below)
            taken = {place for group in groups.values() for place in group.values()}
            if not _is_across(header, groups, taken):
                continue
            # Who maps one of these columns by its heading reads the file as a plain one.
            if {words(header[place]) for place in taken} & set(map(words, mapped)):
                return None
            groups |= _unknown_groups(header, taken, below)
            bare = [g[""] for g in groups.values() if "" in g]
            dates = [row[place] for _, row in below for place in bare if place < len(row)]
            titles = [sheet.name, *(text for _, row in top[:at] for text in texts_of(row))]
            alone = heading_for_bare_dates(titles, dates, today)
            return _unfolded(sheet, range(number, last + 1), header, groups, alone)
    return None


@cached_by_name
def split_heading(heading: str) -> tuple[str, str] | None:
    """Split "IAPP expiry date" or "Expiry of IAPP" into the name and a plain heading."""
    if kind_named(heading):
        return heading, ""
    parts = re.split(r"[\s_]+|(?<=\w)[-/:](?=\w)", heading) if len(heading) < 200 else []
    for at in range(len(parts) - 1, 0, -1):
        left, right = " ".join(parts[:at]), " ".join(parts[at:])
        for name, rest in ((left, right), (right, left)):
            if kind_named(name) and (plain := plain_heading(rest)):
                return name.strip(" -–:"), plain
    return None


def plain_heading(heading: str) -> str:
    return _HEADINGS.get(column_headed(heading), "")


def _groups(header: list[str], below: list[Line]) -> Groups:
    groups: Groups = {}
    names: dict[str, str] = {}
    current: dict[str, int] | None = None
    for at, heading in enumerate(header):
        split = split_heading(heading)
        # "Class" alone may head the society's name, and "Tonnage" a figure.
        if split and (split[1] or _holds_dates(at, below, split[0])):
            current = groups.setdefault(names.setdefault(kind_named(split[0]), split[0]), {})
            if current.setdefault(split[1], at) != at:
                groups[heading] = current = {split[1]: at}
        elif current is not None and (plain := plain_heading(heading)) and plain not in current:
            current[plain] = at
        else:
            current = None
    return groups


def _unknown_groups(header: list[str], taken: set[int], below: list[Line]) -> Groups:
    """Find the columns of certificates whose names are not known: "Radio licence expiry"."""
    groups: Groups = {}
    for at, heading in enumerate(header):
        parts = heading.split() if at not in taken and not column_headed(heading) else []
        for cut in range(1, len(parts)):
            if plain := plain_heading(" ".join(parts[cut:])):
                groups.setdefault(" ".join(parts[:cut]).strip(" -–:"), {}).setdefault(plain, at)
                break
    return {
        name: group
        for name, group in groups.items()
        if "Expires" in group
        and _holds_dates(group["Expires"], below, name)
        and not kind_named(name)
    }


def _holds_dates(at: int, below: list[Line], name: str) -> bool:
    cells = [row[at] for _, row in below if at < len(row)]
    if kind_named(name) == "TONNAGE":
        cells = [cell for cell in cells if not re.fullmatch(r"[\d.]{5,7}", str(cell))]
    return has_date(cells) or kind_named(name) in ("IAPP", "IEE")


def _is_across(header: list[str], groups: Groups, taken: set[int]) -> bool:
    if not any(group.keys() & {"", "Issued", "Expires"} for group in groups.values()):
        return False
    before = {column_headed(heading) for heading in header[: min(taken)]}
    shared = {column_headed(text) for at, text in enumerate(header) if at not in taken}
    if before & _DATES or not shared.intersection(SHIP_COLUMNS):
        return False
    if [kind_named(name) for name in groups] != ["IAPP"]:
        return len(groups) > 1 or not shared & _DATES
    # The IAPP's columns alone are a plain table, if their headings are known ones.
    return not shared & _DATES and not all(column_headed(header[at]) for at in taken)


def _unfolded(sheet: Sheet, span: range, header: list[str], groups: Groups, alone: str) -> Sheet:
    taken = {place for group in groups.values() for place in group.values()}
    shared = [at for at in range(len(header)) if at not in taken]
    placed = {name: _placed(name, group, alone) for name, group in groups.items()}
    own = list(dict.fromkeys(heading for group in placed.values() for heading in group))

    def kept(heading: str) -> str:
        """Prefix a heading such as "Expires" that belongs to no known certificate."""
        return f"Other: {heading}" if plain_heading(heading) else heading

    def lines() -> Iterator[Line]:
        for number, cells in sheet.lines():
            if number < span.start:
                yield number, cells
            elif number == span[-1]:
                yield number, [*(kept(header[at]) for at in shared), CERTIFICATE, *own]
            elif number > span[-1] and not any(map(split_heading, _words_in(cells, taken))):
                ship, beyond = [cell_at(cells, at) for at in shared], cells[len(header) :]
                for name, group in placed.items():
                    mine = [cell_at(cells, group.get(heading)) for heading in own]
                    if any(cell != "" for cell in mine):
                        yield number, [*ship, name, *mine, *beyond]

    bare = any("" in group for group in groups.values()) and alone == "Expires"
    note = "A date under a certificate's name alone is read as its expiry." if bare else ""
    return replace(sheet, lines=lines, part_heading=CERTIFICATE, note=note)


def _placed(name: str, group: dict[str, int], alone: str) -> dict[str, int]:
    """Give a heading to the column that has only the certificate's name."""
    if "Expires" in group:
        alone = "Number or date"
    elif never_expires(name) and "Issued" not in group:
        alone = "Issued"
    return {heading or alone: at for heading, at in group.items()}


def _words_in(cells: Sequence[Cell], places: Collection[int]) -> list[str]:
    """Give the cells that would show a repeated header."""
    return [] if has_date(cells) else texts_of([cell_at(cells, at) for at in places])


def cell_at(cells: Sequence[Cell], at: int | None) -> Cell:
    return cells[at] if at is not None and at < len(cells) else ""
