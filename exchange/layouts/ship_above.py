"""The ship named once for her rows: by the sheet, a title block, a heading or her first row."""

# ruff: noqa: SIM905
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from common.reading.cells import words
from exchange.importing.register import Register
from exchange.layouts.rows import ListRow, kind_named, texts_of
from exchange.layouts.ship_names import Ship, known_ship, labelled_ship, split_ship
from exchange.layouts.survey_names import split_survey

_GROUP_WORDS = frozenset(
    "certificate certificates cert certs document documents documentation statutory class flag "
    "trading insurance other others marpol solas survey surveys safety pollution environmental "
    "general miscellaneous equipment plans plan manuals record supplement licence license".split()
)


@dataclass
class _Block:
    """The rows under one ship."""

    ship: Ship = field(default_factory=dict)
    started: bool = False
    labelled: bool = False
    # The column and the case of a heading that is only her name, and whether it is in the table.
    style: tuple[int, bool, bool] | None = None
    kinds: set[str] = field(default_factory=set)
    # The last heading that could be the name of a ship that is not in the register.
    doubt: str = ""
    doubt_is_last: bool = False


def is_named_once(sample: Iterable[ListRow]) -> bool:
    """Tell a file that names each ship once from one in which a ship was left out by mistake."""
    ships = [row.ship for row in sample if row.in_table and (row.dated or row.ship)]
    if any(one and one == other for one, other in pairwise(ships)):
        return False
    followed = sum(bool(one and not other) for one, other in pairwise(ships))
    return 2 * followed >= sum(map(bool, ships)) > 0


def with_ships(
    rows: Iterable[ListRow], register: Register, *, has_column: bool, named_once: bool
) -> Iterator[ListRow]:
    """Give each row its ship. A line that only names one is left out."""
    for sheet, its_rows in groupby(rows, key=lambda row: row.sheet_name):
        of_sheet = known_ship(sheet, register)
        block, above = _Block(of_sheet), list[str]()
        for row in its_rows:
            own = row.ship
            if "imo" in own and row.dated and not named_once:
                block = _Block() if block.ship else block
                yield row
                continue
            if "imo" not in own and re.search(r"\d{7}", name := row.text("name")):
                row.values |= {"name": ""} | split_ship(name)
            if (not own or not row.dated) and (found := _heading(row, above, block, register)):
                block, above = found, []
                continue
            above = [] if row.in_table else texts_of(row.cells)
            if own and row.ship and row.in_table:
                block = _Block(row.ship) if named_once else _Block()
                block.kinds.add(kind_named(row.text("kind")))
            elif row.in_table:
                _inherit(row, block, register, of_sheet, has_column)
            yield row


def _heading(row: ListRow, above: list[str], block: _Block, register: Register) -> _Block | None:
    """Give the block that this line begins or goes on describing, if it names a ship."""
    name = row.text("kind")
    if row.in_table and (
        kind_named(name) or split_survey(name) or row.text("expires_on").isdigit()
    ):
        return None
    texts = texts_of(row.as_saved or row.cells)
    if ship := labelled_ship(texts, above, register):
        return _continued(block, ship, row, labelled=True)
    filled = [text for text in texts if text]
    if not filled or (row.in_table and row.dated):
        return None
    if row.ship:
        alone = len(filled) == len(row.ship) and not kind_named(filled[0])
        if alone and _GROUP_WORDS.issuperset(words(" ".join(filled))):
            row.values |= dict.fromkeys(row.ship, "")
            return None
        # With nothing under it, the line is a row that lacks its dates.
        return _Block(row.ship) if alone and "kind" in row.values else None
    ship = known_ship(filled[0], register)
    style = texts.index(filled[0]), filled[0].isupper(), row.in_table
    if ship and (row.in_table or not block.labelled):
        found = _continued(block, ship, row, labelled=False)
        found.style = style
        return found
    if len(filled) == 1 and row.in_table and not _GROUP_WORDS.intersection(words(filled[0])):
        if style == block.style:
            return _Block({"name": filled[0]}, style=style)
        block.doubt, block.doubt_is_last = filled[0], False
    return None


def _continued(block: _Block, ship: Ship, row: ListRow, *, labelled: bool) -> _Block:
    """Extend a ship's block or begin another: her name and her number may be on two lines."""
    fresh = block.started or not (block.labelled or block.style)
    if not fresh and "name" not in ship and len(block.ship) == 2 and not row.in_table:
        return block
    if fresh or any(block.ship.get(key, value) != value for key, value in ship.items()):
        return _Block(ship, labelled=labelled)
    return _Block(block.ship | ship, labelled=labelled or block.labelled, style=block.style)


def _inherit(
    row: ListRow, block: _Block, register: Register, of_sheet: Ship, has_column: bool
) -> None:
    kind = kind_named(row.text("kind")) if row.dated and not row.among_surveys else ""
    again = bool(kind) and kind in block.kinds
    if block.doubt and block.style and (again or (row.follows_header and block.doubt_is_last)):
        block.ship, block.kinds, block.doubt = {"name": block.doubt}, set(), ""
    block.doubt_is_last = row.filled == [block.doubt]
    block.kinds.add(kind)
    block.started |= row.dated
    ship = block.ship
    if of_sheet and ship and not has_column and register.tells_apart(of_sheet, ship):
        row.fault = row.fault or (
            "The sheet is named after one ship, and the title above this row after another."
        )
    row.values |= ship
    if ship and row.dated:
        row.note = "A row that names no ship is read as the ship named above it, or by its sheet."
