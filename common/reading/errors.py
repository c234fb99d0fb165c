"""The error for a file that cannot be read."""


class ReadingError(ValueError):
    """The file as a whole cannot be read.

    `option` names the setting that would let it be, so that the command can name its flag and the
    browser can point at its field: "encoding", "sheet", "column", "ship", "date_order" or
    "decimal".
    """

    def __init__(self, message: str, *, option: str = "") -> None:
        super().__init__(message)
        self.option = option
