"""Limits on the size of a file that is read."""

from dataclasses import dataclass

from common.reading.errors import ReadingError

MEGABYTE = 1024 * 1024


@dataclass(frozen=True, slots=True, kw_only=True)
class Limits:
    size: int = 100 * MEGABYTE
    unpacked_size: int = 1000 * MEGABYTE
    rows: int = 500_000
    columns: int = 1000
    # What the process that opens a workbook may use, in bytes and seconds.
    workbook_memory: int = 2000 * MEGABYTE
    workbook_time: int = 300

    def check_size(self, size: int) -> None:
        if size > self.size:
            raise ReadingError(
                f"The file is larger than the limit of {megabytes(self.size)}. Split it."
            )

    def check_shape(self, *, rows: int = 0, columns: int = 0) -> None:
        if rows > self.rows:
            raise ReadingError(f"The file has more than the limit of {self.rows:,} rows. Split it.")
        if columns > self.columns:
            raise ReadingError(f"The file has more than the limit of {self.columns:,} columns.")


def megabytes(size: int) -> str:
    return f"{round(size / MEGABYTE, 2):g} MB"
