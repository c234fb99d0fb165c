"""Keeping users' text as text where no library does it for us."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def one_line(text: str) -> str:
    """For a mail header or a terminal: no line breaks and no control characters."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def as_cell(text: str) -> str:
    """For a CSV file: the apostrophe stops a spreadsheet from running it as a formula."""
    return f"'{text}" if text.lstrip("'").startswith(FORMULA_STARTS) else text
