"""Certificates down the side and ships across the top, each with one column or several."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from common.reading import Cell
from common.reading.sheets import Line, Sheet
from exchange.importing.register import Register
from exchange.layouts.bare_dates import heading_for_bare_dates
from exchange.layouts.certificates_across import CERTIFICATE, cell_at, plain_heading, split_heading
from exchange.layouts.rows import column_headed, has_date, kind_named, never_expires, texts_of
from exchange.layouts.ship_names import is_label, known_ship

SHIP = "Ship"


@dataclass(frozen=True)
class _Grid:
    # The numbers of the header's rows.
    span: range
    # The columns before the first ship's.
    margin: int
    names_at: int
    # Each ship's columns: her place under each heading, which is "" for a date alone.
    ships: list[tuple[str, dict[str, int]]]


def unfolded(sheet: Sheet, top: list[Line], today: date, register: Register) -> Sheet | None:
    """Give the sheet with the ship in a column, or None if it is not laid out so."""
    for at, (_number, cells) in enumerate(top):
        if not has_date(cells) and (grid := _grid(top[at:], register)):
            dates = [cell for _, row in top[at:] for cell in row[grid.margin :]]
            titles = [text for _, row in top[:at] for text in texts_of(row)]
            titles += [sheet.name, *texts_of(cells[: grid.margin])]
            return _unfolded(sheet, grid, heading_for_bare_dates(titles, dates, today))
    return None


def _grid(top: list[Line], register: Register) -> _Grid | None:
    upper = texts_of(top[0][1])
    if len(upper) < 2:
        return None
    # Rows such as her flag and IMO number may lie between the names and the headings.
    lower, numbers, depth = list[str](), list[str](), 0
    for at, (_number, cells) in enumerate(top[1:5], start=1):
        texts = texts_of(cells)
        if has_date(cells):
            break
        if sum(bool(plain_heading(text)) for text in texts[1:]) > 1:
            lower, depth = texts, at
            break
        if any(text[-7:].isdigit() and known_ship(text, register) for text in texts):
            numbers, depth = texts, at
    plain = [plain_heading(text) for text in lower]
    repeats = max(plain.count("Issued"), plain.count("Expires")) > 1
    starts = [at for at, text in enumerate(upper) if at and text and not column_headed(text)]
    known = [at for at in starts if known_ship(upper[at], register)]
    if repeats:
        starts = [at for at in starts if any(plain[at : at + 1]) or at in known]
    elif len(known) < 2 and not (known and column_headed(upper[0]) == "kind"):
        return None
    else:
        starts = [at for at in starts if at >= known[0] or _has_dates(at, top)]
    if not starts or any(is_label(text) for text in upper[starts[0] :]):
        return None

    margin, body = starts[0], [texts_of(cells) for _, cells in top[depth + 1 :]]
    counts = [
        sum(bool(split_heading(row[at])) for row in body if at < len(row)) for at in range(margin)
    ]
    if not any(counts):
        return None
    ships: list[tuple[str, dict[str, int]]] = []
    for start, end in zip(starts, [*starts[1:], max(len(upper), len(lower))], strict=True):
        name = f"{upper[start]} {cell_at(numbers, start)}".strip()
        if not ships or ships[-1][0] != name:
            ships.append((name, {}))
        for at in range(start, end if lower else start + 1):
            heading = str(cell_at(lower, at))
            if heading or not lower:
                ships[-1][1].setdefault(plain_heading(heading) or heading, at)
    return _Grid(range(top[0][0], top[depth][0] + 1), margin, counts.index(max(counts)), ships)


def _has_dates(at: int, lines: list[Line]) -> bool:
    return has_date(cell_at(cells, at) for _, cells in lines)


def _unfolded(sheet: Sheet, grid: _Grid, alone: str) -> Sheet:
    body = [line for line in sheet.lines() if line[0] > grid.span[-1]]
    rows = [row for ship, places in grid.ships for row in _rows(body, grid, ship, places, alone)]
    header = list(dict.fromkeys([SHIP, CERTIFICATE, *(key for _, row in rows for key in row)]))

    def lines() -> Iterator[Line]:
        yield grid.span[-1], header
        for number, row in rows:
            yield number, [row.get(heading, "") for heading in header]

    bare = alone == "Expires" and any("" in places for _, places in grid.ships)
    note = "A date with no heading of its own is read as the expiry." if bare else ""
    return replace(sheet, lines=lines, part_heading=SHIP, note=note, separator="")


def _rows(
    body: list[Line], grid: _Grid, ship: str, places: dict[str, int], alone: str
) -> list[tuple[int, dict[str, Cell]]]:
    """List one ship's certificates. "Issued" and "Expires" may be rows, and not columns."""
    rows: list[tuple[int, dict[str, Cell]]] = []
    for number, cells in body:
        labels = texts_of(cells[: grid.margin])
        name = str(cell_at(labels, grid.names_at))
        values = {heading: cell_at(cells, at) for heading, at in places.items()}
        if "" in values:
            name, heading = split_heading(name) or (name, "")
            side = [text for text in labels[grid.names_at :] if text and not kind_named(text)]
            if not heading and side and (side[-1] != name or plain_heading(name)):
                heading = plain_heading(side[-1])
                name = "" if side[-1] == name else name
                # A row such as "IAPP, next annual" holds no expiry.
                if not heading and rows and name in ("", rows[-1][1][CERTIFICATE]):
                    heading = side[-1]
            last = rows[-1][1] if rows else {}
            if heading and last and name in ("", last[CERTIFICATE]) and last.get(heading, "") == "":
                last[heading] = values[""]
                continue
            values = {heading or ("Issued" if never_expires(name) else alone): values[""]}
        if name or any(cell != "" for cell in values.values()):
            rows.append((number, {SHIP: ship, CERTIFICATE: name, **values}))
    return rows
