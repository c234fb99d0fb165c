"""Keeping users' text as text where no library does it for us."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def one_line(text: str) -> str:
    """Remove line breaks and control characters, for a mail header or a terminal."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def as_cell(text: str) -> str:
    """Prefix an apostrophe to text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.lstrip("'").startswith(FORMULA_STARTS) else text
