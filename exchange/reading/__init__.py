"""The one reader of users' tables, and the parsers of what their cells hold. No models here."""

from exchange.reading.cells import Cell
from exchange.reading.errors import ReadingError
from exchange.reading.headers import Column
from exchange.reading.limits import Limits
from exchange.reading.table import Row, Table, read_table

__all__ = ["Cell", "Column", "Limits", "ReadingError", "Row", "Table", "read_table"]
