"""The one reader of users' tables, and the parsers of what their cells hold. No models here."""

from common.reading.cells import Cell
from common.reading.errors import ReadingError
from common.reading.headers import Column
from common.reading.limits import Limits
from common.reading.table import Row, Table, read_table

__all__ = ["Cell", "Column", "Limits", "ReadingError", "Row", "Table", "read_table"]
