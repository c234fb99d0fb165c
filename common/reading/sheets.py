"""The grid of cells that workbooks and delimited text are both read as."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from common.reading.cells import Cell

# A row's number as a spreadsheet shows it, and its cells.
Line = tuple[int, Sequence[Cell]]


@dataclass(frozen=True, slots=True, kw_only=True)
class Sheet:
    """A grid that can be read any number of times: a worksheet, or text under one separator."""

    lines: Callable[[], Iterator[Line]]
    name: str = ""
    hidden: bool = False
    separator: str = ""
    # Where one row of the file has become several, the heading that tells them apart.
    part_heading: str = ""
    # What was decided on the user's behalf in reshaping it.
    note: str = ""
